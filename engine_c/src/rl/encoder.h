/* Turns what a seat knows into a vector of floats for a learner. This is version 1 of the layout in docs/guides/rl.md.
 *
 * Every value is from 0 to 1. Cards, the position and the round are one-hot. Amounts are chips divided by `scale`, the
 * most that one player can put in. The betting is an array [round][turn][position][PD_MOVE_FEATURES], where `turn`
 * counts that position's own moves in the round. A position that moves more often than there are turns overwrites its
 * last one. The encoder is given no opponent's cards, so it cannot leak them. */
#ifndef PD_RL_ENCODER_H
#define PD_RL_ENCODER_H

#include "game/deal.h"
#include "solving/bet_abstraction.h"

/* python: begin */
/* A move is one-hot by its kind. Then come the chips that it added, and their share of the pot after it. */
enum { PD_MOVE_CHIPS = 3, PD_MOVE_POT_SHARE = 4, PD_MOVE_FEATURES = 5 };

/* Where each part of an observation starts. rl/encoder.py works these out. */
typedef struct {
    int32_t hole, board, position, round, pot, to_call, stacks, spent, folded, betting;
} pd_observation_layout;

typedef struct {
    pd_game game;
    pd_bet_abstraction bets;
    pd_observation_layout at;
    int32_t size, action_count, turns;
    double scale;
    uint8_t card_index[PD_DECK];        /* each card's place in the game's own deck */
    int32_t board_offset[PD_MAX_BOARD]; /* for each board card, where the one-hot of its round starts in the board */
} pd_encoder;

/* Writes `size` floats. `board` may go further than the betting has come; later cards are not read. */
void pd_encode(const pd_encoder *encoder, const pd_betting *betting, int position, const uint8_t *hole,
               const uint8_t *board, float *observation);

/* pd_encode of the player to act, for `count` rows that each hold hole cards and then the board so far. */
void pd_encode_rows(const pd_encoder *encoder, const pd_betting *betting, const uint8_t *cards, size_t count,
                    float *observations);
/* python: end */

#endif
