/* The equity of weighted ranges of two-card holdings.
 *
 * A deal gives each player a holding with probability proportional to the product of their weights, or zero if they
 * share a card. For each player and holding, these functions add up `reach`, the weight of the deals in which the player
 * has that holding, and `won`, that weight times the player's share of the pot. So the holding's equity is won / reach,
 * and the range's equity is sum(won) / sum(reach). Arrays are [player][PD_HOLDINGS], and results are added to them. */
#ifndef PD_CARDS_RANGE_EQUITY_H
#define PD_CARDS_RANGE_EQUITY_H

#include "cards/equity.h"
#include "cards/matchups.h"

/* python: begin */
/* `unseen` is the deck less the board. A holding with a card outside it must have no weight. For sampling, the
 * largest weight of each range must be 1. */
typedef struct {
    const double *weights;
    pd_cardset board, unseen;
    int players, cards_to_come;
} pd_range_showdown;

/* Two players, over every runout. */
void pd_range_equity_exact(const pd_range_showdown *showdown, double *won, double *reach);

/* Two to ten players, over random deals of weight 1. Adds each player's squared shares to `squares`. Deals are drawn by
 * rejection, so it gives up after `most_tries`. Returns the number of deals played, or -1 if memory ran out. */
int pd_range_equity_sampled(const pd_range_showdown *showdown, int samples, int64_t most_tries, uint64_t seed,
                            double *won, double *reach, double *squares);
/* python: end */

#endif
