#include "strategies/cepheus.h"

/* The table's index for this betting sequence, or -1 if it has none. */
static int betting_number(const pd_betting *betting) {
    int limped = betting->move_count && betting->moves[0].kind == PD_CALL, number = 2 * betting->raises + limped;
    return betting->round == 0 && number < PD_PREFLOP_BETTINGS ? number : -1;
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    const pd_preflop_table *table = self;
    const uint8_t *hole = view->cards.hole[view->position];
    int number = betting_number(view->betting);
    if (number < 0 || hole[0] >= PD_DECK || hole[1] >= PD_DECK)
        return table->postflop.decide(table->postflop.self, view, decision);
    for (int kind = 0; kind < PD_KINDS; kind++)
        decision->weight[kind] = table->probabilities[number][pd_hand_class(hole[0], hole[1])][kind];
    return true;
}

static void classify(void *self, const pd_range *range, uint64_t *keys) {
    const pd_policy *postflop = &((const pd_preflop_table *)self)->postflop;
    if (range->round) postflop->classes->classify(postflop->self, range, keys);
    else
        for (int i = 0; i < range->count; i++)
            keys[i] = (uint64_t)pd_hand_class(range->holes[i][0], range->holes[i][1]);
}

static bool decide_classes(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    const pd_preflop_table *table = self;
    if (betting->round) return table->postflop.classes->decide(table->postflop.self, betting, keys, count, weights);
    int number = betting_number(betting);
    for (int kind = 0; kind < PD_KINDS && number >= 0; kind++)
        for (size_t i = 0; i < count; i++) *weights++ = (float)table->probabilities[number][keys[i]][kind];
    return true;
}

static const pd_classes CLASSES = {classify, decide_classes};

pd_policy pd_preflop_table_policy(pd_preflop_table *table) {
    return (pd_policy){.self = table, .decide = decide, .classes = &CLASSES};
}
