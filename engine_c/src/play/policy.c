#include "play/policy.h"

#include "random.h"

static inline bool ask(const pd_policy *policy, const pd_view *view, pd_decision *decision) {
    pd_clear_decision(decision);
    return policy->decide(policy->self, view, decision);
}

static inline pd_kind_weights legal_probabilities(const pd_betting *betting, const volatile double *weight) {
    pd_kind_weights of = {weight[PD_FOLD], weight[PD_CALL], weight[PD_RAISE]};
    double total = of.fold + of.call + of.raise;
    if (!(total > 0)) return (pd_kind_weights){0, 1, 0};
    of = pd_move_illegal_to_call(of, of.fold > 0 && !pd_can_fold(betting), of.raise > 0 && !pd_can_raise(betting));
    return total == 1 ? of : (pd_kind_weights){of.fold / total, of.call / total, of.raise / total};
}

void pd_legal_probabilities(const pd_betting *betting, double *weights, size_t count) {
    for (double *row = weights; row < weights + PD_KINDS * count; row += PD_KINDS) {
        pd_kind_weights of = legal_probabilities(betting, row);
        row[PD_FOLD] = of.fold, row[PD_CALL] = of.call, row[PD_RAISE] = of.raise;
    }
}

static int32_t nearest_size(const pd_betting *betting, int32_t to) {
    return pd_nearest_legal(betting, (pd_action){PD_RAISE, to}).to;
}

/* Gives a no-limit decision that may raise at least one span, with legal ends and weights that sum to `probability`. */
static void make_spans_legal(pd_decision *decision, const pd_betting *betting, double probability) {
    if (!decision->span_count) decision->spans[decision->span_count++] = (pd_raise_span){0, 0, 1};
    pd_raise_span *end = decision->spans + decision->span_count;
    double total = 0;
    for (const pd_raise_span *span = decision->spans; span < end; span++) total += span->weight;
    for (pd_raise_span *span = decision->spans; span < end; span++) {
        int32_t least = nearest_size(betting, span->least);
        span->most = span->most > least ? nearest_size(betting, span->most) : least;
        span->least = least;
        span->weight = span->weight == total ? probability : span->weight / total * probability;
    }
}

bool pd_decide(const pd_policy *policy, const pd_view *view, pd_decision *decision) {
    if (!ask(policy, view, decision)) return false;
    pd_legal_probabilities(view->betting, decision->weight, 1);
    double raise = decision->weight[PD_RAISE];
    if (view->betting->game.no_limit && raise > 0) make_spans_legal(decision, view->betting, raise);
    else decision->span_count = 0;
    return true;
}

double pd_action_probability(const pd_decision *decision, const pd_betting *betting, pd_action action) {
    if (action.kind != PD_RAISE || !betting->game.no_limit) return decision->weight[action.kind];
    double probability = 0;
    for (const pd_raise_span *span = decision->spans; span < decision->spans + decision->span_count; span++)
        if (span->least <= action.to && action.to <= span->most) probability += span->weight / (span->most - span->least + 1.0);
    return probability;
}

static int32_t draw_size(pd_decision *decision, const pd_betting *betting, pd_random *random) {
    make_spans_legal(decision, betting, 1);
    const pd_raise_span *span = decision->spans, *last = span + decision->span_count - 1;
    if (span < last)
        for (double draw = pd_random_unit(random); span < last && draw >= span->weight; span++) draw -= span->weight;
    if (span->most == span->least) return span->least;
    return span->least + (int32_t)pd_random_below(random, (uint32_t)(span->most - span->least) + 1);
}

bool pd_act(const pd_policy *policy, const pd_view *view, uint64_t key, pd_action *action) {
    pd_decision decision;
    if (!ask(policy, view, &decision)) return false;
    pd_kind_weights of = legal_probabilities(view->betting, decision.weight);
    bool sized = view->betting->game.no_limit;
    if (of.call == 1 || of.fold == 1 || (of.raise == 1 && !sized)) { /* most decisions need no draw */
        *action = (pd_action){of.call == 1 ? PD_CALL : of.fold == 1 ? PD_FOLD : PD_RAISE, 0};
        return true;
    }
    pd_random random = pd_random_stream(key, (uint64_t)view->hand * PD_MAX_MOVES + view->betting->move_count);
    double draw = pd_random_unit(&random);
    int32_t kind = draw < of.fold ? PD_FOLD : draw >= 1 - of.raise ? PD_RAISE : PD_CALL;
    *action = (pd_action){kind, kind == PD_RAISE && sized ? draw_size(&decision, view->betting, &random) : 0};
    return true;
}

bool pd_choose_action(pd_decision *decision, const pd_view *view, int32_t kind, int32_t to) {
    if (kind == PD_RAISE) pd_add_raise(decision, to, to, 1);
    else decision->weight[kind == PD_FOLD ? PD_FOLD : PD_CALL] = 1;
    return pd_is_legal(view->betting, (pd_action){kind, to});
}

bool pd_choose_kind(pd_decision *decision, const pd_view *view, int kind) {
    if (kind == PD_RAISE && view->betting->game.no_limit) {
        int32_t to = pd_pot_raise(view->betting, 1);
        return pd_add_raise(decision, to, to, 1);
    }
    decision->weight[kind] = 1;
    return true;
}
