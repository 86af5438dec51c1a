/* Chooses the path, and holds the portable one. Lanes never mix, so both give the same bits. */
#include "solving/cfr_br/subgame.h"

#include "cards/evaluator/paths.h"

#pragma GCC diagnostic ignored "-Wpsabi" /* no vector crosses a file's border */
#define TARGET
#define WALK pd_walk_portable
#define LARGER(a, b) CHOOSE((a) > (b), a, b)
#include "solving/cfr_br/walk.h"

bool pd_train_subgame(pd_simd path, const pd_subgame *subgame, const pd_runout *flop, const pd_ranges *ranges,
                      pd_lesson lesson) {
#ifdef PD_X86
    if (path >= PD_AVX2) return pd_walk_avx2(subgame, flop, ranges, lesson);
#endif
    (void)path;
    return pd_walk_portable(subgame, flop, ranges, lesson);
}
