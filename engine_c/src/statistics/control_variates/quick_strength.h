/* Hand strength to within about 0.01, in nanoseconds. Any function of the cards makes an unbiased control variate,
   so speed matters more than accuracy. */
#ifndef PD_STATISTICS_CONTROL_VARIATES_QUICK_STRENGTH_H
#define PD_STATISTICS_CONTROL_VARIATES_QUICK_STRENGTH_H

#include "statistics/control_variates.h"

/* What strength needs to know about a board, worked out once for all the players. */
typedef struct {
    pd_cardset cards, deck;
    uint8_t *by_ranks; /* this board's row of the memo, or NULL in a game that the memo does not cover */
    int size, flush_suit, flush_length;
} pd_texture;

pd_texture pd_texture_of(pd_strength_memo *memo, const pd_game *game, pd_cardset board);

/* From 0 to 1. `value` is pd_evaluate of the hole cards and the board together. */
float pd_quick_strength(const pd_texture *board, pd_cardset hole, uint32_t value);

#endif
