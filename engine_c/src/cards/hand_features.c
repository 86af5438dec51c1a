#include "cards/hand_features.h"

#include "cards/cardsets.h"

static unsigned ranks_of(pd_cardset cards) { return (cards | cards >> 16 | cards >> 32 | cards >> 48) & 0x1fff; }
static int top_rank(unsigned ranks) { return 31 ^ __builtin_clz(ranks); }
static unsigned ranks_above(int rank) { return 0x1fff & ~((2u << rank) - 1); }
static unsigned with_low_ace(unsigned ranks) { return ranks << 1 | ranks >> 12; }

static unsigned repeated_ranks(pd_cardset cards) {
    unsigned c = pd_ranks_in_suit(cards, 0), d = pd_ranks_in_suit(cards, 1);
    unsigned h = pd_ranks_in_suit(cards, 2), s = pd_ranks_in_suit(cards, 3);
    return (c & d) | (h & s) | ((c | d) & (h | s));
}

/* The value of a hand without its kickers. */
static uint32_t made_part(pd_cardset cards) {
    uint32_t value = cards ? pd_evaluate(cards) : 0;
    pd_category category = pd_category_of(value);
    bool has_kickers = category < PD_STRAIGHT || category == PD_FOUR_OF_A_KIND;
    return has_kickers ? value >> PD_RANKS << PD_RANKS : value;
}

/* The fewest hole cards with which `measure` finds as much as it does with them all. */
static int fewest_needed(pd_cardset hole, pd_cardset board, uint32_t (*measure)(pd_cardset, pd_cardset), uint32_t all) {
    int held = pd_cardset_size(hole);
    for (int size = 1; size < held; size++) {
        pd_cardset some = pd_first_subset(hole, size);
        do {
            if (measure(some, board) == all) return size;
        } while (pd_next_subset(hole, &some));
    }
    return held;
}

static uint32_t made_hand(pd_cardset hole, pd_cardset board) { return made_part(hole | board); }

static int cards_making(uint32_t made, pd_cardset hole, pd_cardset board) {
    /* Up to three of a kind, the hand needs every card of the ranks that it names. */
    if (pd_category_of(made) < PD_STRAIGHT) return pd_cardset_size(hole & (made >> PD_RANKS & 0x1fff) * PD_EACH_SUIT);
    return made == made_part(board) ? 0 : fewest_needed(hole, board, made_hand, made);
}

static pd_category category_of_board(pd_cardset board, int longest_suit, int connected) {
    bool plain = !repeated_ranks(board) && longest_suit < 5 && connected < 5;
    return plain ? PD_HIGH_CARD : pd_category_of(pd_evaluate(board));
}

static pd_pair_kind kind_of_pair(unsigned paired, unsigned board_ranks) {
    /* By whether the board has a higher rank, this rank and a lower one. A table, because branches would be guesses. */
    static const uint8_t KINDS[2][2][2] = {{{PD_OVERPAIR, PD_OVERPAIR}, {PD_TOP_PAIR, PD_TOP_PAIR}},
                                           {{PD_UNDERPAIR, PD_MIDDLE_PAIR}, {PD_BOTTOM_PAIR, PD_MIDDLE_PAIR}}};
    int rank = top_rank(paired | 1);
    bool higher = board_ranks & ranks_above(rank), lower = board_ranks & ((1u << rank) - 1);
    return (pd_pair_kind)((paired != 0) * KINDS[higher][board_ranks >> rank & 1][lower]);
}

/* The ranks that would each be the fifth of a straight. */
static unsigned straight_outs(unsigned ranks) {
    unsigned wide = with_low_ace(ranks);
    unsigned below = wide << 1, two_below = below & wide << 2, three_below = two_below & wide << 3;
    unsigned above = wide >> 1, two_above = above & wide >> 2, three_above = two_above & wide >> 3;
    unsigned outs = (three_below & wide << 4) | (three_below & above) | (two_below & two_above) |
                    (below & three_above) | (three_above & wide >> 4);
    return (outs >> 1 | (outs & 1) << 12) & 0x1fff;
}

static inline uint32_t straight_draw(pd_cardset hole, pd_cardset board) {
    unsigned ranks = ranks_of(hole | board), outs = straight_outs(ranks);
    bool drawing = !(outs & ranks); /* or else the fifth is there already */
    outs &= ~straight_outs(ranks_of(board));
    return (uint32_t)(drawing * ((outs != 0) + ((outs & (outs - 1)) != 0)));
}

static int larger(int a, int b) { return a > b ? a : b; }

static void read_suits(pd_hand_features *features, pd_cardset hole, pd_cardset board) {
    uint64_t shared = pd_suit_lengths(board), all = pd_suit_lengths(hole | board);
    int longest = 0, best = 0;
    for (int suit = 0; suit < PD_SUITS; suit++) longest = larger(longest, shared >> 16 * suit & 15);
    /* Each hole card gets a key of four hex digits, which puts the longest suit first, and then the highest card. */
    for (pd_cardset left = hole; left; left &= left - 1) {
        int suit = __builtin_ctzll(left) / 16, rank = __builtin_ctzll(left) % 16;
        int length = all >> 16 * suit & 15, held = length - (shared >> 16 * suit & 15);
        int better = pd_cardset_size(ranks_above(rank) & ~pd_ranks_in_suit(board, suit));
        best = larger(best, length << 12 | (15 - better) << 8 | (PD_SUITS - suit) << 4 | held);
    }
    features->board_suited = (uint8_t)longest;
    features->suited = (uint8_t)(best >> 12);
    features->better_flush_cards = (uint8_t)(15 - (best >> 8 & 15));
    features->suited_with = (uint8_t)(best & 15);
    features->flush_draw = (features->suited == 4) & (longest < 5);
}

static int most_connected(unsigned ranks) {
    unsigned wide = with_low_ace(ranks), more_than[5] = {0}; /* a bit for each run of five ranks */
    for (int card = 0; card < 5; card++, wide >>= 1) {
        for (int count = card; count > 0; count--) more_than[count] |= more_than[count - 1] & wide;
        more_than[0] |= wide;
    }
    int most = 0;
    for (int count = 0; count < 5; count++) most += more_than[count] != 0;
    return most;
}

pd_hand_features pd_hand_features_of(pd_cardset hole, pd_cardset board) {
    unsigned hole_ranks = ranks_of(hole), board_ranks = ranks_of(board);
    unsigned paired = repeated_ranks(hole | board) & hole_ranks, unpaired = hole_ranks & ~paired;
    uint32_t made = made_hand(hole, board);
    int kicker = top_rank(unpaired | 1), has_kicker = unpaired != 0;
    pd_hand_features features = {
        .category = (uint8_t)pd_category_of(made),
        .made_with = (uint8_t)cards_making(made, hole, board),
        .pair = (uint8_t)kind_of_pair(paired, board_ranks),
        .pocket_pair = repeated_ranks(hole) != 0,
        .kicker = (uint8_t)(has_kicker * (kicker + 2)),
        .better_kickers = (uint8_t)(has_kicker * pd_cardset_size(ranks_above(kicker) & ~(hole_ranks | board_ranks))),
        .overcards = (uint8_t)pd_cardset_size(board ? hole & ranks_above(top_rank(board_ranks)) * PD_EACH_SUIT : hole),
        .straight_draw = (uint8_t)straight_draw(hole, board),
        .board_connected = (uint8_t)most_connected(board_ranks),
    };
    if (features.straight_draw)
        features.straight_draw_with = (uint8_t)fewest_needed(hole, board, straight_draw, features.straight_draw);
    read_suits(&features, hole, board);
    features.board_category = (uint8_t)category_of_board(board, features.board_suited, features.board_connected);
    return features;
}

int pd_chen_points(int first, int second) {
    enum { QUEEN = 10 };
    static const int8_t HALF_POINTS[PD_RANKS] = {2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20};
    static const int8_t LOST_TO_DISTANCE[PD_RANKS] = {0, 0, 1, 2, 4, 5, 5, 5, 5, 5, 5, 5, 5};
    int high = pd_rank_of(first > second ? first : second), low = pd_rank_of(first > second ? second : first);
    if (high == low) return HALF_POINTS[high] > 5 ? HALF_POINTS[high] : 5;
    int bonus = 2 * (pd_suit_of(first) == pd_suit_of(second)) + ((high - low <= 2) & (high < QUEEN));
    return (HALF_POINTS[high] + 1) / 2 - LOST_TO_DISTANCE[high - low] + bonus;
}
