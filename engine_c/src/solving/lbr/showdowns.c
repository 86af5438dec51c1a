#include "solving/lbr/showdowns.h"

#include "cards/evaluator/paths.h"

/* In place of a value where cards clash with the board. A blocked holding is above every hand, and a blocked hand is
   below every holding, so neither adds to the pots won. */
enum { BLOCKED_HOLDING = INT32_MAX, BLOCKED_HAND = -1 };

#define KERNEL static inline __attribute__((always_inline))

bool pd_open_showdowns(pd_showdown_counts *counts, const pd_lbr_cards *cards, pd_scratch *scratch) {
    size_t holdings = (size_t)cards->holdings, pairs = (size_t)cards->hands * holdings;
    *counts = (pd_showdown_counts){.cards = cards};
    counts->sets = pd_take_scratch(scratch, holdings, sizeof *counts->sets);
    counts->values = pd_take_scratch(scratch, PD_BOARDS_AT_ONCE * holdings, sizeof *counts->values);
    counts->possible = pd_take_scratch(scratch, holdings, sizeof *counts->possible);
    counts->missed = pd_take_scratch(scratch, pairs, sizeof *counts->missed);
    counts->half_pots = pd_take_scratch(scratch, pairs, sizeof *counts->half_pots);
    return !scratch->exhausted;
}

KERNEL void rank_holdings(const pd_showdown_counts *counts, pd_cardset board, uint32_t *restrict values) {
    const pd_cardset *restrict holes = counts->cards->sets;
    pd_cardset *restrict sets = counts->sets;
    int32_t *restrict possible = counts->possible;
    int holdings = counts->cards->holdings;
    for (int holding = 0; holding < holdings; holding++) sets[holding] = holes[holding] | board;
    pd_evaluate_sets(sets, (size_t)holdings, values);
    for (int holding = 0; holding < holdings; holding++) {
        pd_cardset shared = holes[holding] & board;
        int32_t blocked = -(int32_t)((uint32_t)(shared | shared >> 32) != 0);
        values[holding] |= (uint32_t)(blocked & BLOCKED_HOLDING);
        possible[holding] += 1 + blocked;
    }
}

KERNEL void count_waiting(const pd_showdown_counts *counts) {
    const pd_lbr_cards *cards = counts->cards;
    const int32_t *values = (const int32_t *)counts->values;
    size_t holdings = (size_t)cards->holdings;
    for (int i = 0; i < counts->waiting; i++) rank_holdings(counts, counts->boards[i], counts->values + i * holdings);
    for (int hand = 0; hand < cards->hands; hand++) {
        int32_t *restrict missed = counts->missed + hand * holdings;
        int32_t *restrict half_pots = counts->half_pots + hand * holdings;
        int32_t own[PD_BOARDS_AT_ONCE], above[PD_BOARDS_AT_ONCE];
        for (int i = 0; i < PD_BOARDS_AT_ONCE; i++) {
            bool used = i < counts->waiting, blocked = !used || cards->own_sets[hand] & counts->boards[i];
            own[i] = blocked ? BLOCKED_HAND : (int32_t)pd_evaluate(cards->own_sets[hand] | counts->boards[i]);
            above[i] = own[i] + 1;
            if (!used || !blocked) continue;
            for (size_t holding = 0; holding < holdings; holding++)
                missed[holding] += values[i * holdings + holding] != BLOCKED_HOLDING;
        }
        for (size_t holding = 0; holding < holdings; holding++) {
            int32_t negated = 0; /* a negative count is what a vector comparison gives */
            for (size_t i = 0; i < PD_BOARDS_AT_ONCE; i++) {
                int32_t value = values[i * holdings + holding];
                negated += -(value < own[i]) + -(value < above[i]);
            }
            half_pots[holding] -= negated;
        }
    }
}

/* The compiler vectorises those loops once for each path. They count in integers, so the paths agree. */
#ifdef PD_X86
__attribute__((target("avx2"))) static void count_with_avx2(const pd_showdown_counts *counts) { count_waiting(counts); }
#endif

static void flush(pd_showdown_counts *counts) {
#ifdef PD_X86
    if (pd_best_simd() >= PD_AVX2) count_with_avx2(counts);
    else
#endif
        count_waiting(counts);
    counts->waiting = 0;
}

void pd_add_showdown(pd_showdown_counts *counts, pd_cardset board) {
    counts->boards[counts->waiting++] = board;
    if (counts->waiting == PD_BOARDS_AT_ONCE) flush(counts);
}

void pd_write_margins(pd_showdown_counts *counts, float *margins) {
    if (counts->waiting) flush(counts);
    const pd_lbr_cards *cards = counts->cards;
    size_t holdings = (size_t)cards->holdings, pairs = (size_t)cards->hands * holdings;
    for (size_t row = 0; row < pairs; row += holdings) {
        for (size_t holding = 0, pair = row; holding < holdings; holding++, pair++) {
            int32_t met = counts->possible[holding] - counts->missed[pair];
            margins[pair] = cards->unblocked[pair] * (float)(counts->half_pots[pair] - met) / (float)(met + !met);
        }
    }
}
