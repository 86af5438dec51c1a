/* A flop with every board that can follow it, and on each the holdings sorted into classes that play alike. */
#ifndef PD_SOLVING_CFR_BR_RUNOUTS_H
#define PD_SOLVING_CFR_BR_RUNOUTS_H

#include "solving/card_abstraction/abstraction.h"

/* python: begin */
typedef struct pd_runout pd_runout;

/* `board` has the cards of `round`, the first clustered one. NULL if memory runs out. */
pd_runout *pd_run_out(const pd_abstraction *abstraction, int round, const uint8_t *board);
void pd_free_runout(pd_runout *runout);
/* python: end */

/* This share of the holdings in class `from` of the round before is in class `to` on this board. */
typedef struct {
    int32_t from, to;
    float share;
} pd_link;

struct pd_runout {
    int round, texture, classes, link_count, next_count;
    int most_classes[PD_MAX_ROUNDS]; /* on this board or any after it */
    float chance;                    /* given the board before, and that neither player holds its cards */
    float *size;                     /* the holdings in each class */
    int32_t *bucket;                 /* of each class. In the last round the classes are the buckets, weakest first */
    pd_link *links;
    pd_runout *next;
};

#endif
