/* Effective potential: how a hold'em hand is likely to stand at the showdown, as Bonson et al. (2016) measure it. */
#ifndef PD_CARDS_POTENTIAL_H
#define PD_CARDS_POTENTIAL_H

#include "cards/cards.h"

/* python: begin */
/* For two hole cards and a board of none, three, four or five, from a full deck. It is from 0 to 1.
 * Before the flop: the chance of winning outright, scaled so that the worst hand has 0 and the best 1.
 * On the flop and turn: over every opposing holding and every way to finish the board, the cases won, plus half of
 * those that go from behind to a tie; divided by all the cases, of which those now behind count one and a half.
 * On the river: hand strength. */
double pd_effective_potential(pd_cardset hole, pd_cardset board);

/* Of the 2,097,572,400 ways to deal a board and an opposing holding, those that `hole` wins outright.
 * The first counts them, and the second looks them up. */
int64_t pd_count_preflop_wins(pd_cardset hole);
int64_t pd_preflop_wins(pd_cardset hole);
/* python: end */

double pd_preflop_potential(pd_cardset hole);

#endif
