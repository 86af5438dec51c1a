/* The block function of the ChaCha20 stream cipher (RFC 8439, section 2.3), which the secure deal draws from. */
#ifndef PD_GAME_CHACHA20_H
#define PD_GAME_CHACHA20_H

#include <stdint.h>

/* python: begin */
enum { PD_CHACHA_KEY_WORDS = 8, PD_CHACHA_NONCE_WORDS = 3, PD_CHACHA_BLOCK_WORDS = 16 };

/* Writes one block of the key stream. Each word stands for four of the RFC's bytes, in little-endian order. */
void pd_chacha20_block(const uint32_t *key, uint32_t counter, const uint32_t *nonce, uint32_t *block);
/* python: end */

#endif
