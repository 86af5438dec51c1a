/* The one interface between a strategy and whatever plays it: matches, trainers, tournaments and sockets. */
#ifndef PD_PLAY_POLICY_H
#define PD_PLAY_POLICY_H

#include "game/view.h"

/* python: begin */
/* What a policy wants to do. It starts zeroed. Weight on an illegal fold or raise goes to the call. */
typedef struct {
    double weight[PD_KINDS];
    int32_t raise_from, raise_to; /* a no-limit raise is uniform in this range, then moved to the nearest legal size */
} pd_decision;

/* Every two-card holding that a board leaves. `strength` is pd_hand_strength of each. */
typedef struct {
    const pd_game *game;
    int32_t round, count;
    uint8_t board[PD_MAX_BOARD]; /* in the order dealt */
    const uint8_t (*holes)[2];
    const double *strength;
} pd_range;

/* How a fixed strategy gives its play of all hole cards at once, which a best response in hold'em needs.
   `classify` writes a key for each holding. Two holdings of one round, even on different boards, may share a key only
   if they are played alike after any betting; the fewer keys, the faster. `decide` writes what the policy's own would
   for each key, as a row of `count` weights for each kind of action, into zeroed memory. It returns false to give up. */
typedef struct {
    void (*classify)(void *self, const pd_range *range, uint64_t *keys);
    bool (*decide)(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights);
} pd_classes;

/* Both functions return false to abandon the hand. A policy draws no random numbers: pd_act does that for it. */
typedef struct {
    void *self;
    bool (*decide)(void *self, const pd_view *view, pd_decision *decision);
    bool (*observe)(void *self, const pd_view *view); /* told of every state before any decision on it; may be NULL */
    const pd_classes *classes;                        /* NULL if it can be asked of only one holding at a time */
    bool endings_suffice; /* `observe` ignores unfinished hands, so the table loop need not show it them */
} pd_policy;

/* The policy's decision, with weights that are probabilities of legal actions. */
bool pd_decide(const pd_policy *policy, const pd_view *view, pd_decision *decision);

/* A legal action drawn from the decision. The draw depends on the key, the hand's number and the move's alone,
   so a hand goes the same way whichever worker plays it and whatever came before. */
bool pd_act(const pd_policy *policy, const pd_view *view, uint64_t key, pd_action *action);

/* Makes `action` certain. Returns whether it is legal as it stands. */
bool pd_choose_action(pd_decision *decision, const pd_view *view, int32_t kind, int32_t to);
/* python: end */

/* Makes this kind of action certain; a no-limit raise is the size of the pot. Returns true, for `decide` to return. */
bool pd_choose_kind(pd_decision *decision, const pd_view *view, int kind);

#endif
