/* The payoff at a terminal node of a two-player hand, as a function of who has the better cards. */
#ifndef PD_SOLVING_TERMINAL_H
#define PD_SOLVING_TERMINAL_H

#include "game/rules.h"

/* python: begin */
/* A player wins base + stake chips with the better hand, base in a tie, and base - stake with the worse hand. After a
   fold, `stake` is 0. At a showdown, `base` is 0 unless the antes were uneven. */
typedef struct {
    double base, stake;
} pd_terminal_payoff;

/* `betting` must be finished. */
pd_terminal_payoff pd_terminal_payoff_of(const pd_betting *betting, int position);
/* python: end */

#endif
