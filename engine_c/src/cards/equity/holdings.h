/* Ranks every two-card holding on a board by ranking one of each kind. */
#ifndef PD_CARDS_EQUITY_HOLDINGS_H
#define PD_CARDS_EQUITY_HOLDINGS_H

#include "cards/cards.h"

/* Seven board cards give at most two suits of three, with ten more cards in each. */
enum { PD_MAX_GROUPS = PD_RANKS + 20, PD_MAX_KINDS = PD_MAX_GROUPS * (PD_MAX_GROUPS + 1) / 2, PD_GROUP_RUN = 8 };

/* A group holds unseen cards that play alike: those of one rank, or a single card that could be part of a flush.
 * A kind of holding is a pair of groups a <= b, numbered by pd_kind. */
typedef struct {
    int groups, kinds;
    pd_cardset cards[PD_MAX_GROUPS];
    int16_t size[PD_MAX_GROUPS];
    int16_t ways[PD_MAX_KINDS + PD_GROUP_RUN]; /* holdings of each kind; with none, its value means nothing */
    uint32_t value[PD_MAX_KINDS];
} pd_holdings;

static inline int pd_kind(int a, int b) { return a <= b ? b * (b + 1) / 2 + a : a * (a + 1) / 2 + b; }

void pd_rank_holdings(pd_cardset board, pd_cardset unseen, pd_holdings *holdings);

#endif
