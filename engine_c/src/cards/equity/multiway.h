/* The exact share of the pot against several random two-card holdings, on a finished board. */
#ifndef PD_CARDS_EQUITY_MULTIWAY_H
#define PD_CARDS_EQUITY_MULTIWAY_H

#include "cards/cards.h"

/* Takes the estimated time from `*nanoseconds`. If that falls below zero, the count was given up and means nothing. */
double pd_multiway_share(pd_cardset hole, pd_cardset board, pd_cardset deck, int opponents, double *nanoseconds);

#endif
