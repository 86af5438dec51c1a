/* The words, amounts and cards of hand histories. Words match in either case, and are given in lower case. */
#ifndef PD_HISTORIES_TEXT_H
#define PD_HISTORIES_TEXT_H

#include "game/notation.h"

/* The next line of `text`, without blanks around it. */
pd_cursor pd_next_line(pd_cursor *text);
/* Steps over `words` if they come next. */
bool pd_accept_words(pd_cursor *text, const char *words);
/* Where `words` first or last occur, or NULL. */
const char *pd_find_words(pd_cursor text, const char *words);
const char *pd_find_last_words(pd_cursor text, const char *words);
/* python: begin */
/* Reads the whole of `text`, such as "1500", "$1,500.25", "Rs. 20" or "0,50 €", in millionths. */
bool pd_read_amount(pd_cursor text, int64_t *amount);
/* python: end */
/* Reads one card, in either case and with 10 or T for a ten, and writes it as two characters such as "Ts". */
bool pd_read_card(pd_cursor *text, char *card);
/* Writes the cards in text such as "[As Kd 2c] [9h]" as "AsKd2c9h", if there are exactly `count`. At most five. */
bool pd_read_bracketed_cards(pd_cursor text, int count, char *cards);

#endif
