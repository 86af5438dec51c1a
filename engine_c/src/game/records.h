/* Hands as a log records them: read by the thousand, and each replayed through the rules. */
#ifndef PD_GAME_RECORDS_H
#define PD_GAME_RECORDS_H

#include "game/notation.h"

/* python: begin */
/* One hand, from a STATE line or a hand history.
   The members that end in `_at` are offsets into the text that holds its betting and cards. */
typedef struct {
    double values[PD_MAX_PLAYERS]; /* as recorded, by position */
    int64_t pot;                   /* the chips that changed hands or were matched */
    uint64_t names_key;            /* equal for equal name fields */
    uint64_t holes_key, board_key; /* of the hole cards and of the whole board; 0 if any of them is unknown */
    uint64_t play_key;             /* of the betting */
    uint32_t number, line;
    uint32_t betting_at, cards_at, names_at, end_at, fault_at;
    uint8_t fault;   /* a pd_read_fault: why the rules refuse the betting or the cards */
    bool replayable; /* the betting is legal and finished, and the cards fit it, though some may be hidden */
    bool misvalued;  /* it is replayable, but the rules give other values */
    pd_deal deal;
    /* The rest is set only under casino rules, where hands of one game differ in more than their cards. */
    uint8_t runs;    /* how many times the board was dealt; `deal` has the first */
    bool cashed_out; /* the site bought a player's share of the pot */
    uint16_t mucked;
    int32_t stack[PD_MAX_PLAYERS];
    double rake;
} pd_record;

/* Records of one game. */
typedef struct {
    const pd_game *game;
    const char *text;
    const pd_record *rows;
    size_t count;
} pd_records;

/* The finished betting and the cards of a row. Returns false, with both meaningless, if it is not replayable. */
bool pd_replay_record(const pd_records *records, size_t row, pd_betting *betting, pd_deal *deal);

/* Replays and checks rows whose values, casino members and offsets are set. The text of each is "betting:cards:". */
void pd_check_records(const pd_game *game, const char *text, pd_record *rows, size_t count);

typedef enum {
    PD_LOG_END,
    PD_LOG_FULL,
    PD_LOG_OTHER_LINE,
    PD_LOG_BAD_NUMBER,
    PD_LOG_MISSING_FIELD,
    PD_LOG_BAD_NOTATION,
    PD_LOG_BAD_VALUE,
    PD_LOG_WRONG_VALUES,
    PD_LOG_WRONG_NAMES
} pd_log_stop;

typedef struct {
    const char *text;
    uint32_t size, at, line; /* `at` is the start of line number `line` */
    pd_record *rows;
    uint32_t capacity, count;
} pd_log_reader;

/* Adds a row for each STATE line, passing over blank lines and plain comments, and stops before any other line.
   After PD_LOG_BAD_NOTATION, the row after the last holds the fault. */
pd_log_stop pd_read_log(pd_log_reader *reader, const pd_game *game);
/* python: end */

#endif
