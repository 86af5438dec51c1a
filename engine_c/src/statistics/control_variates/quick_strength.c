#include "statistics/control_variates/quick_strength.h"

#include "cards/cardsets.h"
#include "cards/equity.h"
#include "cards/evaluator.h"
#include "cards/strength.h"

enum { LONGEST_BOARD = 5, STEPS = 250, THREE_CARD_SAMPLES = 16 };

/* MULTISETS[k][r] counts the multisets of k + 1 ranks that all lie below r. Summed over a sorted board, it numbers it. */
static const uint16_t MULTISETS[LONGEST_BOARD][PD_RANKS + 1] = {
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13},
    {0, 1, 3, 6, 10, 15, 21, 28, 36, 45, 55, 66, 78, 91},
    {0, 1, 4, 10, 20, 35, 56, 84, 120, 165, 220, 286, 364, 455},
    {0, 1, 5, 15, 35, 70, 126, 210, 330, 495, 715, 1001, 1365, 1820},
    {0, 1, 6, 21, 56, 126, 252, 462, 792, 1287, 2002, 3003, 4368, 6188},
};
static const uint16_t SHORTER_BOARDS[LONGEST_BOARD + 1] = {0, 1, 14, 105, 560, 2380};

static int lowest_rank(pd_cardset cards) { return __builtin_ctzll(cards) % 16; }

static int sorted_ranks(pd_cardset cards, int *ranks) {
    /* With four bits for each rank in place of sixteen for each suit, the lowest bit is always the lowest rank. */
    uint64_t by_rank = 0;
    for (; cards; cards &= cards - 1) by_rank |= (uint64_t)1 << pd_card(lowest_rank(cards), __builtin_ctzll(cards) / 16);
    int count = 0;
    for (; by_rank; by_rank &= by_rank - 1) ranks[count++] = pd_rank_of(__builtin_ctzll(by_rank));
    return count;
}

pd_texture pd_texture_of(pd_strength_memo *memo, const pd_game *game, pd_cardset board) {
    pd_texture texture = {.cards = board, .deck = PD_FULL_DECK, .size = pd_cardset_size(board)};
    if (game->ranks < PD_RANKS || game->suits < PD_SUITS) texture.deck = pd_deck(game->ranks, game->suits);
    if (game->hole_cards != 2 || texture.deck != PD_FULL_DECK || texture.size > LONGEST_BOARD) return texture;

    int ranks[PD_MAX_BOARD], row = SHORTER_BOARDS[texture.size];
    for (int count = sorted_ranks(board, ranks), i = 0; i < count; i++) row += MULTISETS[i][ranks[i]];
    texture.by_ranks = memo->steps[row];
    pd_cardset long_suit = board & pd_long_suits(board, 3);
    if (long_suit) {
        texture.flush_suit = __builtin_ctzll(long_suit) / 16;
        texture.flush_length = pd_cardset_size(long_suit);
    }
    return texture;
}

/* The strength of these ranks on a board whose suits allow no flush. */
static double strength_of_ranks(pd_cardset hole, pd_cardset board) {
    int ranks[PD_MAX_BOARD];
    pd_cardset rainbow = 0, held = 0;
    for (int count = sorted_ranks(board, ranks), i = 0; i < count; i++)
        rainbow |= pd_card_bit(pd_card(ranks[i], i % PD_SUITS));
    for (; hole; hole &= hole - 1) held |= pd_first_card(PD_EACH_SUIT << lowest_rank(hole) & ~(rainbow | held));
    return pd_hand_strength(held, rainbow, PD_FULL_DECK);
}

/* The chance that two unseen cards include at least `needed` of `outs` given ones. */
static float chance_of_holding(int needed, int outs, int unseen) {
    float holdings = (float)(unseen * (unseen - 1));
    if (needed == 2) return (float)(outs * (outs - 1)) / holdings;
    return 1 - (float)((unseen - outs) * (unseen - outs - 1)) / holdings;
}

static float allowing_for_flushes(float by_ranks, const pd_texture *board, pd_cardset hole, uint32_t value) {
    int unseen = PD_DECK - 2 - board->size, needed = board->flush_length == 3 ? 2 : 1;
    unsigned outs = pd_ranks_in_suit(~(board->cards | hole), board->flush_suit);
    if (pd_category_of(value) < PD_FLUSH) return by_ranks * (1 - chance_of_holding(needed, pd_cardset_size(outs), unseen));
    if (pd_category_of(value) == PD_STRAIGHT_FLUSH) return 1;
    if (pd_category_of(value) > PD_FLUSH) return by_ranks;
    int best = 31 - __builtin_clz(pd_ranks_in_suit(hole, board->flush_suit) | 1);
    float higher = chance_of_holding(1, pd_cardset_size(outs >> best), unseen);
    return 1 - (needed == 2 ? higher * chance_of_holding(1, pd_cardset_size(outs), unseen) / 2 : higher);
}

float pd_quick_strength(const pd_texture *board, pd_cardset hole, uint32_t value) {
    if (!board->by_ranks) {
        if (pd_cardset_size(hole) < 3) return (float)pd_hand_strength(hole, board->cards, board->deck);
        return (float)pd_equity_sampled(&(pd_spot){hole, board->cards, board->deck, 0, 1}, THREE_CARD_SAMPLES, 0);
    }
    int first = lowest_rank(hole), second = lowest_rank(hole & (hole - 1));
    int high = first > second ? first : second;
    uint8_t *known = &board->by_ranks[MULTISETS[1][high] + first + second - high];
    if (!*known) *known = (uint8_t)(1 + STEPS * strength_of_ranks(hole, board->cards));
    float by_ranks = ((float)*known - 0.5f) / STEPS;
    return board->flush_length ? allowing_for_flushes(by_ranks, board, hole, value) : by_ranks;
}
