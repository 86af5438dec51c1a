/* Sixteen betting lines at a time. */
#include "cards/evaluator/paths.h"

#ifdef PD_X86
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f")))
#define LANES 16
#define EVALUATE_LINES pd_evaluate_lines_avx512
#define MAXIMUM _mm512_max_ps
#define FUSED _mm512_fmadd_ps

#include "solving/best_response/sweep.h"
#endif
