/* Eight hands at a time, in 128-bit vectors. */
#include "cards/evaluator/paths.h"
#include "vector128.h"

#define TARGET
enum { LANES = 8, ROW_OVERREAD = 1, ROWS_COUNTED = true };
typedef pd_i16x8 lanes;
typedef lanes unaligned __attribute__((aligned(1), may_alias));

/* A card adds its rank's bit, and 1 to its suit's length. A code that is no card adds nothing. A repeated card carries
 * into other bits, but always leaves fewer ranks than there are cards, so it is still noticed. */
#define CARD(rank, suit) (1ull << (rank) | 1ull << PD_RANKS) << 16 * (suit)
#define RANK(r) CARD(r, 0), CARD(r, 1), CARD(r, 2), CARD(r, 3)
static const pd_cardset CARD_BITS[256] = {RANK(0), RANK(1), RANK(2), RANK(3),  RANK(4),  RANK(5), RANK(6),
                                          RANK(7), RANK(8), RANK(9), RANK(10), RANK(11), RANK(12)};

static inline lanes larger(lanes a, lanes b) { return pd_larger_i16(a, b); }
static inline lanes smaller(lanes a, lanes b) { return pd_smaller_i16(a, b); }
static inline lanes count_bits(lanes ranks) { return pd_count_bits_i16(ranks); }
static inline bool any(lanes mask) { return ((pd_u64x2)mask)[0] | ((pd_u64x2)mask)[1]; }

/* Turns four vectors of two cardsets each into one for each suit. Each round of zips moves one bit of the index. */
static inline void split_suits(lanes vectors[PD_SUITS]) {
    for (int round = 0; round < 3; round++) {
        lanes a = vectors[0], b = vectors[1], c = vectors[2], d = vectors[3];
        vectors[0] = pd_zip_low(a, c), vectors[1] = pd_zip_high(a, c);
        vectors[2] = pd_zip_low(b, d), vectors[3] = pd_zip_high(b, d);
    }
}

static inline void load_sets(const pd_cardset *sets, lanes suits[PD_SUITS]) {
    for (int i = 0; i < PD_SUITS; i++) suits[i] = ((const unaligned *)sets)[i];
    split_suits(suits);
}

static inline __attribute__((always_inline)) pd_cardset cardset_of_row(const uint8_t *cards, int width) {
    pd_cardset set = 0;
    for (int i = 0; i < width; i++) set += CARD_BITS[cards[i]];
    return set;
}

static inline __attribute__((always_inline)) bool load_rows(const uint8_t *cards, int width, lanes suits[PD_SUITS]) {
    for (int i = 0; i < PD_SUITS; i++, cards += 2 * width)
        suits[i] = (lanes)(pd_u64x2){cardset_of_row(cards, width), cardset_of_row(cards + width, width)};
    split_suits(suits);
    return true;
}

static inline void store_values(lanes high, lanes low, uint32_t *values) {
    _Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the lanes of a word are taken to be in little-endian order");
    ((unaligned *)values)[0] = pd_zip_low(low, high);
    ((unaligned *)values)[1] = pd_zip_high(low, high);
}

#include "cards/evaluator/kernel.h"
#include "cards/evaluator/rank_pairs.h"

const pd_vector_path pd_portable_path = {rank_sets, rank_rows, count_rank_pairs};
