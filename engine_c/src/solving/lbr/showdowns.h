/* Compares each of the responder's hands with every holding, over many complete boards. */
#ifndef PD_SOLVING_LBR_SHOWDOWNS_H
#define PD_SOLVING_LBR_SHOWDOWNS_H

#include "solving/lbr/cards.h"

/* Boards are compared a few at a time, so that the counts are read and written less often. */
enum { PD_BOARDS_AT_ONCE = 4 };

/* A hand meets a holding on `possible` - `missed` of the boards, and wins `half_pots` halves of a pot on those. */
typedef struct {
    const pd_lbr_cards *cards;
    pd_cardset boards[PD_BOARDS_AT_ONCE];
    int waiting;                 /* boards that are not yet counted */
    pd_cardset *sets;            /* [holding] */
    uint32_t *values;            /* [waiting board][holding] */
    int32_t *possible;           /* [holding] */
    int32_t *missed, *half_pots; /* [hand][holding] */
} pd_showdown_counts;

/* Returns false if memory ran out. */
bool pd_open_showdowns(pd_showdown_counts *counts, const pd_lbr_cards *cards, pd_scratch *scratch);
void pd_add_showdown(pd_showdown_counts *counts, pd_cardset board);
/* Writes P(win) - P(lose) over the boards added, as [hand][holding]. It is 0 where cards clash. */
void pd_write_margins(pd_showdown_counts *counts, float *margins);

#endif
