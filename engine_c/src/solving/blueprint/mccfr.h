/* Monte Carlo CFR with external sampling (Lanctot, Waugh, Zinkevich and Bowling, 2009), for 2 to 6 players.
 *
 * For each deal, every player in turn is the traverser. It tries all of its own actions, while each other player samples
 * one action from the current strategy, which comes from regret matching. In iteration t,
 *
 *     regret[I, a]       += t * (v(a) - sum over b of strategy[I, b] v(b))     where the traverser acts
 *     strategy_sum[I, a] += t * strategy[I, a]                                 where another player acts
 *
 * Weighting by t is Linear CFR (Brown and Sandholm, 2019). Values are in chips. Both tables are
 * [node][information set][action]. Three changes make it faster:
 * - An action with a very negative regret is tried only at times, and its update is divided by that probability.
 * - An all-in is paid its equity, and not the result on one board.
 * - With a card abstraction, many deals share one board, since a board's buckets are costly.
 *
 * An iteration is PD_MCCFR_TASKS tasks that only read the tables, and record their updates. PD_MCCFR_SHARDS shards then
 * apply those updates in the tasks' order. Tasks can run on any threads at once, and so can shards, with one result. */
#ifndef PD_SOLVING_BLUEPRINT_MCCFR_H
#define PD_SOLVING_BLUEPRINT_MCCFR_H

#include "solving/blueprint/betting_graph.h"
#include "solving/card_abstraction/board_infosets.h"

/* python: begin */
enum { PD_MCCFR_TASKS = 16, PD_MCCFR_SHARDS = 8 };

typedef struct pd_update_logs pd_update_logs;

/* Returns NULL if memory ran out. */
pd_update_logs *pd_open_update_logs(void);
void pd_close_update_logs(pd_update_logs *logs);

typedef struct {
    const pd_betting_graph *graph;
    const pd_card_abstraction *cards;
    pd_flop_cache *flops;
    pd_update_logs *logs;
    const uint32_t *first_entry; /* of each node in the two tables, and then their size */
    float *regrets;
    double *strategy_sums;
    uint64_t seed;
    int32_t deals_a_task;
    /* The share of deals in which the other players often call or raise at random. Lines that they would otherwise
     * abandon, such as five limps, then keep being trained. */
    double exploration;
} pd_mccfr;

/* Returns false if memory ran out. Adds to `value` what position 0 wins in all, under the current strategies. */
bool pd_mccfr_traverse(const pd_mccfr *solver, int64_t iteration, int task, double *value);
void pd_mccfr_apply(const pd_mccfr *solver, int shard);

/* The sum over information sets of their largest regret, where that is positive. */
double pd_positive_regret(const pd_mccfr *solver);
/* python: end */

#endif
