#include "strategies/rule_based.h"

static bool fold(void *self, const pd_view *view, pd_decision *decision) {
    (void)self;
    return pd_choose_kind(decision, view, PD_FOLD);
}

static bool call(void *self, const pd_view *view, pd_decision *decision) {
    (void)self;
    return pd_choose_kind(decision, view, PD_CALL);
}

static bool min_raise(void *self, const pd_view *view, pd_decision *decision) {
    (void)self, (void)view;
    decision->weight[PD_RAISE] = 1;
    return true;
}

static bool any_legal_kind(void *self, const pd_view *view, pd_decision *decision) {
    (void)self;
    const pd_betting *betting = view->betting;
    decision->weight[PD_FOLD] = pd_can_fold(betting);
    decision->weight[PD_CALL] = 1;
    return pd_add_raise(decision, pd_least_raise(betting), pd_most_raise(betting), pd_can_raise(betting));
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

/* Designed here: bet with roughly top pair or better, and call while ahead of half of the opposing holdings. */
static const pd_thresholds AFTER_THE_FLOP = {.alpha = 0.5, .beta = 0.85};

static bool top_ten_hands(void *self, const pd_view *view, pd_decision *decision) {
    (void)self;
    if (view->betting->round == 0)
        return pd_choose_kind(decision, view, is_top_ten_hand(view->cards.hole[view->position]) ? PD_RAISE : PD_FOLD);
    return pd_choose_kind(decision, view, pd_threshold_action(AFTER_THE_FLOP, pd_view_strength(view)));
}

/* When deciding for a whole range, a holding's class key is a bit set of the actions among which it picks uniformly. */
static bool decide_kinds(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    (void)self;
    const bool legal[PD_KINDS] = {pd_can_fold(betting), true, pd_can_raise(betting)};
    for (int kind = 0; kind < PD_KINDS; kind++)
        for (size_t i = 0; i < count; i++) *weights++ = legal[kind] && keys[i] >> kind & 1;
    return true;
}

static void classify_as_one(void *self, const pd_range *range, uint64_t *keys) {
    for (int i = 0; i < range->count; i++) keys[i] = *(const uint64_t *)self;
}

static void classify_by_thresholds(void *self, const pd_range *range, uint64_t *keys) {
    for (int i = 0; i < range->count; i++)
        keys[i] = 1u << pd_threshold_action(*(pd_thresholds *)self, range->strength[i]);
}

static void classify_top_ten(void *self, const pd_range *range, uint64_t *keys) {
    (void)self;
    if (range->round) classify_by_thresholds((void *)&AFTER_THE_FLOP, range, keys);
    else for (int i = 0; i < range->count; i++) keys[i] = 1u << (is_top_ten_hand(range->holes[i]) ? PD_RAISE : PD_FOLD);
}

static const pd_classes ONE_CLASS = {classify_as_one, decide_kinds},
                        BY_THRESHOLDS = {classify_by_thresholds, decide_kinds},
                        TOP_TEN = {classify_top_ten, decide_kinds};
static const uint64_t ONLY[PD_KINDS] = {1 << PD_FOLD, 1 << PD_CALL, 1 << PD_RAISE}, ANY = (1 << PD_KINDS) - 1;

static pd_policy fixed_policy(void *self, bool (*decide)(void *, const pd_view *, pd_decision *),
                              const pd_classes *classes) {
    return (pd_policy){.self = self, .decide = decide, .classes = classes};
}

pd_policy pd_always_fold(void) { return fixed_policy((void *)&ONLY[PD_FOLD], fold, &ONE_CLASS); }
pd_policy pd_always_call(void) { return fixed_policy((void *)&ONLY[PD_CALL], call, &ONE_CLASS); }
pd_policy pd_always_raise(void) { return fixed_policy((void *)&ONLY[PD_RAISE], min_raise, &ONE_CLASS); }
pd_policy pd_uniform_random(void) { return fixed_policy((void *)&ANY, any_legal_kind, &ONE_CLASS); }
pd_policy pd_baker(pd_thresholds *thresholds) { return fixed_policy(thresholds, by_thresholds, &BY_THRESHOLDS); }
pd_policy pd_hellmuth(void) { return fixed_policy(NULL, top_ten_hands, &TOP_TEN); }

static bool author_raises_with(const uint8_t *hole, int round, double strength) {
    enum { QUEEN = 10, KING = 11 };
    if (round) return strength >= AFTER_THE_FLOP.beta;
    return is_top_ten_hand(hole) || (1 << pd_rank_of(hole[0]) | 1 << pd_rank_of(hole[1])) == (1 << KING | 1 << QUEEN);
}

static int author_action(const pd_betting *betting, bool good_hand) {
    enum { MAX_POT_IN_BIG_BLINDS = 50 };
    return good_hand && pd_pot(betting) < MAX_POT_IN_BIG_BLINDS * (int64_t)betting->big_blind ? PD_RAISE : PD_CALL;
}

static bool by_author_rules(void *self, const pd_view *view, pd_decision *decision) {
    (void)self;
    int round = view->betting->round;
    bool good_hand = author_raises_with(view->cards.hole[view->position], round, round ? pd_view_strength(view) : 0);
    return pd_choose_kind(decision, view, author_action(view->betting, good_hand));
}

static void classify_author(void *self, const pd_range *range, uint64_t *keys) {
    (void)self;
    for (int i = 0; i < range->count; i++)
        keys[i] = author_raises_with(range->holes[i], range->round, range->strength[i]);
}

static bool decide_author_classes(void *self, const pd_betting *betting, const uint64_t *keys, size_t count,
                                  float *weights) {
    (void)self;
    for (size_t i = 0; i < count; i++) weights[(size_t)author_action(betting, keys[i]) * count + i] = 1;
    return true;
}

static const pd_classes AUTHOR_RULES = {classify_author, decide_author_classes};

pd_policy pd_author_hellmuth(void) { return fixed_policy(NULL, by_author_rules, &AUTHOR_RULES); }
