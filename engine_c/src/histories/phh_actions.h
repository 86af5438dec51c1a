/* Reads the `actions` of a hold'em hand in PHH. This only gathers what they state; replay.h applies the rules. */
#ifndef PD_HISTORIES_PHH_ACTIONS_H
#define PD_HISTORIES_PHH_ACTIONS_H

#include "histories/replay.h"

/* python: begin */
typedef enum {
    PD_PHH_OK,
    PD_PHH_NOT_AN_ACTION,
    PD_PHH_NO_SUCH_PLAYER,
    PD_PHH_BETWEEN_ROUNDS,
    PD_PHH_TOO_MANY_CARDS,
    PD_PHH_TOO_LONG
} pd_phh_fault;

typedef struct {
    uint32_t action; /* the index of the action at fault */
    uint32_t move_count;
    pd_stated_move moves[PD_MAX_MOVES];
    /* Each player's hole cards, then the board cards, then each show as a position digit and its cards, with newlines
       between them. An unknown card is "??". A show may also have "-" for the cards dealt, or nothing for a muck. */
    uint32_t text_size;
    char text[PD_MAX_LINE];
} pd_phh_actions;

/* The actions in `text` are separated by null characters. */
pd_phh_fault pd_read_phh_actions(const char *text, size_t size, int players, pd_phh_actions *actions);
/* python: end */

#endif
