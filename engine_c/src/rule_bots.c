#include "rule_bots.h"

static bool fold(void *self, const pd_view *view, pd_decision *decision) {
    (void)self;
    return pd_choose_kind(decision, view, PD_FOLD);
}

static bool call(void *self, const pd_view *view, pd_decision *decision) {
    (void)self;
    return pd_choose_kind(decision, view, PD_CALL);
}

static bool raise_the_least(void *self, const pd_view *view, pd_decision *decision) {
    (void)self, (void)view;
    decision->weight[PD_RAISE] = 1;
    return true;
}

static bool any_legal_kind(void *self, const pd_view *view, pd_decision *decision) {
    (void)self;
    const pd_betting *betting = view->betting;
    *decision = (pd_decision){
        {pd_can_fold(betting), 1, pd_can_raise(betting)}, pd_least_raise(betting), pd_most_raise(betting)};
    return true;
}

int pd_threshold_action(pd_thresholds thresholds, double strength) {
    return strength >= thresholds.beta ? PD_RAISE : strength >= thresholds.alpha ? PD_CALL : PD_FOLD;
}

static bool by_thresholds(void *self, const pd_view *view, pd_decision *decision) {
    return pd_choose_kind(decision, view, pd_threshold_action(*(pd_thresholds *)self, pd_view_strength(view)));
}

static bool is_top_ten_hand(const uint8_t *hole) {
    enum { SEVEN = 5, QUEEN = 10, ACE = 12 };
    int first = pd_rank_of(hole[0]), second = pd_rank_of(hole[1]);
    int high = first > second ? first : second, low = first + second - high;
    return high == low ? low >= SEVEN : high == ACE && low >= QUEEN;
}

static bool top_ten_hands(void *self, const pd_view *view, pd_decision *decision) {
    (void)self;
    if (view->betting->round == 0)
        return pd_choose_kind(decision, view, is_top_ten_hand(view->cards.hole[view->position]) ? PD_RAISE : PD_FOLD);
    /* Designed here: bet about top pair or better, and call while ahead of half the hands. */
    const pd_thresholds after_the_flop = {.alpha = 0.5, .beta = 0.85};
    return pd_choose_kind(decision, view, pd_threshold_action(after_the_flop, pd_view_strength(view)));
}

pd_policy pd_always_fold(void) { return (pd_policy){.decide = fold}; }
pd_policy pd_always_call(void) { return (pd_policy){.decide = call}; }
pd_policy pd_always_raise(void) { return (pd_policy){.decide = raise_the_least}; }
pd_policy pd_uniform_random(void) { return (pd_policy){.decide = any_legal_kind}; }
pd_policy pd_baker(pd_thresholds *thresholds) { return (pd_policy){.self = thresholds, .decide = by_thresholds}; }
pd_policy pd_hellmuth(void) { return (pd_policy){.decide = top_ten_hands}; }
