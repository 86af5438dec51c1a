/* The best response to a fixed strategy, from the flop on, in a two-player limit game with two hole cards.
 *
 * It walks the public tree with a vector over all holdings (Johanson et al., 2011). The strategy must treat the suits
 * alike, no stack may run out, and no round after the first may allow more than PD_RESPONSE_RAISES raises. */
#ifndef PD_SOLVING_BEST_RESPONSE_H
#define PD_SOLVING_BEST_RESPONSE_H

#include "cards/evaluator.h"
#include "play/holdings.h"

/* python: begin */
enum { PD_RESPONSE_RAISES = 6, PD_PROSPECTS = 6 };

/* The betting up to the start of a round. Vectors go by the numbers of pd_ranking.
   `reach` is the chance that the strategy plays so with each holding. Row k of `values` is the chips that the responder
   wins with each holding, summed over that reach, in the hands that last at least k rounds more. */
typedef struct pd_line {
    pd_betting betting;
    int32_t responder;
    const float *reach;
    float *values;
    struct pd_line *twin; /* for the last round's own use: the next line that comes to the very same */
} pd_line;

typedef enum { PD_RESPONDED, PD_POLICY_GAVE_UP, PD_OUT_OF_MEMORY } pd_response_outcome;

/* Adds to the values of lines that start the second round, given its cards. Lines go in order of responder. */
pd_response_outcome pd_respond(const pd_policy *policy, pd_simd path, pd_line *lines, int count, const uint8_t *flop);

/* At the end of a hand, `position` gets `base`, plus `stake` with the better cards and less it with the worse. */
typedef struct {
    double base, stake;
} pd_ending;

pd_ending pd_ending_of(const pd_betting *betting, int position);

/* A cheap guide to each holding's worth on a flop: the sums, over some random ways to finish the board, of its
   strength to the powers 0, 1, 2, 4, 8 and 16. Adds them to a row for each holding. */
void pd_sample_prospects(const pd_game *game, const uint8_t *flop, int samples, uint64_t seed, double *prospects);
/* python: end */

#endif
