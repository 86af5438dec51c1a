#include "solving/cfr_br/subgame.h"
#include "cards/evaluator/paths.h"

#ifdef PD_X86
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
#define UPDATE_SUBGAME pd_update_subgame_avx2
#define MAXIMUM(a, b) _mm256_max_ps(a, b)
#include "solving/cfr_br/walk.h"
#endif
