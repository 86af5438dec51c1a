/* Ranks a block of hands with no branch and no table, one hand in each 16-bit lane. Compiled once for each path.
 *
 * The file that includes this one defines, for its instruction set:
 *   TARGET         the attribute of every function
 *   LANES, lanes   the hands in a block, and a vector of that many int16_t
 *   ROW_OVERREAD   how many bytes load_rows may read, counted from the start of the block's last two rows
 *   ROWS_COUNTED   whether load_rows puts each suit's length in its top three bits
 *   load_sets, load_rows   fill one vector of ranks for each suit; load_rows loses a bad card or returns false
 *   count_bits, larger, smaller, any, store_values
 * A comparison of vectors gives -1 in the lanes where it holds, so it serves both as a mask and as a decrement. */

#define INLINE TARGET static inline __attribute__((always_inline))

INLINE lanes choose(lanes mask, lanes yes, lanes no) { return (mask & yes) | (~mask & no); }
INLINE lanes drop_lowest(lanes ranks) { return ranks & (ranks - 1); }
INLINE lanes drop_lowest_where(lanes mask, lanes ranks) { return ranks & (ranks + mask); }

INLINE lanes straight_tops(lanes ranks) {
    lanes wide = (ranks + ranks) | ranks >> 12;
    lanes two = ranks & wide;
    return two & two << 2 & wide << 3;
}

typedef struct {
    lanes category, made, kickers;
} value_parts;

/* From the ranks held at least once, twice, three and four times, and those of a flush. */
INLINE value_parts rank_hands(lanes present, lanes paired, lanes tripled, lanes four, lanes flush) {
    lanes is_flush = flush > 0, is_three = tripled > 0, is_four = four > 0;
    lanes is_two_pair = drop_lowest(paired) > 0;
    lanes is_full_house = is_three & is_two_pair & ~is_four;
    lanes playable = flush | (present & ~is_flush), tops = straight_tops(playable);
    lanes is_straight = tops > 0;

    lanes pairs = drop_lowest_where(drop_lowest(drop_lowest(paired)) > 0, paired);
    lanes three = drop_lowest_where(drop_lowest(tripled) > 0, tripled);
    lanes made = (four | ((three | (pairs & ~is_three)) & ~is_four)) & ~(is_flush | is_straight);

    lanes category = -((paired > 0) + is_two_pair);
    category = larger(category, is_three & PD_THREE_OF_A_KIND);
    category = larger(category, (is_straight & PD_STRAIGHT) + (is_flush & PD_FLUSH) + (is_straight & is_flush));
    category = larger(category, (is_full_house & PD_FULL_HOUSE) | (is_four & PD_FOUR_OF_A_KIND));

    /* Five kickers play, less two for a pair and one more for a three. At most two are ever spare. */
    lanes kickers = tops | ((choose(is_full_house, paired, playable) ^ made) & ~is_straight);
    lanes one_plays = is_straight | is_four | (is_two_pair & ~is_flush);
    lanes wanted = ((4 - ((made > 0) & (2 - is_three))) & ~one_plays) + 1;
    lanes spare = count_bits(kickers) - wanted;
    kickers = drop_lowest_where(spare > 1, drop_lowest_where(spare > 0, kickers));
    return (value_parts){category, made, kickers};
}

/* Stores the block's values, which are right for hands of up to seven cards, and returns the size of each hand.
 * With `counted`, each suit's length is in its top three bits, so there are at most seven cards. */
INLINE lanes rank_block(const lanes suits[PD_SUITS], bool counted, uint32_t *values) {
    enum { RANKS = (1 << PD_RANKS) - 1, FIVE_CARDS = (5 << PD_RANKS) + INT16_MIN };
    lanes size = {0}, flush = {0};
    for (int suit = 0; suit < PD_SUITS; suit++) {
        lanes length = count_bits(suits[suit]);
        size += length;
        flush |= suits[suit] & (length > 4);
    }

    lanes c = suits[0], d = suits[1], h = suits[2], s = suits[3];
    if (counted) { /* only one suit can have four cards or more, which makes it negative */
        flush = smaller(smaller(c, d), smaller(h, s)) ^ INT16_MIN;
        flush &= (flush >= FIVE_CARDS) & RANKS;
        c &= RANKS, d &= RANKS, h &= RANKS, s &= RANKS;
    }
    lanes within_halves = (c & d) | (h & s), across_halves = (c | d) & (h | s), present = c | d | h | s;
    lanes paired = within_halves | across_halves, tripled = within_halves & across_halves, four = c & d & h & s;
    if (counted) /* rank_hands makes the same six comparisons, so this costs one count of bits in place of four */
        size = count_bits(present) - (paired > 0) - (drop_lowest(paired) > 0) - (drop_lowest(drop_lowest(paired)) > 0) -
               (tripled > 0) - (drop_lowest(tripled) > 0) - (four > 0);
    value_parts value = rank_hands(present, paired, tripled, four, flush);
    store_values(value.category << (PD_CATEGORY_SHIFT - 16) | value.made >> (16 - PD_RANKS),
                 (value.made & 7) << PD_RANKS | value.kickers, values);
    return size;
}

INLINE void rank_block_of_sets(const pd_cardset *sets, uint32_t *values) {
    lanes suits[PD_SUITS];
    load_sets(sets, suits);
    if (any(rank_block(suits, false, values) > PD_MAX_VECTOR_HAND))
        for (int i = 0; i < LANES; i++) values[i] = pd_evaluate(sets[i]);
}

TARGET static void rank_sets(const pd_cardset *sets, size_t count, uint32_t *values) {
    if (count < LANES) {
        for (size_t i = 0; i < count; i++) values[i] = pd_evaluate(sets[i]);
        return;
    }
    for (size_t done = 0; done < count; done += LANES) {
        size_t start = done + LANES <= count ? done : count - LANES; /* the last block overlaps the one before */
        rank_block_of_sets(sets + start, values + start);
    }
}

INLINE size_t rank_rows_of_width(const uint8_t *cards, size_t count, int width, uint32_t *values) {
    size_t done = 0;
    for (; done + LANES <= count && (count - done - LANES + 2) * (size_t)width >= ROW_OVERREAD; done += LANES) {
        lanes suits[PD_SUITS];
        if (!load_rows(cards + done * (size_t)width, width, suits)) break;
        if (any(rank_block(suits, ROWS_COUNTED, values + done) != (int16_t)width)) break; /* a repeated card shrinks its hand */
    }
    return done;
}

/* A constant width lets the compiler unroll the loading of the usual sizes. */
TARGET static size_t rank_rows(const uint8_t *cards, size_t count, int width, uint32_t *values) {
    if (width == 7) return rank_rows_of_width(cards, count, 7, values);
    if (width == 5) return rank_rows_of_width(cards, count, 5, values);
    return rank_rows_of_width(cards, count, width, values);
}
