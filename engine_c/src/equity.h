/* A hand's share of the pot at showdown. */
#ifndef PD_EQUITY_H
#define PD_EQUITY_H

#include "cards.h"

/* python: begin */
enum { PD_MAX_OPPONENTS = 9 };

/* One known hand against random ones of the same size. `deck` less `hole` and `board` must be enough to deal them and
 * the cards to come. With no cards to come, equity is hand strength. */
typedef struct {
    pd_cardset hole, board, deck;
    int cards_to_come, opponents;
} pd_spot;

double pd_equity_exact(const pd_spot *spot);
double pd_equity_sampled(const pd_spot *spot, int samples, uint64_t seed);
/* python: end */

#endif
