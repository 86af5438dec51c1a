/* Ranks one hand, from four masks of ranks and with no tables. */
#include "cards/cardsets.h"
#include "cards/evaluator.h"

static inline unsigned highest(unsigned ranks) { return ranks & (1u << (31 ^ __builtin_clz(ranks | 1))); }

static inline unsigned drop_lowest(unsigned ranks, int count) {
    for (int i = 0; i < count; i++) ranks &= ranks - 1;
    return ranks;
}

/* The top rank of every run of five, with the ace both high and low. */
static inline unsigned straight_tops(unsigned ranks) {
    unsigned wide = ranks << 1 | ranks >> 12;
    unsigned two = wide & wide << 1;
    return (two & two << 2 & wide << 4) >> 1;
}

static inline uint32_t value_of(pd_category category, unsigned made, unsigned kickers) {
    return (uint32_t)category << PD_CATEGORY_SHIFT | made << PD_RANKS | kickers;
}

static inline uint32_t value_by_rank(pd_cardset cards) {
    unsigned c = pd_ranks_in_suit(cards, 0), d = pd_ranks_in_suit(cards, 1);
    unsigned h = pd_ranks_in_suit(cards, 2), s = pd_ranks_in_suit(cards, 3);
    unsigned present = c | d | h | s;
    unsigned paired = (c & d) | (h & s) | ((c | d) & (h | s));
    unsigned tripled = ((c & d) | (h & s)) & (c | d) & (h | s);
    unsigned tops = straight_tops(present), three = tripled ? highest(tripled) : 0;
    int spare = pd_cardset_size(cards) - 5;

    if (c & d & h & s) {
        unsigned four = highest(c & d & h & s);
        return value_of(PD_FOUR_OF_A_KIND, four, highest(present ^ four));
    }
    if (three && paired != three) return value_of(PD_FULL_HOUSE, three, highest(paired ^ three));
    if (tops) return value_of(PD_STRAIGHT, 0, highest(tops));
    if (three) return value_of(PD_THREE_OF_A_KIND, three, drop_lowest(present ^ three, spare));
    if (!paired) return value_of(PD_HIGH_CARD, 0, drop_lowest(present, spare));
    if (!(paired & (paired - 1))) return value_of(PD_PAIR, paired, drop_lowest(present ^ paired, spare));
    while (drop_lowest(paired, 2)) paired = drop_lowest(paired, 1);
    return value_of(PD_TWO_PAIR, paired, highest(present ^ paired));
}

static inline uint32_t value_of_flush(unsigned ranks) {
    unsigned tops = straight_tops(ranks);
    if (tops) return value_of(PD_STRAIGHT_FLUSH, 0, highest(tops));
    return value_of(PD_FLUSH, 0, drop_lowest(ranks, pd_cardset_size(ranks) - 5));
}

uint32_t pd_evaluate(pd_cardset cards) {
    uint32_t best = value_by_rank(cards);
    /* Ten cards can hold two flushes, and eight a flush beside a full house. */
    for (pd_cardset flushes = cards & pd_long_suits(cards, 5); flushes; flushes >>= 16) {
        unsigned ranks = pd_ranks_in_suit(flushes, 0);
        uint32_t flush = ranks ? value_of_flush(ranks) : 0;
        if (flush > best) best = flush;
    }
    return best;
}
