/* Sit-and-go tournaments of no-limit hold'em. This keeps stacks, blinds, the button and places between hands;
   the table loop plays each hand. */
#ifndef PD_PLAY_TOURNAMENT_H
#define PD_PLAY_TOURNAMENT_H

#include "game/notation.h"
#include "play/table.h"

/* python: begin */
enum { PD_MAX_LEVELS = 200 };

typedef struct {
    int32_t small_blind, big_blind, ante;
    uint32_t ends_after; /* this many hands of the tournament; the last level never ends */
} pd_level;

typedef struct {
    int seats, levels;
    int32_t stack[PD_MAX_PLAYERS]; /* their sum fits too */
    uint32_t most_hands;           /* after which those left are placed by their chips */
    pd_level level[PD_MAX_LEVELS];
} pd_structure;

/* One tournament between hands. Arrays are by seat. */
typedef struct {
    pd_game game; /* of the next hand */
    uint32_t hands_played;
    int32_t chips[PD_MAX_PLAYERS];
    uint8_t place[PD_MAX_PLAYERS]; /* from 1; 0 while still in */
    bool over;
} pd_tournament;

/* Tournaments one after another, with the same players in the same seats. Hands are numbered straight through. */
typedef struct {
    pd_structure structure;
    pd_seat seats[PD_MAX_PLAYERS];
    const char *names[PD_MAX_PLAYERS];
    uint64_t deal_key;
    int only_seat;          /* unless -1, a tournament is left as soon as this seat's place is known */
    uint32_t number, hand;  /* the tournament under way or next to begin, and the next hand */
    bool under_way, abandoned;
    pd_tournament current;
    pd_betting betting;
    size_t log_size;        /* written by the last call */
} pd_series;

/* Plays until `count` tournaments have ended, writing a row of places by seat for each, and their lines unless `log`
   is NULL. Pauses when the log may not hold another hand, and stops for good when a hand is abandoned. Returns the
   tournaments that ended. */
uint32_t pd_play_tournaments(pd_series *series, uint32_t count, uint8_t *places, char *log, size_t log_capacity);

void pd_begin_tournament(pd_series *series, int button);

/* Takes `betting:cards` as the next hand of the tournament under way, and writes the lines that a log must have for
   it. A hand that is unfinished, or hides the cards that decide it, is PD_NOT_A_STATE. */
pd_read_fault pd_replay_tournament_hand(pd_series *series, pd_cursor *text, char *log);

/* The room that one hand's lines need. */
size_t pd_tournament_log_room(const pd_series *series);
/* python: end */

#endif
