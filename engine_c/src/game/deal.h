/* The cards of a hand, and two sequences of them for a seed: the reference dealer's, and a secure one. */
#ifndef PD_GAME_DEAL_H
#define PD_GAME_DEAL_H

#include "game/chacha20.h"
#include "game/rules.h"

/* python: begin */
/* Cards belong to positions. One that is unknown is PD_NO_CARD. */
typedef struct {
    uint8_t hole[PD_MAX_PLAYERS][PD_MAX_HOLE];
    uint8_t board[PD_MAX_BOARD];
} pd_deal;

enum { PD_TWISTER_WORDS = 624 };

/* MT19937, the generator that the ACPC deals with. */
typedef struct {
    uint32_t words[PD_TWISTER_WORDS];
    int next;
} pd_shuffler;

void pd_seed_shuffler(pd_shuffler *shuffler, uint32_t seed);
void pd_deal_hand(pd_shuffler *shuffler, const pd_game *game, pd_deal *deal);
void pd_skip_hands(pd_shuffler *shuffler, const pd_game *game, uint32_t hands);

/* A deal that cannot be predicted from any other without the key. It draws from the ChaCha20 key stream whose nonce is
   the hand's number, and rejects the words that would favour some cards. */
void pd_deal_secure_hand(const uint32_t *key, uint32_t hand, const pd_game *game, pd_deal *deal);
void pd_clear_deal(pd_deal *deal);
/* python: end */

#endif
