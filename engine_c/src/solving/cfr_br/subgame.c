/* Chooses the SIMD path, and compiles the portable one. No operation mixes lanes, so both paths give the same bits. */
#include "solving/cfr_br/subgame.h"

#include "cards/evaluator/paths.h"

#pragma GCC diagnostic ignored "-Wpsabi" /* no vector is passed between files */
#define TARGET
#define UPDATE_SUBGAME pd_update_subgame_portable
#define MAXIMUM(a, b) SELECT((a) > (b), a, b)
#include "solving/cfr_br/walk.h"

bool pd_update_subgame(pd_simd path, const pd_subgame *subgame, const pd_runout *flop, const pd_subgame_ranges *ranges,
                       pd_cfr_br_update update) {
#ifdef PD_X86
    if (path >= PD_AVX2) return pd_update_subgame_avx2(subgame, flop, ranges, update);
#endif
    (void)path;
    return pd_update_subgame_portable(subgame, flop, ranges, update);
}
