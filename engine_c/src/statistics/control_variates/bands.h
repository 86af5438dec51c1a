/* Sorts outcomes by how strong they leave each hand and its best rival, and by which is ahead. */
#ifndef PD_STATISTICS_CONTROL_VARIATES_BANDS_H
#define PD_STATISTICS_CONTROL_VARIATES_BANDS_H

#include "statistics/control_variates.h"
#include "statistics/control_variates/outcomes.h"

/* What may still be bet when a round's cards are dealt. */
typedef struct {
    unsigned live;
    float even_bet, behind; /* what a hand with even odds is expected to pay, and the most that it can */
} pd_future_bets;

pd_future_bets pd_future_bets_of(const pd_betting *betting);

/* Adds each outcome, by its weight, to the bands and the implied chips of each live position. */
void pd_tally_bands(pd_strength_memo *memo, const pd_game *game, pd_future_bets bets, const pd_outcomes *all,
                    pd_round_variates *variates);

#endif
