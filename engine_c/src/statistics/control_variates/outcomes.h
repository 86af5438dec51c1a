/* The cards that came, beside all the others that could have come in their place, or a fair sample of them. */
#ifndef PD_STATISTICS_CONTROL_VARIATES_OUTCOMES_H
#define PD_STATISTICS_CONTROL_VARIATES_OUTCOMES_H

#include "game/deal.h"

/* The cards dealt up to some round. */
typedef struct {
    pd_cardset holes[PD_MAX_PLAYERS], board;
} pd_layout;

pd_layout pd_layout_of(const pd_game *game, const pd_deal *deal, int round);
pd_cardset pd_undealt(const pd_game *game, const pd_layout *cards);

/* Twins in a duplicate match get the same samples, so that sampling error cancels between them as the cards do. */
uint64_t pd_seed_of(const pd_game *game, const pd_layout *cards, uint32_t number);

enum { PD_MOST_OUTCOMES = 64 };

/* The first outcome is the one that came, with a weight of 1. The weights of the others add up to -1. */
typedef struct {
    pd_layout cards[1 + PD_MOST_OUTCOMES];
    float weights[1 + PD_MOST_OUTCOMES];
    int count;
} pd_outcomes;

/* For the hole cards of `positions`, and any board that comes with them. */
void pd_list_first_rounds(const pd_game *game, unsigned positions, const pd_layout *dealt, uint32_t number,
                          pd_outcomes *all);
void pd_list_boards(const pd_game *game, const pd_layout *before, const pd_layout *after, uint32_t number, pd_outcomes *all);

#endif
