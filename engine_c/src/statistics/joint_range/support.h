/* One player's holdings of positive weight, and how to draw from them. */
#ifndef PD_STATISTICS_JOINT_RANGE_SUPPORT_H
#define PD_STATISTICS_JOINT_RANGE_SUPPORT_H

#include "cards/cardsets.h"
#include "random.h"
#include "statistics/joint_range.h"

typedef struct {
    int count;
    uint16_t index[PD_HOLDINGS]; /* into the joint range's arrays */
    double cumulative[PD_HOLDINGS];
} pd_support;

static inline void pd_find_support(const pd_joint_range *joint, int player, pd_support *support) {
    double total = 0;
    support->count = 0;
    for (int i = 0; i < joint->count; i++) {
        if (!(joint->weights[player][i] > 0) || joint->holdings[i] & joint->board) continue;
        support->cumulative[support->count] = total += joint->weights[player][i];
        support->index[support->count++] = (uint16_t)i;
    }
}

/* Draws `size` different cards from the `count` single cards in `unseen`, avoiding `dead`. There must be enough. */
static inline pd_cardset pd_draw_cards(pd_random *random, const pd_cardset *unseen, int count, pd_cardset dead, int size) {
    pd_cardset drawn = 0;
    while (size) {
        pd_cardset card = unseen[pd_random_below(random, (uint32_t)count)];
        if (!(card & (dead | drawn))) drawn |= card, size--;
    }
    return drawn;
}

#endif
