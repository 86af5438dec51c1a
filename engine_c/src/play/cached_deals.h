/* Heads-up hold'em on deals that many pairs of policies will play, with each hand's strength and potential cached. */
#ifndef PD_PLAY_CACHED_DEALS_H
#define PD_PLAY_CACHED_DEALS_H

#include "play/table.h"

/* python: begin */
/* The hand strength and effective potential of a seat's cards in one round. The potential is NaN until it is needed. */
typedef struct {
    double strength, potential;
} pd_card_values;

/* Here cards belong to seats: seat 0 is the one on trial, and seat 1 its opponent. */
typedef struct {
    pd_card_values values[2][PD_MAX_ROUNDS];
    uint8_t hole[2][2], board[5];
    uint8_t position; /* of seat 0 */
} pd_cached_deal;

/* What one seat did in one hand. Each of its first 16 decisions has four bits, from the lowest up, which hold
   1 + PD_KINDS * round + kind. */
typedef uint64_t pd_duel_line;

/* Fills in both seats' strengths and, if asked, seat 0's potentials. */
void pd_cache_deals(pd_cached_deal *deals, size_t count, bool with_potential);

/* Plays the deals as hands 0, 1, ..., writing the chips that seat 0 wins in each and both seats' lines.
   Returns false when a policy abandons a hand. */
bool pd_duel(const pd_game *game, pd_cached_deal *deals, size_t count, const pd_seat seats[2], double *chips,
             pd_duel_line *our_lines, pd_duel_line *their_lines);
/* python: end */

/* What pd_duel lends to a policy. A policy that works out a missing potential writes it here, for the deal's next use. */
struct pd_card_cache {
    pd_card_values *by_round; /* of the hand being played */
};

enum { PD_DUEL_LINE_BITS = 4, PD_DUEL_LINE_DECISIONS = 16 };

#endif
