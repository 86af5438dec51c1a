/* Ranks poker hands. */
#ifndef PD_EVALUATOR_H
#define PD_EVALUATOR_H

#include "cards.h"

/* python: begin */
typedef enum {
    PD_HIGH_CARD,
    PD_PAIR,
    PD_TWO_PAIR,
    PD_THREE_OF_A_KIND,
    PD_STRAIGHT,
    PD_FLUSH,
    PD_FULL_HOUSE,
    PD_FOUR_OF_A_KIND,
    PD_STRAIGHT_FLUSH
} pd_category;

/* A value is its category, then a bit for each rank that forms a pair or better (of a full house, the three), then a
 * bit for each other rank that plays (of a straight, the top one). */
enum { PD_CATEGORY_SHIFT = 26, PD_MAX_HAND = 10 };

/* The value of the best five of one to ten cards: above zero, and higher wins. Fewer than five make no straight or
 * flush. */
uint32_t pd_evaluate(pd_cardset cards);
/* python: end */

static inline pd_category pd_category_of(uint32_t value) { return (pd_category)(value >> PD_CATEGORY_SHIFT); }

#endif
