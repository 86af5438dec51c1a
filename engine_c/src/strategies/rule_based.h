/* Simple rule-based policies: the trivial baselines, Baker's threshold players, and Hellmuth's top ten hands. */
#ifndef PD_STRATEGIES_RULE_BASED_H
#define PD_STRATEGIES_RULE_BASED_H

#include "play/policy.h"

/* python: begin */
pd_policy pd_always_fold(void);
pd_policy pd_always_call(void);
pd_policy pd_always_raise(void);
pd_policy pd_uniform_random(void);

/* Raises with a hand strength of at least beta, and calls with at least alpha. */
typedef struct {
    double alpha, beta;
} pd_thresholds;

pd_policy pd_baker(pd_thresholds *thresholds);

/* Raises Hellmuth's top ten hands (77+, AK, AQ) and folds the rest. The game must have two hole cards. */
pd_policy pd_hellmuth(void);
/* The Hellmuth agent of the program behind de Mesentier Silva et al. (2018). It also raises KQ, raises only while the
 * pot is under 50 big blinds, and never folds. */
pd_policy pd_author_hellmuth(void);
/* python: end */

/* The kind of action that these thresholds give a hand of this strength. */
int pd_threshold_action(pd_thresholds thresholds, double strength);

#endif
