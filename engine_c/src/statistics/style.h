/* Counts what players did in recorded hands. */
#ifndef PD_STATISTICS_STYLE_H
#define PD_STATISTICS_STYLE_H

#include "cards/matchups.h"
#include "game/records.h"

/* python: begin */
typedef struct {
    int64_t hands;          /* the hands that could be replayed */
    int64_t played, raised; /* for VPIP and PFR: hands in which it chose to put chips in, and raised, in the first round */
    int64_t bets, calls;    /* for AF: bets and raises, and calls that cost chips, after the first round if there are more */
    int64_t showdowns;
    int64_t showdowns_won;  /* showdowns in which it gained chips */
    int64_t flops;          /* for WTSD: hands in which it saw the second round, or all hands in a game of one round */
    int64_t showdowns_paid; /* for W$SD: showdowns in which it won or split a pot */
    /* For hold'em starting hands: how often each was dealt, then folded, called and raised at the first decision. */
    int64_t chart[PD_HAND_CLASSES][4];
} pd_style;

/* Adds to styles[p] for each p in `players`, which has a row of the game's positions for each record. */
void pd_count_styles(const pd_records *records, const int32_t *players, pd_style *styles);
/* python: end */

#endif
