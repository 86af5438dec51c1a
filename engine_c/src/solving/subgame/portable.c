/* The kernel with four lanes, in 128-bit vectors. */
#include "vector128.h"

#define LANES 4
#define TARGET
#define INLINE static inline __attribute__((always_inline))

typedef pd_f32x4 vector;
typedef pd_i32x4 mask;

INLINE vector larger(vector a, vector b) { return pd_larger_f32(a, b); }
INLINE vector interleave_low(vector a, vector b) { return PD_SHUFFLE(mask, a, b, 0, 4, 1, 5); }
INLINE vector interleave_high(vector a, vector b) { return PD_SHUFFLE(mask, a, b, 2, 6, 3, 7); }

INLINE void transpose(vector square[LANES]) {
    vector even_low = interleave_low(square[0], square[2]), even_high = interleave_high(square[0], square[2]);
    vector odd_low = interleave_low(square[1], square[3]), odd_high = interleave_high(square[1], square[3]);
    square[0] = interleave_low(even_low, odd_low);
    square[1] = interleave_high(even_low, odd_low);
    square[2] = interleave_low(even_high, odd_high);
    square[3] = interleave_high(even_high, odd_high);
}

#include "solving/subgame/kernel.h"

const pd_subgame_kernel pd_portable_subgame_kernel = {LANES, run_steps};
