#include "cfr/subgame.h"
#include "evaluator/paths.h"

#ifdef PD_X86
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
#define WALK pd_walk_avx2
#define LARGER(a, b) _mm256_max_ps(a, b)
#include "cfr/walk.h"
#endif
