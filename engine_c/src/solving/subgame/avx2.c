/* The kernel with eight lanes. */
#include "cards/evaluator/paths.h"

#ifdef PD_X86
#include <immintrin.h>

#define LANES 8
#define TARGET __attribute__((target("avx2")))
#define INLINE static inline __attribute__((always_inline)) TARGET

typedef float vector __attribute__((vector_size(LANES * sizeof(float))));
typedef int mask __attribute__((vector_size(LANES * sizeof(float))));

INLINE vector larger(vector a, vector b) { return _mm256_max_ps(a, b); }

/* Transposes the four quarters of the square in place, and then swaps the two that are off the diagonal. */
INLINE void transpose(vector square[LANES]) {
    vector quarters[LANES];
    for (int row = 0; row < LANES; row += 4) {
        vector even_low = _mm256_unpacklo_ps(square[row], square[row + 2]);
        vector even_high = _mm256_unpackhi_ps(square[row], square[row + 2]);
        vector odd_low = _mm256_unpacklo_ps(square[row + 1], square[row + 3]);
        vector odd_high = _mm256_unpackhi_ps(square[row + 1], square[row + 3]);
        quarters[row] = _mm256_unpacklo_ps(even_low, odd_low);
        quarters[row + 1] = _mm256_unpackhi_ps(even_low, odd_low);
        quarters[row + 2] = _mm256_unpacklo_ps(even_high, odd_high);
        quarters[row + 3] = _mm256_unpackhi_ps(even_high, odd_high);
    }
    for (int row = 0; row < 4; row++) {
        square[row] = _mm256_permute2f128_ps(quarters[row], quarters[row + 4], 0x20);
        square[row + 4] = _mm256_permute2f128_ps(quarters[row], quarters[row + 4], 0x31);
    }
}

#include "solving/subgame/kernel.h"

const pd_subgame_kernel pd_avx2_subgame_kernel = {LANES, run_steps};
#endif
