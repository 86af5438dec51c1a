/* The kernel with four lanes, in whatever vectors the compiler has: SSE2 on x86-64, and NEON on ARM. */
#define LANES 4
#define TARGET
#define INLINE static inline __attribute__((always_inline))

typedef float vector __attribute__((vector_size(LANES * sizeof(float))));
typedef int mask __attribute__((vector_size(LANES * sizeof(float))));

INLINE vector larger(vector a, vector b) { return (vector)(((a > b) & (mask)a) | (~(a > b) & (mask)b)); }

INLINE vector interleave_low(vector a, vector b) { return (vector){a[0], b[0], a[1], b[1]}; }
INLINE vector interleave_high(vector a, vector b) { return (vector){a[2], b[2], a[3], b[3]}; }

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
