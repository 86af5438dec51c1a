#include "facts.h"

#include "cardsets.h"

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

static pd_pair_kind kind_of_pair(unsigned paired, unsigned board_ranks) {
    if (!paired) return PD_NO_PAIR;
    int rank = top_rank(paired);
    bool on_board = board_ranks >> rank & 1;
    if (!(board_ranks & ranks_above(rank))) return on_board ? PD_TOP_PAIR : PD_OVERPAIR;
    if (board_ranks & ((1u << rank) - 1)) return PD_MIDDLE_PAIR;
    return on_board ? PD_BOTTOM_PAIR : PD_UNDERPAIR;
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

static uint32_t straight_draw(pd_cardset hole, pd_cardset board) {
    unsigned ranks = ranks_of(hole | board), outs = straight_outs(ranks);
    if (outs & ranks) return PD_NO_STRAIGHT_DRAW; /* the fifth is there already */
    outs &= ~straight_outs(ranks_of(board));
    return !outs ? PD_NO_STRAIGHT_DRAW : outs & (outs - 1) ? PD_OPEN_ENDED : PD_GUTSHOT;
}

static void read_suits(pd_facts *facts, pd_cardset hole, pd_cardset board) {
    for (int suit = 0; suit < PD_SUITS; suit++) {
        unsigned held = pd_ranks_in_suit(hole, suit), shared = pd_ranks_in_suit(board, suit);
        int on_board = pd_cardset_size(shared), length = on_board + pd_cardset_size(held);
        if (on_board > facts->board_suited) facts->board_suited = (uint8_t)on_board;
        if (!held || length < facts->suited) continue;
        int better = pd_cardset_size(ranks_above(top_rank(held)) & ~shared);
        if (length == facts->suited && better >= facts->better_flush_cards) continue;
        facts->suited = (uint8_t)length;
        facts->suited_with = (uint8_t)(length - on_board);
        facts->better_flush_cards = (uint8_t)better;
    }
    facts->flush_draw = facts->suited == 4 && facts->board_suited < 5;
}

static int most_connected(unsigned ranks) {
    int most = 0;
    for (unsigned wide = with_low_ace(ranks); wide; wide >>= 1) {
        int within = pd_cardset_size(wide & 0x1f);
        if (within > most) most = within;
    }
    return most;
}

pd_facts pd_facts_of(pd_cardset hole, pd_cardset board) {
    unsigned hole_ranks = ranks_of(hole), board_ranks = ranks_of(board);
    unsigned paired = repeated_ranks(hole | board) & hole_ranks, unpaired = hole_ranks & ~paired;
    uint32_t made = made_hand(hole, board), shared = made_part(board);
    pd_facts facts = {
        .category = (uint8_t)pd_category_of(made),
        .board_category = (uint8_t)pd_category_of(shared),
        .made_with = (uint8_t)(made == shared ? 0 : fewest_needed(hole, board, made_hand, made)),
        .pair = (uint8_t)kind_of_pair(paired, board_ranks),
        .pocket_pair = repeated_ranks(hole) != 0,
        .overcards = (uint8_t)pd_cardset_size(board ? hole & ranks_above(top_rank(board_ranks)) * PD_EACH_SUIT : hole),
        .straight_draw = (uint8_t)straight_draw(hole, board),
        .board_connected = (uint8_t)most_connected(board_ranks),
    };
    if (unpaired) {
        facts.kicker = (uint8_t)(top_rank(unpaired) + 2);
        facts.better_kickers = (uint8_t)pd_cardset_size(ranks_above(top_rank(unpaired)) & ~(hole_ranks | board_ranks));
    }
    if (facts.straight_draw) facts.straight_draw_with = (uint8_t)fewest_needed(hole, board, straight_draw, facts.straight_draw);
    read_suits(&facts, hole, board);
    return facts;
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
