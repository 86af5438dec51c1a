/* Sixteen hands at a time. */
#include "cards/evaluator/paths.h"

#ifdef PD_X86
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
#define WIDE(name) _mm256_##name
enum { LANES = 16 };
typedef __m256i wide;
typedef int16_t lanes __attribute__((vector_size(sizeof(wide))));

TARGET static inline bool any(lanes mask) { return !_mm256_testz_si256((wide)mask, (wide)mask); }
TARGET static inline wide repeat_part(__m128i part) { return _mm256_set_m128i(part, part); }
TARGET static inline wide deinterleave_words(wide words) { return _mm256_permute4x64_epi64(words, 0xd8); }

TARGET static inline wide load_row_pairs(const uint8_t *cards, int stride) {
    return _mm256_set_m128i(_mm_loadu_si128((const void *)(cards + stride)), _mm_loadu_si128((const void *)cards));
}

#include "cards/evaluator/x86.h"

#include "cards/evaluator/kernel.h"
#include "cards/evaluator/rank_pairs.h"

const pd_vector_path pd_avx2_path = {rank_sets, rank_rows, count_rank_pairs};
#endif
