/* Ranks all holdings once on each board, as bytes, so that one instruction compares a holding with many others. */
#include "cards/matchups.h"

#include <stdlib.h>
#include <string.h>

#include "cards/cardsets.h"
#include "cards/equity/holdings.h"
#include "cards/evaluator/paths.h"
#include "cards/suit_isomorphism.h"

enum { STRIP = 128, PADDED = (PD_HOLDINGS + STRIP - 1) / STRIP * STRIP, BLOCK = INT8_MAX /* so sums fit a byte */ };

/* A holding that shares a card with the board loses to all. That adds nothing to a margin in the end, since either of
 * two holdings is blocked on as many boards as the other. */
enum { BLOCKED = INT8_MIN };

typedef struct {
    _Alignas(64) int8_t places[BLOCK][PADDED];
    int boards, weight;
} board_block;

static int count_below(const int32_t *values, int count, int32_t limit) {
    int below = 0;
    for (int i = 0; i < count; i++) below += values[i] < limit;
    return below;
}

/* Numbers the values in order. A board allows at most 91 without a flush and 55 with one, so a byte holds them. */
static void place_kinds(const pd_holdings *holdings, int8_t places[PD_MAX_KINDS]) {
    int32_t distinct[PD_MAX_KINDS];
    int count = 0;
    for (int kind = 0; kind < holdings->kinds; kind++) {
        int32_t value = (int32_t)holdings->value[kind];
        int seen = !holdings->ways[kind];
        for (int i = 0; i < count; i++) seen |= distinct[i] == value;
        distinct[count] = value;
        count += !seen;
    }
    for (int kind = 0; kind < holdings->kinds; kind++)
        places[kind] = (int8_t)(BLOCKED + 1 + count_below(distinct, count, (int32_t)holdings->value[kind]));
}

static void place_holdings(pd_cardset board, int8_t places[PADDED]) {
    pd_holdings holdings;
    pd_rank_holdings(board, PD_FULL_DECK & ~board, &holdings);
    int8_t of_kind[PD_MAX_KINDS], of_groups[PD_MAX_GROUPS + 1][PD_MAX_GROUPS + 1];
    place_kinds(&holdings, of_kind);

    uint8_t group_of[PD_DECK];
    memset(group_of, PD_MAX_GROUPS, sizeof group_of); /* a spare group for the board's own cards */
    memset(of_groups, BLOCKED, sizeof of_groups);
    for (int b = 0; b < holdings.groups; b++) {
        for (int a = 0; a <= b; a++) of_groups[a][b] = of_groups[b][a] = of_kind[pd_kind(a, b)];
        for (pd_cardset cards = holdings.cards[b]; cards; cards &= cards - 1)
            group_of[pd_card(__builtin_ctzll(cards) % 16, __builtin_ctzll(cards) / 16)] = (uint8_t)b;
    }
    for (int high = 1; high < PD_DECK; high++) {
        const int8_t *with_high = of_groups[group_of[high]];
        for (int low = 0; low < high; low++) *places++ = with_high[group_of[low]];
    }
}

static inline __attribute__((always_inline)) void compare_strips(const board_block *block, int32_t *margins) {
    int weight = block->weight;
    for (int start = 0; start < PD_HOLDINGS; start += STRIP) {
        int end = start + STRIP < PD_HOLDINGS ? start + STRIP : PD_HOLDINGS;
        for (int a = 0; a < end; a++) {
            int8_t margin[STRIP] = {0};
            for (int board = 0; board < block->boards; board++) {
                const int8_t *theirs = block->places[board] + start, ours = block->places[board][a];
                for (int b = 0; b < STRIP; b++) margin[b] += (int8_t)(-(ours < theirs[b]) - -(ours > theirs[b]));
            }
            for (int b = start; b < end; b++) margins[a * PD_HOLDINGS + b] += (int16_t)(weight * margin[b - start]);
        }
    }
}

#ifdef PD_X86
__attribute__((target("avx2"))) static void compare_strips_avx2(const board_block *block, int32_t *margins) {
    compare_strips(block, margins);
}
#endif

static void compare_holdings(const board_block *block, int32_t *margins) {
#ifdef PD_X86
    if (pd_best_simd() >= PD_AVX2) {
        compare_strips_avx2(block, margins);
        return;
    }
#endif
    compare_strips(block, margins);
}

bool pd_count_preflop_margins(int32_t *margins) {
    static const int WEIGHTS[] = {4, 12, 24}; /* the sizes that an isomorphism class of five cards can have */
    board_block *block = aligned_alloc(_Alignof(board_block), sizeof *block);
    if (!block) return false;
    memset(block, 0, sizeof *block);
    pd_suit_symmetry symmetry = pd_deck_symmetry(PD_FULL_DECK);
    for (size_t i = 0; i < sizeof WEIGHTS / sizeof *WEIGHTS; i++) {
        block->weight = WEIGHTS[i];
        pd_cardset board = pd_first_subset(PD_FULL_DECK, 5);
        for (bool more = true; more;) {
            for (block->boards = 0; more && block->boards < BLOCK; more = pd_next_subset(PD_FULL_DECK, &board))
                if (pd_isomorphic_deals(&symmetry, board) == block->weight)
                    place_holdings(board, block->places[block->boards++]);
            compare_holdings(block, margins);
        }
    }
    free(block);
    return true;
}
