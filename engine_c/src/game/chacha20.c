#include "game/chacha20.h"

#include <string.h>

enum { DOUBLE_ROUNDS = 10, KEY_AT = 4, COUNTER_AT = 12, NONCE_AT = 13 };

static inline uint32_t rotated(uint32_t word, int bits) { return word << bits | word >> (32 - bits); }

static inline void quarter_round(uint32_t *x, int a, int b, int c, int d) {
    x[a] += x[b], x[d] = rotated(x[d] ^ x[a], 16);
    x[c] += x[d], x[b] = rotated(x[b] ^ x[c], 12);
    x[a] += x[b], x[d] = rotated(x[d] ^ x[a], 8);
    x[c] += x[d], x[b] = rotated(x[b] ^ x[c], 7);
}

void pd_chacha20_block(const uint32_t *key, uint32_t counter, const uint32_t *nonce, uint32_t *block) {
    uint32_t initial[PD_CHACHA_BLOCK_WORDS] = {0x61707865, 0x3320646e, 0x79622d32, 0x6b206574}; /* "expand 32-byte k" */
    memcpy(initial + KEY_AT, key, PD_CHACHA_KEY_WORDS * sizeof *key);
    initial[COUNTER_AT] = counter;
    memcpy(initial + NONCE_AT, nonce, PD_CHACHA_NONCE_WORDS * sizeof *nonce);

    uint32_t state[PD_CHACHA_BLOCK_WORDS];
    memcpy(state, initial, sizeof state);
    for (int round = 0; round < DOUBLE_ROUNDS; round++) {
        for (int i = 0; i < 4; i++) quarter_round(state, i, 4 + i, 8 + i, 12 + i);
        for (int i = 0; i < 4; i++) quarter_round(state, i, 4 + (i + 1) % 4, 8 + (i + 2) % 4, 12 + (i + 3) % 4);
    }
    for (int i = 0; i < PD_CHACHA_BLOCK_WORDS; i++) block[i] = state[i] + initial[i];
}
