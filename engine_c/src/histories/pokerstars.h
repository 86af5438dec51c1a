/* Reads the lines of one hold'em hand of a PokerStars history, after its header. Amounts are in millionths.

   This only gathers what the lines state. The rules are applied afterwards, by replay.h.

   A name may hold any characters, and chat any text. So a line counts only if it is the name of a seated player and
   then a whole action. */
#ifndef PD_HISTORIES_POKERSTARS_H
#define PD_HISTORIES_POKERSTARS_H

#include "histories/replay.h"

/* python: begin */
enum { PD_MOST_RUNS = 3, PD_LONGEST_NAME = 255 };

typedef enum {
    PD_STARS_OK,
    PD_STARS_CANCELLED,
    PD_STARS_NO_SUMMARY,
    PD_STARS_BAD_AMOUNT,
    PD_STARS_BAD_BOARD,
    PD_STARS_BAD_SEAT,
    PD_STARS_TOO_LONG,
    PD_STARS_TOO_FEW_PLAYERS,
    PD_STARS_NO_BUTTON
} pd_stars_fault;

/* The forced bets, as they were posted. Most hands of a table have the same bytes here, which suits a cache. */
typedef struct {
    int64_t ante[PD_MAX_PLAYERS], dead_blind[PD_MAX_PLAYERS], blind[PD_MAX_PLAYERS];
    /* One bit a position: all-in for the ante; all-in for the ante or the blind; posted out of turn. */
    uint16_t all_in_for_ante, all_in, posted;
    int8_t small_blind, big_blind; /* positions, or -1 */
    int8_t first_to_act;           /* given only with a straddle or without a big blind, and otherwise -1 */
    uint8_t players;
} pd_stars_posts;

/* Arrays are by position, and hold only the players who were dealt in. */
typedef struct {
    pd_stars_posts posts;
    int64_t stack[PD_MAX_PLAYERS], paid[PD_MAX_PLAYERS], bet[PD_MAX_PLAYERS], collected[PD_MAX_PLAYERS];
    int64_t rake; /* -1 if it is not stated */
    uint16_t mucked;
    bool returned_a_bet, cashed_out;
    uint32_t line; /* of a fault, counting the header as 0 */
    uint32_t move_count;
    pd_stated_move moves[PD_MAX_MOVES];
    /* Each name, then each pair of hole cards, then each board, with newlines between them. */
    uint32_t text_size;
    char text[PD_MAX_LINE];
} pd_stars_hand;

pd_stars_fault pd_read_pokerstars(const char *text, size_t size, pd_stars_hand *hand);
/* python: end */

#endif
