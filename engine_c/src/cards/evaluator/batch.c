/* Ranks many hands on a path chosen at run time. */
#include "cards/evaluator/paths.h"

static const pd_vector_path *const PATHS[] = {
    [PD_PORTABLE] = &pd_portable_path,
#ifdef PD_X86
    [PD_AVX2] = &pd_avx2_path,
    [PD_AVX512] = &pd_avx512_path,
#endif
};

pd_simd pd_best_simd(void) {
#ifdef PD_X86
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw")) return PD_AVX512;
    if (__builtin_cpu_supports("avx2")) return PD_AVX2;
#endif
    return PD_PORTABLE;
}

const pd_vector_path *pd_path_for(pd_simd simd) { return PATHS[simd]; }

void pd_evaluate_sets_on(pd_simd path, const pd_cardset *sets, size_t count, uint32_t *values) {
    PATHS[path]->rank_sets(sets, count, values);
}

void pd_evaluate_sets(const pd_cardset *sets, size_t count, uint32_t *values) {
    pd_evaluate_sets_on(pd_best_simd(), sets, count, values);
}

size_t pd_evaluate_rows(pd_simd path, const uint8_t *cards, size_t count, int width, uint32_t *values) {
    size_t row = width <= PD_MAX_VECTOR_HAND ? PATHS[path]->rank_rows(cards, count, width, values) : 0;
    for (; row < count; row++) {
        pd_cardset hand = 0;
        for (int i = 0; i < width; i++) {
            uint8_t card = cards[row * (size_t)width + (size_t)i];
            if (card >= PD_DECK || hand & pd_card_bit(card)) return row;
            hand |= pd_card_bit(card);
        }
        values[row] = pd_evaluate(hand);
    }
    return count;
}
