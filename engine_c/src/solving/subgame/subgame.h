/* The subgame solver: discounted CFR for two players with two hole cards each, from any state with a board.
 *
 * One pass walks the whole public tree for one player, with a vector over exact hands at each node. It carries the
 * opponent's reach probabilities down, and brings the player's counterfactual values v back up. At the player's own
 * decisions, with s the strategy that regret matching gives, a training pass sets
 *
 *     R(a) = R(a) * (R(a) > 0 ? positive_discount : negative_discount) + v(a) - sum over b of s(b) v(b).
 *
 * At the opponent's decisions it moves the average strategy S towards the current one:
 *
 *     S(a) = S(a) * average_discount + reach * s(a) * (1 - average_discount).
 *
 * The caller alternates the players and chooses the discounts. See Brown and Sandholm, "Solving Imperfect-Information
 * Games via Discounted Regret Minimization" (2019).
 *
 * Every array of this interface has PD_HOLDINGS floats a row, indexed by high * (high - 1) / 2 + low of the two card
 * codes. A value is the sum over the opponent's hands of their reach times the player's payoff for the whole hand, in
 * chips. Results have the same bits for every number of threads and on every vector path.
 *
 * boards.h lists the hands on each board, schedule.h orders the work of one round, and kernel.h does that work. */
#ifndef PD_SOLVING_SUBGAME_SUBGAME_H
#define PD_SOLVING_SUBGAME_SUBGAME_H

#include "cards/evaluator.h"
#include "solving/betting_tree.h"

/* python: begin */
typedef struct pd_subgame_solver pd_subgame_solver;

/* The tree and the arrays must outlive the solver. Each round after the root's deals one card. */
typedef struct {
    const pd_betting_tree *tree;
    pd_cardset deck, board;
    const bool *in_range[2]; /* a holding in a range must be in the deck and off the board */
    /* Sixteen bits a suit. Suits with equal labels can be swapped without changing any reach that a pass is given. */
    uint64_t suit_labels;
    int32_t threads;
    pd_simd simd;
} pd_subgame_config;

/* Plans a solver, in memory of the order of the betting tree's own. Returns NULL if even that is lacking. */
pd_subgame_solver *pd_plan_subgame(const pd_subgame_config *config);
/* The memory that the solver needs for its boards, regrets, average strategy and working space. */
uint64_t pd_subgame_bytes(const pd_subgame_solver *solver);
/* Gives the solver that much zeroed memory, which stays the caller's. Passes and queries may follow. */
void pd_start_subgame(pd_subgame_solver *solver, void *memory);
void pd_free_subgame(pd_subgame_solver *solver);

/* How the player acts in a pass. The opponent plays the current strategy in training, and otherwise the average. */
typedef enum { PD_PASS_TRAIN, PD_PASS_BEST_RESPONSE, PD_PASS_AVERAGE } pd_pass_mode;

/* Asks a pass for the values at nodes of one round, after the given cards have been dealt. */
typedef struct {
    const uint8_t *dealt;
    int32_t dealt_count;
    const int32_t *row_of_node; /* for each node of the tree, its row of `values`, or -1 */
    float *values;
} pd_subgame_probe;

typedef struct {
    pd_pass_mode mode;
    int32_t player;
    float positive_discount, negative_discount, average_discount;
    const float *opponent_reach; /* scaled to a mean of about 1 over the range */
    float *values;               /* at the root; holdings outside the player's range are not written */
    const pd_subgame_probe *probe; /* may be NULL */
    /* Public chance sampling: of the cards that may come first, deal only every `card_step`th from `first_card`, and
     * scale up their values. A step under 2 deals them all. A sampled pass takes one thread. */
    int32_t card_step, first_card;
} pd_subgame_pass;

void pd_run_subgame_pass(pd_subgame_solver *solver, const pd_subgame_pass *pass);

/* Writes the average strategy at a decision, one row for each action. `dealt` has one card for each round between the
 * root's and the node's. Holdings that are outside the range, or that hold a dealt card, are not written. */
void pd_subgame_strategy(pd_subgame_solver *solver, int32_t node, const uint8_t *dealt, float *probabilities);
/* python: end */

#endif
