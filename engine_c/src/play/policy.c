#include "play/policy.h"

#include "random.h"

static inline bool ask(const pd_policy *policy, const pd_view *view, pd_decision *decision) {
    *decision = (pd_decision){{0, 0, 0}, 0, 0};
    return policy->decide(policy->self, view, decision);
}

/* Scalars, because a vector load of weights that were just stored one at a time stalls the processor. */
typedef struct {
    double fold, call, raise;
} chances;

static inline chances legal_chances(const pd_betting *betting, const volatile double *weight) {
    chances of = {weight[PD_FOLD], weight[PD_CALL], weight[PD_RAISE]};
    double total = of.fold + of.call + of.raise;
    if (!(total > 0)) return (chances){0, 1, 0};
    if (of.fold > 0 && !pd_can_fold(betting)) of.call += of.fold, of.fold = 0;
    if (of.raise > 0 && !pd_can_raise(betting)) of.call += of.raise, of.raise = 0;
    return total == 1 ? of : (chances){of.fold / total, of.call / total, of.raise / total};
}

bool pd_decide(const pd_policy *policy, const pd_view *view, pd_decision *decision) {
    if (!ask(policy, view, decision)) return false;
    chances of = legal_chances(view->betting, decision->weight);
    decision->weight[PD_FOLD] = of.fold, decision->weight[PD_CALL] = of.call, decision->weight[PD_RAISE] = of.raise;
    return true;
}

bool pd_act(const pd_policy *policy, const pd_view *view, uint64_t key, pd_action *action) {
    pd_decision decision;
    if (!ask(policy, view, &decision)) return false;
    chances of = legal_chances(view->betting, decision.weight);
    bool sized = view->betting->game.no_limit;
    if (of.call == 1 || of.fold == 1 || (of.raise == 1 && !sized)) { /* most decisions need no draw */
        *action = (pd_action){of.call == 1 ? PD_CALL : of.fold == 1 ? PD_FOLD : PD_RAISE, 0};
        return true;
    }
    pd_random random = pd_random_stream(key, (uint64_t)view->hand * PD_MAX_MOVES + view->betting->move_count);
    double draw = pd_random_unit(&random);
    pd_action drawn = {PD_CALL, decision.raise_from};
    if (draw < of.fold) drawn.kind = PD_FOLD;
    else if (draw >= 1 - of.raise) drawn.kind = PD_RAISE;
    if (decision.raise_from >= 0 && decision.raise_to > decision.raise_from)
        drawn.to += (int32_t)pd_random_below(&random, (uint32_t)(decision.raise_to - decision.raise_from) + 1);
    *action = pd_nearest_legal(view->betting, drawn);
    return true;
}

bool pd_choose_action(pd_decision *decision, const pd_view *view, int32_t kind, int32_t to) {
    decision->weight[kind >= 0 && kind < PD_KINDS ? kind : PD_CALL] = 1;
    decision->raise_from = decision->raise_to = to;
    return pd_is_legal(view->betting, (pd_action){kind, to});
}

bool pd_choose_kind(pd_decision *decision, const pd_view *view, int kind) {
    decision->weight[kind] = 1;
    if (kind == PD_RAISE && view->betting->game.no_limit)
        decision->raise_from = decision->raise_to = pd_pot_raise(view->betting, 1);
    return true;
}
