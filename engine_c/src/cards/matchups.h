/* Hold'em starting hands, and how each fares against each. */
#ifndef PD_CARDS_MATCHUPS_H
#define PD_CARDS_MATCHUPS_H

#include "cards/cards.h"

/* python: begin */
enum { PD_HOLDINGS = 1326, PD_HAND_CLASSES = 169 };

/* The place of two cards in the usual 13 by 13 chart, row by row: aces first, suited hands above the diagonal. */
static inline int pd_hand_class(int first, int second);

/* Holdings are numbered 2d2c, 2h2c, 2h2d, 2s2c, ... AsAh. */
static inline int pd_holding_index(int first, int second);

/* Sets margins[a * PD_HOLDINGS + b] to the five-card boards on which holding a beats b, less those on which it loses.
 * The entry of two holdings that share a card means nothing. Returns false if memory ran out. */
bool pd_count_preflop_margins(int32_t *margins);
/* python: end */

static inline int pd_hand_class(int first, int second) {
    int high = PD_RANKS - 1 - pd_rank_of(first > second ? first : second);
    int low = PD_RANKS - 1 - pd_rank_of(first > second ? second : first);
    return pd_suit_of(first) == pd_suit_of(second) ? high * PD_RANKS + low : low * PD_RANKS + high;
}

static inline int pd_holding_index(int first, int second) {
    return first > second ? first * (first - 1) / 2 + second : second * (second - 1) / 2 + first;
}

#endif
