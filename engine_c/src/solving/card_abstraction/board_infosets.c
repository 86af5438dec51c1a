#include "solving/card_abstraction/board_infosets.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "cards/suit_isomorphism.h"
#include "play/holdings.h"
#include "solving/card_abstraction/range_infosets.h"

enum { FLOP_CARDS = 3, FLOPS = 22100 };

struct pd_flop_cache {
    _Atomic(uint32_t *) infosets[FLOPS]; /* only canonical flops have an entry */
};

pd_flop_cache *pd_open_flop_cache(void) { return calloc(1, sizeof(pd_flop_cache)); }

void pd_close_flop_cache(pd_flop_cache *cache) {
    for (int flop = 0; flop < FLOPS; flop++) free(cache->infosets[flop]);
    free(cache);
}

static bool is_cached(const pd_card_abstraction *abstraction, int round) {
    const pd_game *game = &abstraction->game;
    return round == 1 && abstraction->clusters[1].buckets && game->board_cards[1] == FLOP_CARDS && game->hole_cards == 2;
}

/* Returns the canonical flop's number, and writes its cards and a permutation that leads to it. */
static int canonical_flop(const pd_game *game, const uint8_t *board, uint8_t *cards, pd_suit_permutation *permutation) {
    pd_suit_symmetry symmetry = pd_deck_symmetry(pd_deck(game->ranks, game->suits));
    pd_suit_permutation all[PD_SUIT_PERMUTATIONS];
    pd_cardset canonical = pd_canonical_deal(&symmetry, pd_cardset_of(board, FLOP_CARDS));
    for (int i = pd_list_suit_permutations(&symmetry, all) - 1; i >= 0; i--) {
        *permutation = all[i];
        for (int card = 0; card < FLOP_CARDS; card++) cards[card] = pd_permute_card(all[i], board[card]);
        if (pd_cardset_of(cards, FLOP_CARDS) == canonical) break;
    }
    pd_list_cards(canonical, cards);
    return cards[2] * (cards[2] - 1) * (cards[2] - 2) / 6 + pd_holding_index(cards[1], cards[0]);
}

static int permuted_holding(pd_suit_permutation permutation, int first, int second) {
    return pd_holding_index(pd_permute_card(permutation, first), pd_permute_card(permutation, second));
}

static void work_out(const pd_card_abstraction *abstraction, int round, const uint8_t *board, uint32_t *infosets) {
    pd_ranking ranking;
    uint64_t ranked[PD_HOLDINGS];
    pd_rank_range(&ranking, &abstraction->game, round, board);
    pd_range_infosets(abstraction, &ranking.range, ranked);
    memset(infosets, 0, PD_HOLDINGS * sizeof *infosets);
    for (int i = 0; i < ranking.range.count; i++)
        infosets[pd_holding_index(ranking.holes[i][0], ranking.holes[i][1])] = (uint32_t)ranked[i];
}

void pd_board_infosets(const pd_card_abstraction *abstraction, pd_flop_cache *cache, int round, const uint8_t *board,
                       uint32_t infosets[PD_HOLDINGS]) {
    if (!is_cached(abstraction, round)) {
        work_out(abstraction, round, board, infosets);
        return;
    }
    uint8_t cards[PD_MAX_BOARD] = {0};
    pd_suit_permutation permutation = {{0}};
    int flop = canonical_flop(&abstraction->game, board, cards, &permutation);
    uint32_t *known = cache->infosets[flop], fresh[PD_HOLDINGS];
    if (!known) {
        work_out(abstraction, round, cards, fresh);
        uint32_t *copy = malloc(sizeof fresh); /* without memory, the flop is only worked out again next time */
        if (copy && !atomic_compare_exchange_strong(&cache->infosets[flop], &known, memcpy(copy, fresh, sizeof fresh)))
            free(copy); /* another thread stored the same values first */
        known = fresh;
    }
    for (int high = 1; high < PD_DECK; high++)
        for (int low = 0; low < high; low++) *infosets++ = known[permuted_holding(permutation, high, low)];
}

uint32_t pd_cached_infoset(const pd_card_abstraction *abstraction, const pd_flop_cache *cache, int round,
                           const uint8_t *hole, const uint8_t *board) {
    if (is_cached(abstraction, round)) {
        uint8_t cards[FLOP_CARDS];
        pd_suit_permutation permutation = {{0}};
        const uint32_t *known = cache->infosets[canonical_flop(&abstraction->game, board, cards, &permutation)];
        if (known) return known[permuted_holding(permutation, hole[0], hole[1])];
    }
    return (uint32_t)pd_infoset(abstraction, round, pd_cardset_of(hole, abstraction->game.hole_cards), board);
}
