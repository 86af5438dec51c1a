/* Thirty-two hands at a time. */
#include "cards/evaluator/paths.h"

#ifdef PD_X86
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512bw")))
#define WIDE(name) _mm512_##name
enum { LANES = 32 };
typedef __m512i wide;
typedef int16_t lanes __attribute__((vector_size(sizeof(wide))));

TARGET static inline bool any(lanes mask) { return _mm512_test_epi32_mask((wide)mask, (wide)mask); }

TARGET static inline wide repeat_part(__m128i part) {
    return (wide){part[0], part[1], part[0], part[1], part[0], part[1], part[0], part[1]};
}

TARGET static inline wide deinterleave_words(wide words) {
    wide order = {0, 2, 4, 6, 1, 3, 5, 7};
    return _mm512_permutexvar_epi64(order, words);
}

TARGET static inline wide load_row_pairs(const uint8_t *cards, int stride) {
    wide rows = _mm512_castsi128_si512(_mm_loadu_si128((const void *)cards));
    rows = _mm512_inserti32x4(rows, _mm_loadu_si128((const void *)(cards + stride)), 1);
    rows = _mm512_inserti32x4(rows, _mm_loadu_si128((const void *)(cards + 2 * stride)), 2);
    return _mm512_inserti32x4(rows, _mm_loadu_si128((const void *)(cards + 3 * stride)), 3);
}

#include "cards/evaluator/x86.h"

#include "cards/evaluator/kernel.h"
#include "cards/evaluator/rank_pairs.h"

const pd_vector_path pd_avx512_path = {rank_sets, rank_rows, count_rank_pairs};
#endif
