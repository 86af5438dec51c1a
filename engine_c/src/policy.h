/* The one interface between a strategy and whatever plays it: matches, trainers, tournaments and sockets. */
#ifndef PD_POLICY_H
#define PD_POLICY_H

#include "view.h"

/* python: begin */
/* What a policy wants to do. It starts zeroed. Weight on an illegal fold or raise goes to the call. */
typedef struct {
    double weight[PD_KINDS];
    int32_t raise_from, raise_to; /* a no-limit raise is uniform in this range, then moved to the nearest legal size */
} pd_decision;

/* Both functions return false to abandon the hand. A policy draws no random numbers: pd_act does that for it. */
typedef struct {
    void *self;
    bool (*decide)(void *self, const pd_view *view, pd_decision *decision);
    bool (*observe)(void *self, const pd_view *view); /* told of every state before any decision on it; may be NULL */
} pd_policy;

/* The policy's decision, with weights that are probabilities of legal actions. */
bool pd_decide(const pd_policy *policy, const pd_view *view, pd_decision *decision);

/* A legal action drawn from the decision. The draw depends on the key, the hand's number and the move's alone,
   so a hand goes the same way whichever worker plays it and whatever came before. */
bool pd_act(const pd_policy *policy, const pd_view *view, uint64_t key, pd_action *action);

/* Makes `action` certain. Returns whether it is legal as it stands. */
bool pd_choose(pd_decision *decision, const pd_view *view, int32_t kind, int32_t to);
/* python: end */

/* python: callback bool pd_python_decide(void *self, const pd_view *view, pd_decision *decision) */
/* python: callback bool pd_python_observe(void *self, const pd_view *view) */

/* Makes this kind of action certain; a no-limit raise is the size of the pot. Returns true, for `decide` to return. */
bool pd_choose_kind(pd_decision *decision, const pd_view *view, int kind);

#endif
