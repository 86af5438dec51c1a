/* Control variates: how each deal of cards differed from the others that could have come in its place.
   Every figure has a mean of zero given all that went before it, whatever the players do. */
#ifndef PD_STATISTICS_CONTROL_VARIATES_H
#define PD_STATISTICS_CONTROL_VARIATES_H

#include "game/records.h"

/* python: begin */
enum { PD_STRENGTH_BANDS = 14, PD_BOARD_MULTISETS = 8568, PD_RANK_PAIRS = 91 };

/* Strengths already worked out, by the ranks of the board and of the hole cards. It starts as zeros. */
typedef struct {
    uint8_t steps[PD_BOARD_MULTISETS][PD_RANK_PAIRS];
} pd_strength_memo;

/* One position's variates for one round's cards, in chips. They are zero if it had folded or no betting followed. */
typedef struct {
    float pot;    /* before the cards came */
    float equity; /* the change in the chips it would win if nobody bet again */
    float implied; /* the same for the chips still to be bet, which are many when two strong hands meet */
    /* Indicators, each less its probability. The first index is 0 if the position came out behind its best rival, and 1
       if ahead. The second is the band of its own hand strength, or of that rival's. These have no unit. */
    float own[2][PD_STRENGTH_BANDS], rival[2][PD_STRENGTH_BANDS];
} pd_round_variates;

/* Each of these fills a zeroed array, and passes over hands that the rules refuse or that lack a card it needs. */

/* By hand, round and position. It needs every card. */
void pd_measure_variates(pd_strength_memo *memo, const pd_records *records, pd_round_variates *variates);

/* The same for only the hole cards of `seats`, which is by hand and position. It needs no other player's cards. */
void pd_measure_own_variates(pd_strength_memo *memo, const pd_records *records, const bool *seats,
                             pd_round_variates *variates);

/* By hand and position, the chips won beyond equity where the betting closed with cards to come. It needs every card. */
void pd_measure_all_ins(const pd_records *records, double *chips);

/* Whether some player stayed in such a hand and did not show. */
bool pd_hides_an_all_in(const pd_records *records);
/* python: end */

#endif
