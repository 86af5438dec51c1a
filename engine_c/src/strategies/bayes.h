/* Baker and Cowling's Bayesian opponent model, as Bonson et al. (2016) adapted it to hold'em.
 *
 * It keeps a posterior over a few opponent styles, from a uniform prior. When a hand ends, for each action a that the
 * opponent took in it,
 *
 *     log P(style) += log P(a | style, the counter-strategy that was playing).
 *
 * It then plays the counter-strategy of the most probable style. Old hands are never discounted. */
#ifndef PD_STRATEGIES_BAYES_H
#define PD_STRATEGIES_BAYES_H

#include "play/policy.h"

/* python: begin */
enum { PD_MAX_STYLES = 16 };

typedef struct {
    int styles, most_probable;
    pd_policy counters[PD_MAX_STYLES];
    /* log P(action | style), indexed by the counter-strategy that is playing, the style and the action. */
    double log_likelihood[PD_MAX_STYLES][PD_MAX_STYLES][PD_KINDS];
    double log_posterior[PD_MAX_STYLES]; /* shifted so that the most probable style has 0 */
} pd_bayes;

/* The posterior is updated when a hand ends. The counter-strategies observe final states, and no others. */
pd_policy pd_bayes_policy(pd_bayes *bayes);
/* python: end */

#endif
