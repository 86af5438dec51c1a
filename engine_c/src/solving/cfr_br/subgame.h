/* One CFR-BR update of a subgame: everything that follows one line of first-round betting, for one seat.
 * Johanson, Bard, Burch and Bowling (2012), "Finding Optimal Abstract Strategies in Extensive-Form Games".
 *
 * The learner (the paper's CFR agent) plays by regret matching within the card abstraction. The responder (its BR
 * agent) plays a best response to that strategy, and is not confined to the abstraction before the last round. On one
 * sampled flop, an update
 *
 *   1. propagates the learner's reach probabilities down the tree, and the best response's values back up;
 *   2. propagates the responder's reach probabilities down, and the learner's counterfactual values v back up;
 *   3. at each of the learner's information sets I, adds regret_weight * (v(I, a) - v(I)) to the regret of action a,
 *      and strategy_weight * reach(I) * sigma(I, a) to its strategy sum.
 *
 * Values are in big blinds. training/cfr/cfr_br.py has the first round, and chooses the flops and the weights. */
#ifndef PD_SOLVING_CFR_BR_SUBGAME_H
#define PD_SOLVING_CFR_BR_SUBGAME_H

#include "cards/evaluator.h"
#include "solving/betting_tree.h"
#include "solving/cfr_br/runouts.h"

/* python: begin */
enum { PD_LANES = 8 };

/* A lane group is one round's betting after up to PD_LANES earlier betting lines, whose trees for the round have the
 * same shape. Each line has one lane of a SIMD vector. This is one node of the group, and comes before its children. */
typedef struct {
    int32_t type, children, child[PD_KINDS]; /* counted from the group's first node; the call comes first */
    int32_t row;                             /* of the first action in the tables; -1 unless the learner has a choice */
    float base[PD_LANES], stake[PD_LANES];   /* the learner's terminal payoff */
    int32_t next_lane[PD_LANES];             /* at a chance node: group * PD_LANES + lane in the next round, or -1 */
} pd_lane_node;

typedef struct {
    int32_t groups, rows, buckets;
    const int32_t *first_node; /* of each group, and then the number of nodes */
    const pd_lane_node *nodes;
    float *regrets, *strategy_sum; /* [texture][row][bucket][lane] */
    const int32_t *representative; /* [texture]: the texture whose tables it uses until their cluster is split */
} pd_subgame_round;

typedef struct {
    int32_t rounds, starting_hands;
    pd_subgame_round round[PD_MAX_ROUNDS];
} pd_subgame;

/* Each array is [starting hand]. A reach is the probability of holding that hand in this subgame. A value is what one
   holding wins against the other player's reach, and is added to. */
typedef struct {
    const float *learner_reach, *responder_reach;
    float *learner_value, *responder_value;
} pd_subgame_ranges;

typedef struct {
    float regret_weight, strategy_weight;
    uint64_t seed; /* samples the turn cards on which the learner is updated */
} pd_cfr_br_update;

/* Returns false if memory runs out. */
bool pd_update_subgame(pd_simd path, const pd_subgame *subgame, const pd_runout *flop, const pd_subgame_ranges *ranges,
                       pd_cfr_br_update update);
/* python: end */

bool pd_update_subgame_portable(const pd_subgame *, const pd_runout *, const pd_subgame_ranges *, pd_cfr_br_update);
bool pd_update_subgame_avx2(const pd_subgame *, const pd_runout *, const pd_subgame_ranges *, pd_cfr_br_update);

#endif
