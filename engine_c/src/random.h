/* SplitMix64: a generator whose whole state is one word, so any (key, counter) pair can start a stream. */
#ifndef PD_RANDOM_H
#define PD_RANDOM_H

#include <stdint.h>

/* python: begin */
typedef struct {
    uint64_t state;
} pd_random;
/* python: end */

static inline uint64_t pd_scramble(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9u;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebu;
    return x ^ (x >> 31);
}

static inline uint64_t pd_random_bits(pd_random *random) { return pd_scramble(random->state += 0x9e3779b97f4a7c15u); }

/* The stream numbered `counter` under `key`, unrelated to its neighbours. */
static inline pd_random pd_random_stream(uint64_t key, uint64_t counter) {
    return (pd_random){pd_scramble(key ^ pd_scramble(counter + 0x9e3779b97f4a7c15u))};
}

/* Uniform in [0, 1). */
static inline double pd_random_unit(pd_random *random) { return (double)(pd_random_bits(random) >> 11) * 0x1p-53; }

/* Uniform in [0, bound), to within bound / 2^32. */
static inline uint32_t pd_random_below(pd_random *random, uint32_t bound) {
    return (uint32_t)(((pd_random_bits(random) >> 32) * bound) >> 32);
}

#endif
