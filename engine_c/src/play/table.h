/* The one loop that plays hands. */
#ifndef PD_PLAY_TABLE_H
#define PD_PLAY_TABLE_H

#include "play/policy.h"

/* python: begin */
typedef struct {
    pd_policy policy;
    uint64_t key; /* of the seat's random draws */
} pd_seat;

/* Plays one hand into `betting`, for pd_payoffs to settle. Position p is held by seat (p + rotation) mod players.
   Returns false when a policy abandons it. */
bool pd_play_hand(const pd_game *game, const pd_deal *deal, uint32_t hand, const pd_seat *seats, int rotation,
                  pd_betting *betting);

/* An ACPC match: one game, the reference's deals, and seats that move round unless fixed. */
typedef struct {
    pd_game game;
    pd_shuffler shuffler;
    bool secure_deal; /* whether to deal from `deal_key`, and not from `shuffler` */
    uint32_t deal_key[PD_CHACHA_KEY_WORDS];
    pd_seat seats[PD_MAX_PLAYERS];
    const char *names[PD_MAX_PLAYERS];
    bool fixed_seats, abandoned;
    uint32_t hand; /* the next to play */
    pd_betting betting;
    size_t log_size; /* written by the last pd_play_hands */
} pd_table;

/* Plays up to `count` hands, writing a row of values by seat for each, and their STATE lines unless `log` is NULL.
   Stops early when the log may not hold another line, or for good when a hand is abandoned. Returns the hands played. */
uint32_t pd_play_hands(pd_table *table, uint32_t count, double *values, char *log, size_t log_capacity);
/* python: end */

#endif
