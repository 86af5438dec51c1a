/* A hand's share of the pot at showdown. */
#ifndef PD_CARDS_EQUITY_H
#define PD_CARDS_EQUITY_H

#include "cards/cards.h"

/* python: begin */
enum { PD_MAX_OPPONENTS = 9 };

/* One known hand against random ones of the same size. `deck` less `hole` and `board` must be enough to deal them and
 * the cards to come. With no cards to come, equity is hand strength. */
typedef struct {
    pd_cardset hole, board, deck;
    int cards_to_come, opponents;
} pd_spot;

/* Counts every deal, or returns -1 if that would take more than about `seconds`. The time is estimated from the steps
 * needed and never read from a clock, so one spot gets one answer on every machine. */
double pd_equity_exact(const pd_spot *spot, double seconds);

double pd_equity_sampled(const pd_spot *spot, int samples, uint64_t seed);

/* Writes each of one to ten known hands' mean share of one pot, over every way to deal `cards_to_come` from `deck` less
 * the holes and the board if `samples` is 0, and otherwise over that many random ways. */
void pd_showdown_shares(const pd_cardset *holes, int players, pd_cardset board, int cards_to_come, pd_cardset deck,
                        int samples, uint64_t seed, double *shares);
/* python: end */

#endif
