/* Discounted counterfactual regret minimisation (DCFR) over a whole two-player game, with no card abstraction.
 * Brown and Sandholm (2019), "Solving Imperfect-Information Games via Discounted Regret Minimization".
 *
 * Iteration t traverses the betting tree once for each player, with a vector over all holdings. At each of the
 * traverser's information sets I, with counterfactual values v and cumulative regrets R:
 *
 *     sigma(I, a) = max(R(I, a), 0) / sum over b of max(R(I, b), 0)             (regret matching; uniform if all are 0)
 *     R(I, a)    += v(I, a) - sum over b of sigma(I, b) v(I, b)
 *     R(I, a)    *= t^alpha / (t^alpha + 1) if it is positive, and t^beta / (t^beta + 1) otherwise
 *
 * At each of the opponent's, strategy_sum(I, a) += t^gamma * reach(I) * sigma(I, a). The average strategy, which is
 * strategy_sum normalised, converges to a Nash equilibrium. Values are in big blinds. */
#ifndef PD_SOLVING_DISCOUNTED_CFR_H
#define PD_SOLVING_DISCOUNTED_CFR_H

#include "solving/betting_tree.h"

/* python: begin */
/* The boards of a round are numbered so that those after board b of the round before start at b * deals[round]. */
typedef struct {
    const pd_betting_tree *tree;
    double big_blind;           /* in chips */
    const int64_t *first_entry; /* [node]: where its part of `regrets` and `strategy_sum` starts */
    int32_t holdings, deals[PD_MAX_ROUNDS];
    double board_probability[PD_MAX_ROUNDS]; /* of one deal of a round's cards, given both holdings */
    const uint8_t *unblocked[PD_MAX_ROUNDS]; /* [board][holding]: 1 if they share no card */
    const double *deal_probabilities;        /* [holding][holding]: of the two being dealt */
    const double
        *showdown_matrix; /* [last board][holding][holding]: the same, negated if the first loses, 0 in a tie */
    double *regrets, *strategy_sum; /* for each decision node: [board][action][holding] */
} pd_dcfr;

/* The number of doubles that `scratch` must have. */
int64_t pd_dcfr_scratch_size(const pd_dcfr *solver);
/* Runs the iterations that follow the first `done`. */
void pd_dcfr_iterate(const pd_dcfr *solver, int64_t done, int64_t iterations, double *scratch);
/* What `position` wins against the average strategy, by a best response or else by the average strategy itself. */
double pd_dcfr_value(const pd_dcfr *solver, int position, bool best_response, double *scratch);
/* python: end */

#endif
