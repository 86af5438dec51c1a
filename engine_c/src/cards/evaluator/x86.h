/* What kernel.h needs, written once for AVX2 and AVX-512: both shuffle within 128-bit parts of a wider vector.
 *
 * The file that includes this one defines TARGET, LANES, the type `wide`, WIDE(name) for an intrinsic of that width,
 * and load_row_pairs, repeat_part, deinterleave_words and any. */

enum { ROW_OVERREAD = 16, ROWS_COUNTED = false, SETS_PER_VECTOR = LANES / 4 };
typedef wide unaligned __attribute__((aligned(1), may_alias));

TARGET static inline lanes larger(lanes a, lanes b) { return (lanes)WIDE(max_epi16)((wide)a, (wide)b); }

TARGET static inline lanes smaller(lanes a, lanes b) { return (lanes)WIDE(min_epi16)((wide)a, (wide)b); }

TARGET static inline lanes count_bits(lanes ranks) {
    wide in_nibble = repeat_part(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    wide low = WIDE(shuffle_epi8)(in_nibble, (wide)(ranks & 0x0f0f));
    wide high = WIDE(shuffle_epi8)(in_nibble, (wide)(ranks >> 4 & 0x0f0f));
    return (lanes)WIDE(maddubs_epi16)(WIDE(add_epi8)(low, high), WIDE(set1_epi8)(1));
}

/* Turns four vectors of cardsets into four of suits. It leaves the hands in an order that store_values undoes. */
TARGET static inline void split_suits(const wide sets[4], lanes suits[PD_SUITS]) {
    wide by_suit = repeat_part(_mm_setr_epi8(0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15));
    wide pairs[4];
    for (int i = 0; i < 4; i++) pairs[i] = WIDE(shuffle_epi8)(sets[i], by_suit);
    wide first_cd = WIDE(unpacklo_epi32)(pairs[0], pairs[1]), first_hs = WIDE(unpackhi_epi32)(pairs[0], pairs[1]);
    wide last_cd = WIDE(unpacklo_epi32)(pairs[2], pairs[3]), last_hs = WIDE(unpackhi_epi32)(pairs[2], pairs[3]);
    suits[0] = (lanes)WIDE(unpacklo_epi64)(first_cd, last_cd);
    suits[1] = (lanes)WIDE(unpackhi_epi64)(first_cd, last_cd);
    suits[2] = (lanes)WIDE(unpacklo_epi64)(first_hs, last_hs);
    suits[3] = (lanes)WIDE(unpackhi_epi64)(first_hs, last_hs);
}

TARGET static inline void store_values(lanes high, lanes low, uint32_t *values) {
    ((unaligned *)values)[0] = deinterleave_words(WIDE(unpacklo_epi16)((wide)low, (wide)high));
    ((unaligned *)values)[1] = deinterleave_words(WIDE(unpackhi_epi16)((wide)low, (wide)high));
}

TARGET static inline void load_sets(const pd_cardset *sets, lanes suits[PD_SUITS]) {
    const unaligned *vectors = (const unaligned *)sets;
    split_suits((wide[4]){vectors[0], vectors[1], vectors[2], vectors[3]}, suits);
}

TARGET static inline __attribute__((always_inline)) bool load_rows(const uint8_t *cards, int width,
                                                                   lanes suits[PD_SUITS]) {
    wide sets[4], highest_code = {0};
    for (int i = 0; i < 4; i++) {
        wide codes = load_row_pairs(cards + i * SETS_PER_VECTOR * width, 2 * width);
        highest_code = WIDE(max_epu8)(highest_code, codes);
        wide positions = (wide)(((lanes)codes & 0x0303) << 4 | ((lanes)codes >> 2 & 0x0f0f));
        sets[i] = (wide){0};
        for (int j = 0; j < width; j++) {
            /* Card j of each of the two rows, widened to 64 bits: an index with its top bit set gives zero. */
            wide pick = repeat_part(_mm_set_epi64x(-256 + width + j, -256 + j));
            sets[i] |= WIDE(sllv_epi64)((wide){0} + 1, WIDE(shuffle_epi8)(positions, pick));
        }
    }
    split_suits(sets, suits);
    return !any((lanes)WIDE(subs_epu8)(highest_code, WIDE(set1_epi8)(PD_DECK - 1)));
}
