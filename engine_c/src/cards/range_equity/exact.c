/* Sorts the holdings on each runout, then sweeps from the weakest up. The opponent's weight that a holding beats is the
 * weight passed so far, less that of the holdings which contain either of its cards. So a runout costs O(n), not O(n^2). */
#include "cards/cardsets.h"
#include "cards/evaluator.h"
#include "cards/range_equity.h"

enum { DIGIT_BITS = 8, DIGITS = 4, PLACE_BITS = 16, PLACE_MASK = (1 << PLACE_BITS) - 1 };

typedef struct {
    pd_cardset cards;
    double weight[2];
    uint16_t index;
    uint8_t high, low;
} weighted_holding;

/* Each player's weight over some holdings: in all, and of those that contain each card. */
typedef struct {
    double total[2], with_card[PD_DECK][2];
} weight_sums;

static void add_holding(weight_sums *sums, const weighted_holding *holding) {
    for (int player = 0; player < 2; player++) {
        sums->total[player] += holding->weight[player];
        sums->with_card[holding->high][player] += holding->weight[player];
        sums->with_card[holding->low][player] += holding->weight[player];
    }
}

/* The weight that shares no card with `holding`. If that is itself in the sums, the caller must add its weight back. */
static double unblocked(const weight_sums *sums, const weighted_holding *holding, int player) {
    return sums->total[player] - sums->with_card[holding->high][player] - sums->with_card[holding->low][player];
}

static uint8_t digit_of(uint64_t entry, int digit) { return (uint8_t)(entry >> (PLACE_BITS + digit * DIGIT_BITS)); }

/* Radix sort of entries that hold a hand's value above its place. */
static void sort_by_value(uint64_t *entries, int count) {
    uint64_t spare[PD_HOLDINGS], *from = entries, *to = spare;
    uint16_t start[DIGITS][1 << DIGIT_BITS] = {{0}};
    for (int i = 0; i < count; i++)
        for (int digit = 0; digit < DIGITS; digit++) start[digit][digit_of(from[i], digit)]++;
    for (int digit = 0; digit < DIGITS; digit++) {
        for (int value = 0, before = 0; value < 1 << DIGIT_BITS; value++) {
            int here = start[digit][value];
            start[digit][value] = (uint16_t)before;
            before += here;
        }
        for (int i = 0; i < count; i++) to[start[digit][digit_of(from[i], digit)]++] = from[i];
        uint64_t *sorted = to;
        to = from, from = sorted;
    }
    _Static_assert(DIGITS % 2 == 0, "the last pass must write into `entries`");
}

static void sweep(const weighted_holding *holdings, const uint64_t *sorted, int count, double *won, double *reach) {
    weight_sums sums = {0};
    double weaker[PD_HOLDINGS][2];
    for (int first = 0, end; first < count; first = end) {
        for (end = first; end < count && sorted[end] >> PLACE_BITS == sorted[first] >> PLACE_BITS; end++)
            for (int player = 0; player < 2; player++)
                weaker[end][player] = unblocked(&sums, &holdings[sorted[end] & PLACE_MASK], player);
        for (int i = first; i < end; i++) add_holding(&sums, &holdings[sorted[i] & PLACE_MASK]);
        for (int i = first; i < end; i++) {
            const weighted_holding *holding = &holdings[sorted[i] & PLACE_MASK];
            for (int player = 0, other = 1; player < 2; player++, other--) {
                double no_stronger = unblocked(&sums, holding, other) + holding->weight[other];
                double beaten = (weaker[i][other] + no_stronger) / 2;
                won[player * PD_HOLDINGS + holding->index] += holding->weight[player] * beaten;
            }
        }
    }
    for (int i = 0; i < count; i++) {
        const weighted_holding *holding = &holdings[sorted[i] & PLACE_MASK];
        for (int player = 0, other = 1; player < 2; player++, other--)
            reach[player * PD_HOLDINGS + holding->index] +=
                holding->weight[player] * (unblocked(&sums, holding, other) + holding->weight[other]);
    }
}

/* A first player who has one holding needs no sorting. This is a bot's usual question, and five times as quick. */
static void compare_with_one(const weighted_holding *holdings, const weighted_holding *only, pd_cardset board,
                             const uint64_t *places, const uint32_t *values, int count, double *won, double *reach) {
    uint32_t value = pd_evaluate(only->cards | board);
    double lost = 0, total = 0;
    for (int i = 0; i < count; i++) {
        const weighted_holding *other = &holdings[places[i]];
        double weight = only->weight[0] * other->weight[1];
        double share = weight * ((values[i] > value) + (values[i] >= value)) / 2;
        won[PD_HOLDINGS + other->index] += share, lost += share;
        reach[PD_HOLDINGS + other->index] += weight, total += weight;
    }
    won[only->index] += total - lost;
    reach[only->index] += total;
}

static void play_runout(const weighted_holding *holdings, int count, const weighted_holding *only, pd_cardset board,
                        double *won, double *reach) {
    if (only && only->cards & board) return;
    pd_cardset hands[PD_HOLDINGS] = {0}, blocked = board | (only ? only->cards : 0);
    uint64_t entries[PD_HOLDINGS];
    uint32_t values[PD_HOLDINGS];
    int live = 0;
    for (int place = 0; place < count; place++) {
        hands[live] = holdings[place].cards | board;
        entries[live] = (uint64_t)place;
        live += !(holdings[place].cards & blocked);
    }
    pd_evaluate_sets(hands, (size_t)live, values);
    if (only) {
        compare_with_one(holdings, only, board, entries, values, live, won, reach);
        return;
    }
    for (int i = 0; i < live; i++) entries[i] |= (uint64_t)values[i] << PLACE_BITS;
    sort_by_value(entries, live);
    sweep(holdings, entries, live, won, reach);
}

void pd_range_equity_exact(const pd_range_showdown *showdown, double *won, double *reach) {
    weighted_holding holdings[PD_HOLDINGS];
    int count = 0, first_players = 0, last_of_first = 0;
    for (uint8_t high = 1; high < PD_DECK; high++)
        for (uint8_t low = 0; low < high; low++) {
            uint16_t index = (uint16_t)pd_holding_index(high, low);
            double first = showdown->weights[index], second = showdown->weights[PD_HOLDINGS + index];
            if (first > 0) first_players++, last_of_first = count;
            pd_cardset cards = pd_card_bit(high) | pd_card_bit(low);
            if (first > 0 || second > 0) holdings[count++] = (weighted_holding){cards, {first, second}, index, high, low};
        }
    const weighted_holding *only = first_players == 1 ? &holdings[last_of_first] : NULL;
    pd_cardset runout = pd_first_subset(showdown->unseen, showdown->cards_to_come);
    do play_runout(holdings, count, only, showdown->board | runout, won, reach);
    while (pd_next_subset(showdown->unseen, &runout));
}
