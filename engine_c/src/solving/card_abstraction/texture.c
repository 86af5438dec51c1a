/* The features by which boards are clustered into textures: their ranks, pairs, flushes and straights, and what the
 * newest cards changed. Each feature's factor is its weight in the distance between boards, and was designed here. */
#include <math.h>

#include "cards/cardsets.h"
#include "solving/card_abstraction/abstraction.h"

typedef struct {
    unsigned ranks;
    int repeats, longest_suit;
    float straights; /* grows with the share of holdings that make one */
    bool one_card_straight;
} board_summary;

static board_summary summarise(pd_cardset cards) {
    board_summary board = {0};
    for (int suit = 0; suit < PD_SUITS; suit++) {
        int length = pd_cardset_size(pd_ranks_in_suit(cards, suit));
        if (length > board.longest_suit) board.longest_suit = length;
        board.ranks |= pd_ranks_in_suit(cards, suit);
    }
    board.repeats = pd_cardset_size(cards) - pd_cardset_size(board.ranks);
    unsigned ace_both_ends = board.ranks << 1 | board.ranks >> 12;
    static const float BY_CARDS_IN_RUN[] = {0, 0, 0.02f, 0.12f, 0.5f, 1};
    for (int low = 0; low + 5 <= PD_RANKS + 1; low++) {
        int cards_in_run = pd_cardset_size(ace_both_ends >> low & 31);
        board.straights += BY_CARDS_IN_RUN[cards_in_run];
        board.one_card_straight |= cards_in_run >= 4;
    }
    board.straights = sqrtf(board.straights);
    return board;
}

static int top_rank(unsigned ranks) { return 31 ^ __builtin_clz(ranks | 1); }
static float height(unsigned ranks) { return (float)top_rank(ranks) / (PD_RANKS - 1); }
static unsigned without_top(unsigned ranks) { return ranks & ~(1u << top_rank(ranks)); }

/* The fraction of `ranks` that are no higher than `rank`. */
static float standing_among(int rank, unsigned ranks) {
    return ranks ? (float)pd_cardset_size(ranks & ((2u << rank) - 1)) / (float)pd_cardset_size(ranks) : 0;
}

static unsigned repeated_ranks(pd_cardset cards) {
    unsigned seen = 0, repeated = 0;
    for (int suit = 0; suit < PD_SUITS; suit++) {
        repeated |= seen & pd_ranks_in_suit(cards, suit);
        seen |= pd_ranks_in_suit(cards, suit);
    }
    return repeated;
}

void pd_board_features(const pd_game *game, int round, const uint8_t *board, float *features) {
    pd_cardset cards = pd_cardset_of(board, pd_board_size(game, round));
    pd_cardset earlier = pd_cardset_of(board, pd_board_size(game, round - 1));
    board_summary now = summarise(cards), before = summarise(earlier);
    int newest = top_rank(summarise(cards ^ earlier).ranks);
    bool last = round == game->rounds - 1, later = earlier != 0;
    unsigned pairs = repeated_ranks(cards);

    *features++ = 1.3f * height(now.ranks);
    *features++ = 0.3f * (top_rank(now.ranks) == PD_RANKS - 1);
    *features++ = 0.9f * height(without_top(now.ranks));
    *features++ = 0.6f * height(without_top(without_top(now.ranks)));
    *features++ = 0.8f * (now.repeats >= 1);
    *features++ = 0.9f * (now.repeats >= 2);
    *features++ = 0.5f * (pairs ? standing_among(top_rank(pairs), now.ranks) : 0);
    *features++ = last ? 0.25f * (before.longest_suit == 2 && now.longest_suit == 2) : 0.35f * (now.longest_suit >= 2);
    *features++ = 0.6f * (now.longest_suit >= 3);
    *features++ = 1.2f * (now.longest_suit >= 4);
    *features++ = 0.8f * now.straights;
    *features++ = 0.4f * now.one_card_straight;
    *features++ = 0.8f * standing_among(newest, before.ranks);
    *features++ = 0.5f * (later && now.repeats > before.repeats);
    *features++ = 0.35f * (later && now.longest_suit > before.longest_suit && now.longest_suit >= 3);
    *features++ = later ? 0.6f * (now.straights - before.straights) : 0;
}
