/* The policies that are a few fixed rules. */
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

/* For games with two hole cards. */
pd_policy pd_hellmuth(void);
/* As de Mesentier Silva's program has him: KQ is a good hand too, he raises only into a pot of under 50 big blinds, and
   he never folds. */
pd_policy pd_stubborn_hellmuth(void);
/* python: end */

/* The kind of action that these thresholds give a hand of this strength. */
int pd_threshold_action(pd_thresholds thresholds, double strength);

#endif
