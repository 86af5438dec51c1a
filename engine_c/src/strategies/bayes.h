/* Baker's Bayesian player: it infers which of some styles it faces, and plays that style's counter-strategy. */
#ifndef PD_STRATEGIES_BAYES_H
#define PD_STRATEGIES_BAYES_H

#include "play/policy.h"

/* python: begin */
enum { PD_MAX_STYLES = 16 };

typedef struct {
    int styles, likeliest;
    pd_policy counters[PD_MAX_STYLES];
    /* The logarithm of P(action | style), while each counter-strategy plays. */
    double evidence[PD_MAX_STYLES][PD_MAX_STYLES][PD_KINDS];
    double belief[PD_MAX_STYLES]; /* logarithms, less that of the likeliest style */
} pd_bayes;

/* The belief changes when a hand ends. Every counter-strategy is told of that, and of no other state. */
pd_policy pd_bayes_policy(pd_bayes *bayes);
/* python: end */

#endif
