/* The common case of hand strength, compiled once for each path after kernel.h. A hand below a flush loses to every
 * flush, and against any other holding only the two ranks matter, so each pair of ranks gets a lane. */

/* Each rank with itself and with the six that follow it round a circle gives all 91 pairs. */
#define RANK_BIT(rank) (1 << (rank) % PD_RANKS)
#define RANKS_FROM(r)                                                                                            \
    RANK_BIT(r), RANK_BIT(r + 1), RANK_BIT(r + 2), RANK_BIT(r + 3), RANK_BIT(r + 4), RANK_BIT(r + 5),            \
        RANK_BIT(r + 6), RANK_BIT(r + 7), RANK_BIT(r + 8), RANK_BIT(r + 9), RANK_BIT(r + 10), RANK_BIT(r + 11),  \
        RANK_BIT(r + 12)
enum { PAIR_LANES = 96, PAIR_BLOCKS = PAIR_LANES / LANES };
static const union {
    int16_t bits[PAIR_LANES];
    lanes blocks[PAIR_BLOCKS];
} FIRST_RANKS = {{RANKS_FROM(0), RANKS_FROM(0), RANKS_FROM(0), RANKS_FROM(0), RANKS_FROM(0), RANKS_FROM(0),
                  RANKS_FROM(0)}},
  SECOND_RANKS = {{RANKS_FROM(0), RANKS_FROM(1), RANKS_FROM(2), RANKS_FROM(3), RANKS_FROM(4), RANKS_FROM(5),
                   RANKS_FROM(6)}};

/* held[n] has the ranks that are held more than n times. */
INLINE void add_ranks(lanes held[PD_SUITS], lanes ranks) {
    for (int n = PD_SUITS - 1; n > 0; n--) held[n] |= held[n - 1] & ranks;
    held[0] |= ranks;
}

INLINE lanes in_every_lane(unsigned ranks) { return (lanes){0} + (int16_t)(ranks & 0x1fff); }

INLINE lanes cards_of_rank(const lanes suits[PD_SUITS], lanes rank) {
    lanes count = {0};
    for (int suit = 0; suit < PD_SUITS; suit++) count -= (suits[suit] & rank) > 0;
    return count;
}

INLINE int sum_of_lanes(lanes terms) {
    int16_t sum = 0;
    for (int i = 0; i < LANES; i++) sum += terms[i];
    return sum;
}

TARGET static pd_standing count_rank_pairs(uint32_t ours, pd_cardset board, pd_cardset unseen) {
    /* Any card of a four-card suit makes a flush, and so do any two of a three-card suit. */
    pd_cardset harmless = unseen & ~pd_long_suits(board, 4), drawing = harmless & pd_long_suits(board, 3);
    lanes flush_ranks = in_every_lane((unsigned)(drawing * PD_EACH_SUIT >> 48));
    lanes on_board[PD_SUITS] = {{0}}, suits[PD_SUITS], ahead = {0}, tied = {0};
    for (int suit = 0; suit < PD_SUITS; suit++) {
        add_ranks(on_board, in_every_lane(pd_ranks_in_suit(board, suit)));
        suits[suit] = in_every_lane(pd_ranks_in_suit(harmless, suit));
    }
    value_parts our = {in_every_lane(pd_category_of(ours)), in_every_lane(ours >> PD_RANKS), in_every_lane(ours)};

    for (int block = 0; block < PAIR_BLOCKS; block++) {
        lanes first = FIRST_RANKS.blocks[block], second = SECOND_RANKS.blocks[block];
        lanes firsts = cards_of_rank(suits, first), seconds = cards_of_rank(suits, second);
        lanes one_is_a_flush = ((first | second) & ~flush_ranks) == 0;
        lanes ways = choose(first == second, firsts * (firsts - 1) >> 1, firsts * seconds + one_is_a_flush);

        lanes held[PD_SUITS] = {on_board[0], on_board[1], on_board[2], on_board[3]};
        add_ranks(held, first);
        add_ranks(held, second);
        value_parts their = rank_hands(held[0], held[1], held[2], held[3], (lanes){0});
        lanes lead = choose(our.made == their.made, our.kickers - their.kickers, our.made - their.made);
        lead = choose(our.category == their.category, lead, our.category - their.category);
        ahead += ways & (lead > 0);
        tied += ways & (lead == 0);
    }
    int cards = pd_cardset_size(unseen);
    return (pd_standing){sum_of_lanes(ahead), sum_of_lanes(tied), cards * (cards - 1) / 2};
}
