/* The reuse policies, which turn the retrieved cases' solution into a decision. */
#include "strategies/sartre/sartre.h"

/* Of the actions that some case took, the one with the highest score. A tie goes to the call, and then to the raise. */
static int best_action(const pd_sartre_solution *solution, const float *score) {
    static const int by_preference[PD_KINDS] = {PD_CALL, PD_RAISE, PD_FOLD};
    int best = -1;
    for (int i = 0; i < PD_KINDS; i++) {
        int kind = by_preference[i];
        if (solution->triple[kind] > 0 && (best < 0 || score[kind] > score[best])) best = kind;
    }
    return best < 0 ? PD_CALL : best;
}

/* A similar case may have taken an action that is illegal here. Its votes then go to the call, and so does its outcome
   if no case called. */
static void make_legal(pd_sartre_solution *solution, const pd_betting *betting) {
    float *triple = solution->triple, *outcome = solution->outcome;
    bool illegal_fold = triple[PD_FOLD] > 0 && !pd_can_fold(betting), illegal_raise = triple[PD_RAISE] > 0 && !pd_can_raise(betting);
    if (!(triple[PD_CALL] > 0) && (illegal_fold || illegal_raise)) outcome[PD_CALL] = outcome[illegal_fold ? PD_FOLD : PD_RAISE];
    pd_kind_weights votes = {triple[PD_FOLD], triple[PD_CALL], triple[PD_RAISE]};
    votes = pd_move_illegal_to_call(votes, illegal_fold, illegal_raise);
    triple[PD_FOLD] = (float)votes.fold, triple[PD_CALL] = (float)votes.call, triple[PD_RAISE] = (float)votes.raise;
}

static uint16_t to_fixed_point(float probability) { return (uint16_t)(probability * PD_SARTRE_CERTAIN + 0.5f); }

static void add_size(pd_decision *raises, const pd_betting *betting, int size, double weight) {
    if (!(weight > 0) || !pd_can_raise(betting)) return;
    int32_t to = size == PD_SARTRE_SIZES ? pd_most_raise(betting) : pd_pot_raise(betting, pd_sartre_pot_fraction(size));
    pd_add_raise(raises, to, to, weight);
}

pd_sartre_cdf pd_sartre_decide(const pd_sartre *sartre, const pd_betting *betting, const pd_sartre_betting *history,
                               pd_sartre_cards cards, pd_decision *raises) {
    pd_sartre_point point = pd_sartre_point_of(history, cards);
    const pd_sartre_index *index = &sartre->rounds[history->round];
    double size_votes[PD_SARTRE_SIZES + 1];
    pd_sartre_solution solution = pd_sartre_solve(index, &point, pd_sartre_key_of(history, cards), index->first_raises ? size_votes : NULL);
    make_legal(&solution, betting);
    bool mixes = sartre->reuse == PD_REUSE_PROBABILISTIC;
    for (int size = 0; raises && index->first_raises && size <= PD_SARTRE_SIZES; size++)
        add_size(raises, betting, size, mixes ? size_votes[size] : size == solution.size);
    if (mixes && solution.similarity > 0) {
        float fold = solution.triple[PD_FOLD];
        return (pd_sartre_cdf){to_fixed_point(fold), to_fixed_point(fold + solution.triple[PD_CALL])};
    }
    int best = best_action(&solution, sartre->reuse == PD_REUSE_BEST_OUTCOME ? solution.outcome : solution.triple);
    return (pd_sartre_cdf){to_fixed_point(best == PD_FOLD), to_fixed_point(best != PD_RAISE)};
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    const pd_betting *betting = view->betting;
    pd_sartre_betting history;
    pd_sartre_read_betting(betting, &history);
    pd_sartre_cards cards = pd_sartre_read_cards(&betting->game, pd_view_hole(view), pd_view_board(view));
    pd_sartre_cdf cdf = pd_sartre_decide(self, betting, &history, cards, decision);
    decision->weight[PD_FOLD] = cdf.call_from;
    decision->weight[PD_CALL] = cdf.raise_from - cdf.call_from;
    decision->weight[PD_RAISE] = PD_SARTRE_CERTAIN - cdf.raise_from;
    return true;
}

pd_policy pd_sartre_policy(pd_sartre *sartre) {
    return (pd_policy){.self = sartre, .decide = decide, .classes = &pd_sartre_classes};
}
