/* Replays the betting of a hand history, as a site or a person wrote it down, through the rules.

   A history differs from an ACPC log: it names the player of each move, counts bets from the start of the round, and
   leaves out or adds moves that change nothing. Replaying it gives the betting in the engine's own terms. */
#ifndef PD_HISTORIES_REPLAY_H
#define PD_HISTORIES_REPLAY_H

#include "game/notation.h"

/* python: begin */
typedef struct {
    uint8_t round, position, kind;
    int64_t to; /* a raise's total for this round, in units of which `per_chip` make a chip */
} pd_stated_move;

typedef enum {
    PD_HISTORY_OK,
    PD_HISTORY_UNFINISHED,
    PD_HISTORY_OUT_OF_TURN,
    PD_HISTORY_WRONG_SIZE,
    PD_HISTORY_ILLEGAL,
    PD_HISTORY_NOT_REOPENED
} pd_history_fault;

typedef struct {
    /* Set by the caller. */
    int32_t stack[PD_MAX_PLAYERS]; /* INT32_MAX if unknown; filled in if the betting shows that the player was all-in */
    int64_t per_chip;
    uint16_t mucked;               /* one bit a position */
    bool checks_to_end;            /* whether checks that are missing after the last move may be supplied */
    bool strict;                   /* whether to refuse raises that the ACPC allows and casinos forbid */

    /* The result. After a fault, it describes the betting before move number `refused`. */
    pd_betting betting;
    uint32_t refused;
    int32_t least, most;           /* after PD_HISTORY_WRONG_SIZE, the totals for the round that were allowed */
    int64_t paid[PD_MAX_PLAYERS];  /* antes and bets, without the uncalled bet */
    int64_t uncalled;
    uint8_t uncalled_position;
} pd_history;

/* Plays `moves` in `game`, with the stacks in `history`. */
pd_history_fault pd_replay_history(pd_history *history, const pd_game *game, const pd_stated_move *moves, size_t count);
/* python: end */

/* Clears the padding too, since hands are compared by the bytes of their moves. */
void pd_set_stated_move(pd_stated_move *move, int round, int position, int kind, int64_t to);

#endif
