/* The best response to a fixed strategy, from the flop on, in a two-player limit game with two hole cards.
 * Johanson, Waugh, Bowling and Zinkevich (2011), "Accelerating Best Response Calculation in Large Extensive Games".
 *
 * It traverses the public tree. The strategy's reach probabilities r go down it, and the responder's counterfactual
 * values v come back up, each as a vector over all holdings:
 *
 *     at a terminal node             v(h) = sum of r(g) * payoff(h, g) over the holdings g that share no card with h
 *     where the strategy acts        v(h) = sum over actions a of v(h, a), with r(g) multiplied by sigma(g, a) below a
 *     where the responder acts       v(h) = the largest v(h, a)
 *     at a chance node               v(h) = sum over deals of their probability times v(h, deal)
 *
 * Values are in chips. Only one deal of each suit isomorphism class is visited, so the strategy must treat the suits
 * alike. No stack may run out, and no round after the first may allow more than PD_RESPONSE_RAISES raises. */
#ifndef PD_SOLVING_BEST_RESPONSE_H
#define PD_SOLVING_BEST_RESPONSE_H

#include "cards/evaluator.h"
#include "play/holdings.h"
#include "solving/terminal.h"

/* python: begin */
enum { PD_RESPONSE_RAISES = 6, PD_STRENGTH_MOMENTS = 6 };

/* The betting up to the start of a round. Holdings go by the numbers of pd_ranking.
   `reach` is [holding]: the strategy's reach probability. `values` is [k][holding]: the part of the responder's
   counterfactual value that comes from hands which last at least k more rounds. */
typedef struct pd_betting_line {
    pd_betting betting;
    int32_t responder;
    const float *reach;
    float *values;
    struct pd_betting_line *next_duplicate; /* set in the last round: another line with the same values */
} pd_betting_line;

typedef enum { PD_RESPONDED, PD_POLICY_GAVE_UP, PD_OUT_OF_MEMORY } pd_response_outcome;

/* Adds to the values of lines that start the second round, given its cards. The lines are sorted by responder. */
pd_response_outcome pd_best_response_on_flop(const pd_policy *policy, pd_simd path, pd_betting_line *lines, int count,
                                             const uint8_t *flop);

/* Samples ways to finish the board after a flop. Adds each holding's hand strength on them, raised to the powers 0, 1,
   2, 4, 8 and 16, to `moments`, which is [holding][power]. The estimate from a sample of flops regresses on these. */
void pd_sample_strength_moments(const pd_game *game, const uint8_t *flop, int samples, uint64_t seed, double *moments);
/* python: end */

#endif
