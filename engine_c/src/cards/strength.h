/* How a hand stands against one unknown hand on the cards visible now. */
#ifndef PD_CARDS_STRENGTH_H
#define PD_CARDS_STRENGTH_H

#include "cards/cards.h"
#include "cards/evaluator.h"

/* python: begin */
/* (ahead + tied / 2) / all, over the opposing holdings of as many cards as `hole` (one to three) that can be drawn
 * from `deck` less `hole` and `board` (none to seven cards). It is 1 if there are no such holdings. */
double pd_hand_strength(pd_cardset hole, pd_cardset board, pd_cardset deck);

/* How many of those holdings `hole` is ahead of and tied with, and how many there are. */
typedef struct {
    int ahead, tied, all;
} pd_standing;

pd_standing pd_standing_of(pd_cardset hole, pd_cardset board, pd_cardset deck);
pd_standing pd_standing_on(pd_simd path, pd_cardset hole, pd_cardset board, pd_cardset deck);
/* python: end */

#endif
