/* Pots, and who wins them. */
#ifndef PD_GAME_PAYOFFS_H
#define PD_GAME_PAYOFFS_H

#include "game/deal.h"

/* python: begin */
enum { PD_MAX_POTS = 11 };

typedef struct {
    int64_t chips;
    uint16_t contenders; /* one bit a position */
} pd_side_pot;

/* One pot for each distinct amount put in, smallest first, after one for any uneven antes. Returns their number. */
int pd_side_pots(const pd_betting *betting, pd_side_pot *pots);

/* Chips won or lost by each position in a finished hand. Pots split exactly, so values can be fractions,
   but in a tournament chips are whole, and odd ones go one each to the winners first after the button.
   Returns false when that needs a card that `deal` does not know. */
bool pd_payoffs(const pd_betting *betting, const pd_deal *deal, double *values);
/* pd_payoffs for hands already ranked. */
void pd_settle(const pd_betting *betting, const uint32_t *ranks, double *values);
/* python: end */

/* The value of each live position's hand; 0 if it is mucked, and all equal when there is no showdown.
   False when that does not decide the hand, as when a card is unknown. */
bool pd_rank_hands(const pd_betting *betting, const pd_deal *deal, uint32_t *ranks);
/* Those of `contenders` with the highest rank. */
unsigned pd_winners(unsigned contenders, const uint32_t *ranks);

#endif
