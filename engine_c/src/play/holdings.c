#include "play/holdings.h"

#include <stdlib.h>
#include <string.h>

#include "cards/evaluator.h"
#include "play/range_query.h"
#include "random.h"

enum { VALUE_SHIFT = 32, NUMBER_SHIFT = 16, CARD_SHIFT = 8 };

/* A radix sort by the value, in the high half of each item. Returns whichever array ends up with the result. */
static uint64_t *sort_by_value(uint64_t *items, uint64_t *spare, int count) {
    enum { PASSES = 3, BITS = 10, DIGITS = 1 << BITS };
    uint16_t starts[PASSES][DIGITS] = {{0}}, before[PASSES] = {0};
    for (int i = 0; i < count; i++)
        for (int pass = 0; pass < PASSES; pass++) starts[pass][(items[i] >> (VALUE_SHIFT + BITS * pass)) % DIGITS]++;
    for (int digit = 0; digit < DIGITS; digit++) {
        for (int pass = 0; pass < PASSES; pass++) {
            uint16_t here = starts[pass][digit];
            starts[pass][digit] = before[pass];
            before[pass] += here;
        }
    }
    for (int pass = 0; pass < PASSES; pass++) {
        uint64_t *from = items;
        for (int i = 0; i < count; i++) spare[starts[pass][(from[i] >> (VALUE_SHIFT + BITS * pass)) % DIGITS]++] = from[i];
        items = spare, spare = from;
    }
    return items;
}

/* Counts the holdings below each one, and then those no higher, leaving out the ones that share a card with it. */
static void measure_strength(pd_ranking *ranking, int unseen) {
    int count = ranking->range.count, opponents = (unseen - 2) * (unseen - 3) / 2, with_card[PD_DECK] = {0};
    int halves[PD_HOLDINGS];
    uint8_t(*holes)[2] = ranking->holes;
    for (int first = 0, end; first < count; first = end) {
        for (end = first; end < count && ranking->value[end] == ranking->value[first]; end++)
            halves[end] = first - with_card[holes[end][0]] - with_card[holes[end][1]];
        for (int i = first; i < end; i++) with_card[holes[i][0]]++, with_card[holes[i][1]]++;
        for (int i = first; i < end; i++) halves[i] += end + 1 - with_card[holes[i][0]] - with_card[holes[i][1]];
    }
    for (int i = 0; i < count; i++) ranking->strength[i] = opponents ? halves[i] / (2.0 * opponents) : 1;
}

void pd_rank_range(pd_ranking *ranking, const pd_game *game, int round, const uint8_t *board) {
    int board_size = pd_board_size(game, round), unseen = 0, count = 0, place[PD_DECK];
    pd_cardset shown = pd_cardset_of(board, board_size), bit[PD_DECK], hands[PD_HOLDINGS];
    uint64_t card[PD_DECK], items[PD_HOLDINGS], spare[PD_HOLDINGS];
    for (int at = 0; at < pd_deck_size(game); at++) {
        place[unseen] = at, card[unseen] = pd_deck_card(game, at), bit[unseen] = pd_card_bit((int)card[unseen]);
        unseen += !(bit[unseen] & shown);
    }
    for (int high = 1; high < unseen; high++) {
        for (int low = 0; low < high; low++, count++) {
            uint64_t number = (uint64_t)(place[high] * (place[high] - 1) / 2 + place[low]);
            hands[count] = shown | bit[high] | bit[low];
            items[count] = number << NUMBER_SHIFT | card[high] << CARD_SHIFT | card[low];
        }
    }
    ranking->range = (pd_range){game, round, count, {0}, (const uint8_t(*)[2])ranking->holes, ranking->strength};
    if (!count) return;
    memcpy(ranking->range.board, board, (size_t)board_size);
    pd_evaluate_sets(hands, (size_t)count, ranking->value);
    for (int i = 0; i < count; i++) items[i] |= (uint64_t)ranking->value[i] << VALUE_SHIFT;
    const uint64_t *sorted = sort_by_value(items, spare, count);
    for (int i = 0; i < count; i++) {
        ranking->value[i] = (uint32_t)(sorted[i] >> VALUE_SHIFT);
        ranking->number[i] = (uint16_t)(sorted[i] >> NUMBER_SHIFT);
        ranking->holes[i][0] = (uint8_t)(sorted[i] >> CARD_SHIFT);
        ranking->holes[i][1] = (uint8_t)sorted[i];
    }
    measure_strength(ranking, unseen);
}

void pd_classify_by_cards(void *self, const pd_range *range, uint64_t *keys) {
    (void)self;
    uint64_t board = 0;
    for (int card = pd_board_size(range->game, range->round); card--;) board = board << PD_BITS_A_CARD | range->board[card];
    for (int i = 0; i < range->count; i++)
        keys[i] = (board << PD_BITS_A_CARD | range->holes[i][1]) << PD_BITS_A_CARD | range->holes[i][0];
}

bool pd_decide_by_cards(const pd_policy *policy, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    for (size_t bucket = 0; bucket < count; bucket++) {
        uint8_t cards[2 + PD_MAX_BOARD];
        double probabilities[PD_KINDS];
        for (size_t i = 0; i < sizeof cards; i++) cards[i] = (keys[bucket] >> PD_BITS_A_CARD * i) % (1 << PD_BITS_A_CARD);
        if (!pd_decide_rows(policy, betting, cards, 1, probabilities)) return false;
        for (size_t kind = 0; kind < PD_KINDS; kind++) weights[kind * count + bucket] = (float)probabilities[kind];
    }
    return true;
}

bool pd_open_keys(pd_key_table *buckets, size_t most) {
    size_t slots = 2;
    while (slots < 2 * most) slots *= 2;
    *buckets = (pd_key_table){malloc(most * sizeof(uint64_t)), calloc(slots, sizeof(uint32_t)), (uint32_t)slots - 1, 0};
    return buckets->keys && buckets->slots;
}

void pd_close_keys(pd_key_table *buckets) { free(buckets->keys), free(buckets->slots); }

static uint32_t *slot_of(const pd_key_table *buckets, uint64_t key) {
    uint32_t slot = (uint32_t)pd_scramble(key) & buckets->mask;
    while (buckets->slots[slot] && buckets->keys[buckets->slots[slot] - 1] != key) slot = (slot + 1) & buckets->mask;
    return &buckets->slots[slot];
}

uint32_t pd_number_key(pd_key_table *buckets, uint64_t key) {
    uint32_t *slot = slot_of(buckets, key);
    if (!*slot) buckets->keys[buckets->count] = key, *slot = ++buckets->count;
    return *slot - 1;
}

/* Newest first, so that the way to each key is still as it was when the key came. */
void pd_clear_keys(pd_key_table *buckets) {
    while (buckets->count) *slot_of(buckets, buckets->keys[--buckets->count]) = 0;
}

void pd_find_buckets(const pd_policy *policy, const pd_range *range, pd_key_table *buckets, uint32_t *bucket) {
    uint64_t keys[PD_HOLDINGS];
    (policy->classes ? policy->classes->classify : pd_classify_by_cards)(policy->self, range, keys);
    for (int i = 0; i < range->count; i++) bucket[i] = i && keys[i] == keys[i - 1] ? bucket[i - 1] : pd_number_key(buckets, keys[i]);
}

unsigned pd_decide_buckets(const pd_policy *policy, const pd_betting *betting, const pd_key_table *buckets, float *probabilities) {
    size_t count = buckets->count;
    memset(probabilities, 0, PD_KINDS * count * sizeof *probabilities);
    if (policy->classes ? !policy->classes->decide(policy->self, betting, buckets->keys, count, probabilities)
                        : !pd_decide_by_cards(policy, betting, buckets->keys, count, probabilities))
        return 0;
    float *restrict fold = probabilities, *restrict call = probabilities + count, *restrict raise = probabilities + 2 * count;
    bool illegal_fold = !pd_can_fold(betting), illegal_raise = !pd_can_raise(betting);
    for (size_t i = 0; (illegal_fold || illegal_raise) && i < count; i++) {
        pd_kind_weights of = pd_move_illegal_to_call((pd_kind_weights){fold[i], call[i], raise[i]}, illegal_fold, illegal_raise);
        fold[i] = (float)of.fold, call[i] = (float)of.call, raise[i] = (float)of.raise;
    }
    int folds = 0, calls = 0, raises = 0;
    for (size_t i = 0; i < count; i++) { /* a bucket with no weight at all calls */
        float total = fold[i] + call[i] + raise[i], no_weight = (float)(total == 0), unit = 1 / (total + no_weight);
        call[i] = unit * (call[i] + no_weight);
        fold[i] *= unit;
        raise[i] *= unit;
        folds |= fold[i] != 0, calls |= call[i] != 0, raises |= raise[i] != 0;
    }
    return (unsigned)(folds << PD_FOLD | calls << PD_CALL | raises << PD_RAISE);
}
