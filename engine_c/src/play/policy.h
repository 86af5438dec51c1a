/* The one interface between a strategy and whatever plays or measures it: matches, trainers, tournaments, sockets and
   best responses. A policy maps a seat's view to a probability for each action, and draws no random numbers itself. */
#ifndef PD_PLAY_POLICY_H
#define PD_PLAY_POLICY_H

#include "game/view.h"

/* python: begin */
enum { PD_MAX_RAISE_SPANS = 64 };

/* No-limit raises to each total from `least` to `most`, all equally likely. `weight` is that of the whole span. */
typedef struct {
    int32_t least, most;
    double weight;
} pd_raise_span;

/* What a policy wants to do. It starts with no weight and no spans. Weights need not sum to 1, and weight on an illegal
   fold or raise goes to the call. In no-limit, the spans share the raise's weight; without any, a raise is the least. */
typedef struct {
    double weight[PD_KINDS];
    int32_t span_count;
    pd_raise_span spans[PD_MAX_RAISE_SPANS];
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
   if they are played alike after any betting, sizes included; the fewer keys, the faster. `decide` writes what the
   policy's own would for each key, as a row of `count` weights for each kind of action, into zeroed memory. It returns
   false to give up. */
typedef struct {
    void (*classify)(void *self, const pd_range *range, uint64_t *keys);
    bool (*decide)(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights);
} pd_classes;

/* Values of a seat's cards that the caller has worked out already. cached_deals.h defines it. */
typedef struct pd_card_cache pd_card_cache;

/* Each function that returns a bool returns false to abandon the hand. All but `decide` may be NULL. */
typedef struct {
    void *self;
    bool (*decide)(void *self, const pd_view *view, pd_decision *decision);
    bool (*observe)(void *self, const pd_view *view); /* told of every state before any decision on it */
    const pd_classes *classes;
    bool endings_suffice; /* `observe` ignores unfinished hands, so the table loop need not show it them */
    /* Does the work of pd_decide_action_rows (range_query.h), for a strategy that is faster on many holdings at once. */
    bool (*decide_rows)(void *self, const pd_betting *betting, const uint8_t *cards, size_t count,
                        const pd_action *actions, size_t action_count, double *probabilities);
    /* Lends the policy a cache, which it may use until it is lent NULL. */
    void (*use_cache)(void *self, const pd_card_cache *cache);
} pd_policy;

/* Adds `weight` to the raise, spread evenly over the totals from `least` to `most`; for one size, give it as both.
   Each end is moved to the nearest legal size. Returns false, and adds nothing, if the decision has no room left. */
static inline bool pd_add_raise(pd_decision *decision, int32_t least, int32_t most, double weight);

/* Makes `action` certain. Returns whether it is legal as it stands. */
bool pd_choose_action(pd_decision *decision, const pd_view *view, int32_t kind, int32_t to);

/* The policy's decision, with weights that are probabilities of legal actions. In no-limit, the spans hold only legal
   sizes, may overlap, and have weights that sum to the probability of a raise. In limit there are none. */
bool pd_decide(const pd_policy *policy, const pd_view *view, pd_decision *decision);

/* The probability of one action, size included, in a decision from pd_decide. It is 0 for an illegal action. */
double pd_action_probability(const pd_decision *decision, const pd_betting *betting, pd_action action);

/* A legal action drawn from the decision. The draw depends on the key, the hand's number and the move's alone,
   so a hand goes the same way whichever worker plays it and whatever came before. */
bool pd_act(const pd_policy *policy, const pd_view *view, uint64_t key, pd_action *action);

/* Turns `count` rows of weights for fold, call and raise into the probabilities of what is played, in place. */
void pd_legal_probabilities(const pd_betting *betting, double *weights, size_t count);
/* python: end */

/* Makes this kind of action certain; a no-limit raise is the size of the pot. Returns true, for `decide` to return. */
bool pd_choose_kind(pd_decision *decision, const pd_view *view, int kind);

/* The spans are left as they are, since clearing them would cost more than most policies' whole decision. */
static inline void pd_clear_decision(pd_decision *decision) {
    decision->weight[PD_FOLD] = decision->weight[PD_CALL] = decision->weight[PD_RAISE] = 0;
    decision->span_count = 0;
}

static inline bool pd_add_raise(pd_decision *decision, int32_t least, int32_t most, double weight) {
    if (!(weight > 0)) return true;
    if (decision->span_count == PD_MAX_RAISE_SPANS) return false;
    decision->spans[decision->span_count++] = (pd_raise_span){least, most, weight};
    decision->weight[PD_RAISE] += weight;
    return true;
}

/* Scalars, because a vector load of weights that were just stored one at a time stalls the processor. */
typedef struct {
    double fold, call, raise;
} pd_kind_weights;

/* A dealer plays an illegal fold or raise as a call, so the call gains its weight. */
static inline pd_kind_weights pd_move_illegal_to_call(pd_kind_weights of, bool illegal_fold, bool illegal_raise) {
    if (illegal_fold) of.call += of.fold, of.fold = 0;
    if (illegal_raise) of.call += of.raise, of.raise = 0;
    return of;
}

#endif
