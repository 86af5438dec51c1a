/* Helpers for both families of `regular` players. */
#ifndef PD_STRATEGIES_REGULAR_COMMON_H
#define PD_STRATEGIES_REGULAR_COMMON_H

#include "cards/cardsets.h"
#include "strategies/regular/regular.h"

/* An open-ended straight draw has eight outs, and a flush draw nine. */
enum { STRONG_DRAW_OUTS = 8 };

/* Chooses `alternative` with this probability, and `usual` otherwise. */
static inline bool mix(pd_decision *decision, int usual, int alternative, double probability) {
    decision->weight[usual] = 1 - probability;
    decision->weight[alternative] += probability;
    return true;
}

static inline bool always(pd_decision *decision, int kind) { return mix(decision, kind, kind, 0); }

static inline int others_in(unsigned positions, const pd_view *view) {
    return pd_cardset_size(positions & ~(1u << view->position));
}

static inline double bets_to_call(const pd_view *view) {
    const pd_betting *betting = view->betting;
    int32_t bet = betting->game.raise_size[betting->round];
    return pd_to_call(betting, view->position) / (bet ? (double)bet : 1);
}

#endif
