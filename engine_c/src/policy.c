#include "policy.h"

#include "random.h"

bool pd_decide(const pd_policy *policy, const pd_view *view, pd_decision *decision) {
    *decision = (pd_decision){{0, 0, 0}, 0, 0};
    if (!policy->decide(policy->self, view, decision)) return false;
    double *weight = decision->weight;
    double total = weight[PD_FOLD] + weight[PD_CALL] + weight[PD_RAISE];
    if (weight[PD_FOLD] > 0 && !pd_can_fold(view->betting)) weight[PD_CALL] += weight[PD_FOLD], weight[PD_FOLD] = 0;
    if (weight[PD_RAISE] > 0 && !pd_can_raise(view->betting)) weight[PD_CALL] += weight[PD_RAISE], weight[PD_RAISE] = 0;
    if (!(total > 0)) {
        weight[PD_FOLD] = weight[PD_RAISE] = 0;
        weight[PD_CALL] = 1;
    } else if (total != 1) {
        for (int kind = 0; kind < PD_KINDS; kind++) weight[kind] /= total;
    }
    return true;
}

bool pd_act(const pd_policy *policy, const pd_view *view, uint64_t key, pd_action *action) {
    pd_decision decision;
    if (!pd_decide(policy, view, &decision)) return false;
    pd_random random = pd_random_stream(key, (uint64_t)view->hand * PD_MAX_MOVES + view->betting->move_count);
    double draw = pd_random_unit(&random);
    pd_action drawn = {PD_CALL, decision.raise_from};
    if (draw < decision.weight[PD_FOLD]) drawn.kind = PD_FOLD;
    else if (draw >= 1 - decision.weight[PD_RAISE]) drawn.kind = PD_RAISE;
    if (decision.raise_from >= 0 && decision.raise_to > decision.raise_from)
        drawn.to += (int32_t)pd_random_below(&random, (uint32_t)(decision.raise_to - decision.raise_from) + 1);
    *action = pd_nearest_legal(view->betting, drawn);
    return true;
}

bool pd_choose(pd_decision *decision, const pd_view *view, int32_t kind, int32_t to) {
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
