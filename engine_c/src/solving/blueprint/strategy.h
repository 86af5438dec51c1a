/* A blueprint: the stored average strategy of Monte Carlo CFR, and the policy that plays it.
 *
 * `quantised` is [node][action][information set], in 240ths. It leaves out each node's call, which takes what the other
 * actions leave. */
#ifndef PD_SOLVING_BLUEPRINT_STRATEGY_H
#define PD_SOLVING_BLUEPRINT_STRATEGY_H

#include "play/policy.h"
#include "solving/blueprint/mccfr.h"

/* python: begin */
typedef struct {
    const pd_betting_graph *graph;
    const pd_card_abstraction *cards;
    pd_flop_cache *flops;
    int64_t infosets[PD_MAX_ROUNDS];
    const uint32_t *first_entry; /* of each node in `quantised` */
    uint8_t *quantised;
} pd_blueprint;

/* Stores the solver's average strategy after this many iterations. Both must have the same graph and cards. */
void pd_store_average(pd_blueprint *blueprint, const pd_mccfr *solver, int64_t iterations);

/* One seat's use of a blueprint. It remembers the last information set, which is costly on the flop. */
typedef struct {
    const pd_blueprint *blueprint;
    pd_cardset hole;
    uint8_t board[PD_MAX_BOARD], round;
    uint32_t infoset;
} pd_blueprint_player;

pd_policy pd_blueprint_policy(pd_blueprint_player *player);

/* For each two-card holding, by pd_holding_index: the probability that `position` takes the actions that it took in one
 * round, as the player in position `viewer` translates them. For the viewer itself, that is exactly how it plays. */
void pd_blueprint_reach(const pd_blueprint *blueprint, const pd_betting *betting, const uint8_t *board, int round,
                        int viewer, int position, double *reach);
/* python: end */

#endif
