/* Eight hands at a time in the compiler's own vector types: SSE2, NEON or plain words, whatever the processor has. */
#include "cards/evaluator/paths.h"

#define TARGET
enum { LANES = 8, ROW_OVERREAD = 1 };
typedef int16_t lanes __attribute__((vector_size(2 * LANES)));
typedef uint64_t words __attribute__((vector_size(2 * LANES)));

/* Every code that is no card has no bit. */
#define RANK(r) 1ull << (r), 1ull << (16 + (r)), 1ull << (32 + (r)), 1ull << (48 + (r))
static const pd_cardset CARD_BITS[256] = {RANK(0), RANK(1), RANK(2), RANK(3),  RANK(4),  RANK(5), RANK(6),
                                          RANK(7), RANK(8), RANK(9), RANK(10), RANK(11), RANK(12)};

static inline lanes larger(lanes a, lanes b) { return a ^ ((a ^ b) & (b > a)); }
static inline bool any(lanes mask) { return ((words)mask)[0] | ((words)mask)[1]; }

static inline lanes count_bits(lanes ranks) {
    ranks -= ranks >> 1 & 0x5555;
    ranks = (ranks & 0x3333) + (ranks >> 2 & 0x3333);
    ranks = (ranks + (ranks >> 4)) & 0x0f0f;
    return (ranks + (ranks >> 8)) & 0xff;
}

static inline void load_sets(const pd_cardset *sets, lanes suits[PD_SUITS]) {
    int16_t ranks[PD_SUITS][LANES];
    for (int i = 0; i < LANES; i++)
        for (int suit = 0; suit < PD_SUITS; suit++) ranks[suit][i] = (int16_t)(sets[i] >> 16 * suit);
    __builtin_memcpy(suits, ranks, sizeof ranks);
}

static inline bool load_rows(const uint8_t *cards, int width, lanes suits[PD_SUITS]) {
    pd_cardset sets[LANES] = {0};
    for (int i = 0; i < LANES; i++)
        for (int j = 0; j < width; j++) sets[i] |= CARD_BITS[*cards++];
    load_sets(sets, suits);
    return true;
}

static inline void store_values(lanes high, lanes low, uint32_t *values) {
    for (int i = 0; i < LANES; i++) values[i] = (uint32_t)high[i] << 16 | (uint16_t)low[i];
}

#include "cards/evaluator/kernel.h"
#include "cards/evaluator/rank_pairs.h"

const pd_vector_path pd_portable_path = {rank_sets, rank_rows, count_rank_pairs};
