/* Measures how each deal of cards in a hand differed from the others that could have come in its place.
   Every figure has a mean of zero given all that went before it, whatever the players do. */
#ifndef PD_LUCK_H
#define PD_LUCK_H

#include "deal.h"

/* python: begin */
enum { PD_LUCK_BANDS = 14, PD_BOARD_MULTISETS = 8568, PD_RANK_PAIRS = 91 };

/* Strengths already worked out, by the ranks of the board and of the hole cards. It starts as zeros. */
typedef struct {
    uint8_t steps[PD_BOARD_MULTISETS][PD_RANK_PAIRS];
} pd_strength_memo;

/* One position's luck in one round's cards. All zero if it had folded, or if no betting followed the cards. */
typedef struct {
    float pot;    /* before the cards came */
    float equity; /* the change in the chips it would win if nobody bet again */
    float implied; /* the same for the chips still to be bet, which are many when two strong hands meet */
    /* Whether it came out [behind, ahead] with its own, or its best rival's, strength in each band, less the chance of that. */
    float own[2][PD_LUCK_BANDS], rival[2][PD_LUCK_BANDS];
} pd_round_luck;

/* For a hand with every card known. Fills a row of zeroed `luck` for each round, with a column for each position. */
void pd_measure_luck(pd_strength_memo *memo, const pd_betting *betting, const pd_deal *deal, uint32_t number,
                     pd_round_luck *luck);

/* Only the luck of that position's hole cards, which needs no other card. */
void pd_measure_own_luck(pd_strength_memo *memo, const pd_game *game, const pd_deal *deal, uint32_t number, int position,
                         pd_round_luck *luck);

/* Adds what each position won beyond its equity, if the betting closed with cards to come. Every card must be known. */
void pd_add_all_in_luck(const pd_betting *betting, const pd_deal *deal, uint32_t number, double *chips);
/* python: end */

#endif
