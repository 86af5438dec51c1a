/* Strategies that move all in or fold. Each is data: charts of starting hands, and books that say which chart to use. */
#ifndef PD_STRATEGIES_PUSHFOLD_H
#define PD_STRATEGIES_PUSHFOLD_H

#include "cards/matchups.h"
#include "play/policy.h"

/* python: begin */
/* What a book may ask about a decision. Stacks are as they were before the blinds. The effective stack is the smaller
   of the player's own and the largest among those who have entered, or, if none has, among those still in. */
typedef enum {
    PD_RAISES,      /* so far */
    PD_ENTERED,     /* opponents who have called or raised */
    PD_LEVEL,       /* 0 outside a tournament */
    PD_PLAYERS,     /* dealt in */
    PD_BEHIND,      /* opponents yet to act */
    PD_LATE,        /* 1 unless among the first half to act */
    PD_M,           /* the stack over the blinds and antes */
    PD_EFFECTIVE_M, /* the effective stack over the blinds and antes */
    PD_DEPTH,       /* the effective stack in big blinds */
    PD_CHIP_LEAD,   /* the stack over the mean stack of the opponents */
    PD_PRICE,       /* the equity that breaks even, if all who have entered go all in */
    PD_KEY_NUMBER,  /* Sklansky's: M, times those behind (at least 1), times one more than have entered */
    PD_FACTORS
} pd_factor;

enum { PD_MAX_AXES = 8, PD_MAX_CUTS = 63, PD_ALWAYS = 250 };

/* A value falls in the bin numbered by the rising cuts that it exceeds. */
typedef struct {
    pd_factor factor;
    int cuts;
    double cut[PD_MAX_CUTS];
} pd_axis;

/* `cells` has a chart's number for each combination of bins, or -1 to leave the decision to the next book. */
typedef struct {
    int axes;
    pd_axis axis[PD_MAX_AXES];
    const int16_t *cells;
} pd_book;

/* A chart has, for each class of hands, how often in PD_ALWAYS it moves all in. The last book always decides. */
typedef struct {
    const pd_book *books;
    const uint8_t *charts;
} pd_push_strategy;

double pd_measure(const pd_view *view, pd_factor factor);
int pd_chart_for(const pd_push_strategy *strategy, const pd_view *view);

/* For no-limit hold'em. */
pd_policy pd_push_or_fold(pd_push_strategy *strategy);
/* python: end */

#endif
