/* Ranks poker hands. */
#ifndef PD_CARDS_EVALUATOR_H
#define PD_CARDS_EVALUATOR_H

#include "cards/cards.h"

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

/* The ways to rank many hands at once, slowest first. All give the values of pd_evaluate. */
typedef enum { PD_PORTABLE, PD_AVX2, PD_AVX512 } pd_simd;

/* The fastest path that this processor runs; it runs the slower ones too. */
pd_simd pd_best_simd(void);

/* Ranks `count` sets on the fastest path, or on a given one. */
void pd_evaluate_sets(const pd_cardset *sets, size_t count, uint32_t *values);
void pd_evaluate_sets_on(pd_simd path, const pd_cardset *sets, size_t count, uint32_t *values);

/* Ranks `count` rows of `width` cards (one to ten). Stops at a row with an unknown or repeated card, and returns the
 * number of rows ranked. */
size_t pd_evaluate_rows(pd_simd path, const uint8_t *cards, size_t count, int width, uint32_t *values);
/* python: end */

static inline pd_category pd_category_of(uint32_t value) { return (pd_category)(value >> PD_CATEGORY_SHIFT); }

#endif
