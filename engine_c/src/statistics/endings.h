/* How a recorded hand ended for each of its players. */
#ifndef PD_STATISTICS_ENDINGS_H
#define PD_STATISTICS_ENDINGS_H

#include "game/records.h"

/* python: begin */
typedef struct {
    int8_t last_round; /* the round in which it folded, or else the hand's last; -1 if the hand is not replayable */
    int8_t made_hand;  /* the pd_category of its cards and the board in that round; -1 if any is unknown, or no board */
    bool showdown;
} pd_ending;

/* Writes a row of the game's positions for each record. */
void pd_find_endings(const pd_records *records, pd_ending *endings);
/* python: end */

/* Writes the ending of each position of a finished hand. */
void pd_endings_of(const pd_betting *betting, const pd_deal *deal, pd_ending *endings);

#endif
