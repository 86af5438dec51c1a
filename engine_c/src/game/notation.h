/* The ACPC's notation for betting, cards and states. Writers return the length written, and add no terminator. */
#ifndef PD_GAME_NOTATION_H
#define PD_GAME_NOTATION_H

#include "game/view.h"

/* python: begin */
/* No writer needs more room than this, apart from the names in a log line. */
enum { PD_MAX_LINE = 4096 };

size_t pd_write_betting(char *out, const pd_betting *betting);
/* The known hole cards, and the board as far as the betting has come. */
size_t pd_write_cards(char *out, const pd_betting *betting, const pd_deal *deal);
size_t pd_write_match_state(char *out, const pd_view *view);
/* At most six decimals, and no trailing zeros. */
size_t pd_write_value(char *out, double value);
/* A STATE line with its newline. Values and names are by position. */
size_t pd_write_log_line(char *out, uint32_t hand, const pd_betting *betting, const pd_deal *deal,
                         const double *values, const char *const *names);
/* The comment that tells of a tournament's next hand: who is left, with what stacks, at what blinds. */
size_t pd_write_table_line(char *out, const pd_game *game);

typedef enum {
    PD_READ_OK,
    PD_NOT_A_STATE,
    PD_BAD_POSITION,
    PD_BAD_ACTION,
    PD_MISSING_SIZE,
    PD_SIZE_IN_LIMIT,
    PD_ILLEGAL_ACTION,
    PD_AFTER_THE_END,
    PD_EARLY_SLASH,
    PD_MISSING_SLASH,
    PD_BAD_CARD,
    PD_NOT_IN_DECK,
    PD_REPEATED_CARD,
    PD_WRONG_PLAYERS,
    PD_WRONG_HOLE,
    PD_BOARD_WITHOUT_SLASH,
    PD_WRONG_BOARD,
    PD_OWN_CARDS_HIDDEN
} pd_read_fault;

/* Text being read. After a fault, `at` is where it lies. */
typedef struct {
    const char *at, *end;
} pd_cursor;

/* These two stop before a colon. Betting is applied to a started `betting`; its final slashes may be left out. */
pd_read_fault pd_read_betting(pd_cursor *text, pd_betting *betting);
/* Hole cards may be hidden. The board must reach `round`, and may go further. */
pd_read_fault pd_read_cards(pd_cursor *text, const pd_game *game, int round, pd_deal *deal);
/* A whole MATCHSTATE line. Cards that its seat may not see are dropped. */
pd_read_fault pd_read_match_state(pd_cursor *text, const pd_game *game, pd_snapshot *snapshot);
/* python: end */

/* Reads digits, if there are any and their value is at most `most`. */
bool pd_read_number(pd_cursor *text, uint64_t most, uint64_t *number);
/* Steps over `character` if it comes next. */
static inline bool pd_accept(pd_cursor *text, char character) {
    return text->at < text->end && *text->at == character && ++text->at;
}

#endif
