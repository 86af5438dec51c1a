/* Turns what the cases say into a decision. */
#include "strategies/sartre.h"

/* Of the actions that some case took, the one with the highest score. A tie goes to the call, and then to the raise. */
static int best_action(const pd_sartre_advice *advice, const float *score) {
    static const int by_preference[PD_KINDS] = {PD_CALL, PD_RAISE, PD_FOLD};
    int best = -1;
    for (int i = 0; i < PD_KINDS; i++) {
        int kind = by_preference[i];
        if (advice->triple[kind] > 0 && (best < 0 || score[kind] > score[best])) best = kind;
    }
    return best < 0 ? PD_CALL : best;
}

/* A similar case may have had a choice that is not open here, and then counts as a call. */
static void make_a_call(pd_sartre_advice *advice, int kind) {
    float *triple = advice->triple, *outcome = advice->outcome;
    if (!(triple[kind] > 0)) return;
    if (!(triple[PD_CALL] > 0)) outcome[PD_CALL] = outcome[kind];
    triple[PD_CALL] += triple[kind];
    triple[kind] = 0;
}

static uint16_t in_parts(float chance) { return (uint16_t)(chance * PD_SARTRE_CERTAIN + 0.5f); }

pd_sartre_play pd_sartre_work_out(const pd_sartre *sartre, const pd_betting *betting, const pd_sartre_line *line,
                                  pd_sartre_cards cards) {
    pd_sartre_point point = pd_sartre_point_of(line, cards);
    uint64_t key = pd_sartre_key_of(line, cards);
    pd_sartre_advice advice;
    pd_sartre_advise(&sartre->rounds[line->round], &point, &key, 1, &advice);
    if (!pd_can_fold(betting)) make_a_call(&advice, PD_FOLD);
    if (!pd_can_raise(betting)) make_a_call(&advice, PD_RAISE);
    if (sartre->reuse == PD_REUSE_PROBABILISTIC && advice.similarity > 0) {
        float fold = advice.triple[PD_FOLD];
        return (pd_sartre_play){in_parts(fold), in_parts(fold + advice.triple[PD_CALL])};
    }
    int best = best_action(&advice, sartre->reuse == PD_REUSE_BEST_OUTCOME ? advice.outcome : advice.triple);
    return (pd_sartre_play){in_parts(best == PD_FOLD), in_parts(best != PD_RAISE)};
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    const pd_betting *betting = view->betting;
    pd_sartre_line line;
    pd_sartre_read_line(betting, &line);
    pd_sartre_cards cards = pd_sartre_read_cards(&betting->game, pd_view_hole(view), pd_view_board(view));
    pd_sartre_play play = pd_sartre_work_out(self, betting, &line, cards);
    decision->weight[PD_FOLD] = play.call_from;
    decision->weight[PD_CALL] = play.raise_from - play.call_from;
    decision->weight[PD_RAISE] = PD_SARTRE_CERTAIN - play.raise_from;
    return true;
}

pd_policy pd_sartre_policy(pd_sartre *sartre) {
    return (pd_policy){.self = sartre, .decide = decide, .classes = &pd_sartre_classes};
}
