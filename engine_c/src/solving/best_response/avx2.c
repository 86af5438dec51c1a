/* Eight betting lines at a time. */
#include "cards/evaluator/paths.h"

#ifdef PD_X86
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
#define LANES 8
#define EVALUATE_LINES pd_evaluate_lines_avx2
#define MAXIMUM _mm256_max_ps
#define FUSED(a, b, c) ((a) * (b) + (c)) /* AVX2 alone does not promise the fused instruction */

#include "solving/best_response/sweep.h"
#endif
