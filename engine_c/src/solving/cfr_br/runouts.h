/* A flop with every board that can follow it, as a tree. On each board the holdings are partitioned into classes.
 * Before the last round, a class is the holdings that differ only in suits that can make no flush. In the last round,
 * it is a bucket. CFR-BR's vectors have an entry for each class, which is far fewer than one for each holding. */
#ifndef PD_SOLVING_CFR_BR_RUNOUTS_H
#define PD_SOLVING_CFR_BR_RUNOUTS_H

#include "solving/card_abstraction/abstraction.h"

/* python: begin */
typedef struct pd_runout pd_runout;

/* `board` has the cards of `round`, the first clustered one. NULL if memory runs out. */
pd_runout *pd_build_runout(const pd_card_abstraction *abstraction, int round, const uint8_t *board);
void pd_free_runout(pd_runout *runout);
/* python: end */

/* This fraction of the holdings in class `from` of the round before is in class `to` on this board. */
typedef struct {
    int32_t from, to;
    float fraction;
} pd_transition;

struct pd_runout {
    int round, texture, classes, transition_count, next_count;
    int most_classes[PD_MAX_ROUNDS]; /* on this board or any after it */
    float probability;               /* given the board before, and that neither player holds its cards */
    float *size;                     /* the holdings in each class */
    int32_t *bucket;                 /* of each class. In the last round the classes are the buckets, weakest first */
    pd_transition *transitions;
    pd_runout *next; /* the boards of the next round */
};

#endif
