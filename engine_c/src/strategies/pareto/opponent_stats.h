/* The opponent model: for each seat, running rates of VPIP, PFR, aggression frequency and folding to a post-flop bet.
 * Each rate is taken / opportunities. Both counts decay towards a prior, so about the last hundred hands matter. */
#ifndef PD_STRATEGIES_PARETO_OPPONENT_STATS_H
#define PD_STRATEGIES_PARETO_OPPONENT_STATS_H

#include "strategies/pareto/network.h"

enum { VPIP, PFR, AGGRESSION, FOLD_TO_BET };
enum { EVERY_SEAT = (1 << PD_MAX_PLAYERS) - 1 };

/* Resets every seat to the prior. */
void pd_reset_opponent_stats(pd_opponent_stats *stats, int players);
/* Updates the rows of `seats`, one bit each. Position p was held by seat (p + rotation) mod players. */
void pd_update_opponent_stats(pd_opponent_stats *stats, const pd_betting *finished, int rotation, unsigned seats);

static inline int pd_seat_at(int position, int rotation, int players) {
    return position + rotation - (position + rotation >= players ? players : 0);
}

/* The rotation that puts `seat` in `position`. */
static inline int pd_rotation_of(int seat, int position, int players) {
    return seat - position + (seat < position ? players : 0);
}

#endif
