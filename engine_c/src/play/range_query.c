#include "play/range_query.h"

#include <string.h>

/* The actor's view, with no cards yet. */
static pd_view blank_view(const pd_betting *betting) {
    pd_view view = {.betting = betting, .position = betting->actor};
    view.board_size = (uint8_t)pd_board_size(&betting->game, betting->round);
    pd_clear_deal(&view.cards);
    return view;
}

static bool decide_row(const pd_policy *policy, pd_view *view, const uint8_t *cards, size_t row, pd_decision *decision) {
    size_t hole_size = view->betting->game.hole_cards;
    cards += row * (hole_size + view->board_size);
    memcpy(view->cards.hole[view->position], cards, hole_size);
    memcpy(view->cards.board, cards + hole_size, view->board_size);
    return pd_decide(policy, view, decision);
}

static void write_probabilities(const pd_decision *decision, const pd_betting *betting, const pd_action *actions,
                                size_t action_count, double *row) {
    for (size_t i = 0; i < action_count; i++) row[i] = pd_action_probability(decision, betting, actions[i]);
}

bool pd_decide_rows(const pd_policy *policy, const pd_betting *betting, const uint8_t *cards, size_t count,
                    double *probabilities) {
    pd_view view = blank_view(betting);
    for (size_t row = 0; row < count; row++) {
        pd_decision decision;
        if (!decide_row(policy, &view, cards, row, &decision)) return false;
        memcpy(probabilities + PD_KINDS * row, decision.weight, sizeof decision.weight);
    }
    return true;
}

bool pd_decide_action_rows(const pd_policy *policy, const pd_betting *betting, const uint8_t *cards, size_t count,
                           const pd_action *actions, size_t action_count, double *probabilities) {
    if (policy->decide_rows) return policy->decide_rows(policy->self, betting, cards, count, actions, action_count, probabilities);
    pd_view view = blank_view(betting);
    for (size_t row = 0; row < count; row++) {
        pd_decision decision;
        if (!decide_row(policy, &view, cards, row, &decision)) return false;
        write_probabilities(&decision, betting, actions, action_count, probabilities + row * action_count);
    }
    return true;
}

/* Merges the span's totals into a sorted set. Returns false if the set has no room for them. */
static bool add_totals(pd_raise_span span, int32_t *totals, size_t room, size_t *count) {
    size_t place = 0;
    for (int64_t total = span.least; total <= span.most; total++) {
        while (place < *count && totals[place] < total) place++;
        if (place < *count && totals[place] == total) continue;
        if (*count == room) return false;
        memmove(totals + place + 1, totals + place, ((*count)++ - place) * sizeof *totals);
        totals[place] = (int32_t)total;
    }
    return true;
}

bool pd_list_raises(const pd_policy *policy, const pd_betting *betting, const uint8_t *cards, size_t count,
                    int32_t *totals, size_t room, size_t *total_count) {
    pd_view view = blank_view(betting);
    *total_count = 0;
    for (size_t row = 0; row < count && *total_count <= room; row++) {
        pd_decision decision;
        if (!decide_row(policy, &view, cards, row, &decision)) return false;
        for (int span = 0; span < decision.span_count && *total_count <= room; span++)
            if (!add_totals(decision.spans[span], totals, room, total_count)) *total_count = room + 1;
    }
    return true;
}

void pd_group_holdings(pd_holding_groups *groups, const pd_policy *policy, const pd_range *range) {
    enum { SLOTS = 4096 }; /* a power of two, over twice PD_HOLDINGS */
    groups->range = range;
    if (policy->classes && !policy->decide_rows) {
        uint64_t keys[PD_HOLDINGS];
        uint32_t slots[SLOTS] = {0};
        pd_key_table table = {keys, slots, SLOTS - 1, 0};
        pd_find_buckets(policy, range, &table, groups->group);
        groups->count = (int32_t)table.count;
    } else {
        groups->count = range->count;
        for (int i = 0; i < range->count; i++) groups->group[i] = (uint32_t)i;
    }
    for (int i = range->count; i--;) groups->example[groups->group[i]] = (uint16_t)i;
}

static bool decide_range_as_rows(const pd_policy *policy, const pd_betting *betting, const pd_range *range,
                                 const pd_action *actions, size_t action_count, double *probabilities) {
    uint8_t cards[PD_HOLDINGS * (2 + PD_MAX_BOARD)], *row = cards;
    size_t board_size = (size_t)pd_board_size(range->game, range->round);
    for (int i = 0; i < range->count; i++, row += 2 + board_size) {
        memcpy(row, range->holes[i], 2);
        memcpy(row + 2, range->board, board_size);
    }
    return policy->decide_rows(policy->self, betting, cards, (size_t)range->count, actions, action_count, probabilities);
}

bool pd_decide_range(const pd_policy *policy, const pd_betting *betting, const pd_holding_groups *groups,
                     const pd_action *actions, size_t action_count, double *probabilities) {
    const pd_range *range = groups->range;
    if (policy->decide_rows) return decide_range_as_rows(policy, betting, range, actions, action_count, probabilities);
    pd_view view = blank_view(betting);
    memcpy(view.cards.board, range->board, view.board_size);
    for (size_t holding = 0; holding < (size_t)range->count; holding++) {
        /* A group's example is its first holding, so the example's row is written before any other needs it. */
        size_t example = groups->example[groups->group[holding]];
        double *row = probabilities + holding * action_count;
        if (example < holding) {
            for (size_t i = 0; i < action_count; i++) row[i] = probabilities[example * action_count + i];
            continue;
        }
        pd_decision decision;
        memcpy(view.cards.hole[view.position], range->holes[holding], 2);
        view.strength = &range->strength[holding];
        if (!pd_decide(policy, &view, &decision)) return false;
        write_probabilities(&decision, betting, actions, action_count, row);
    }
    return true;
}
