/* Push-or-fold strategies, as in Carter and Levine, "An Investigation into Tournament Poker Strategy using Evolutionary
 * Algorithms" (2007).
 *
 * A strategy is data. A chart gives each of the 169 starting hands a frequency of moving all in. A lookup table picks
 * the chart: it bins a few factors of the decision, such as M and the players left, and has a cell for each combination
 * of bins. */
#ifndef PD_STRATEGIES_PUSHFOLD_H
#define PD_STRATEGIES_PUSHFOLD_H

#include "cards/matchups.h"
#include "play/policy.h"

/* python: begin */
/* The factors of a decision. Stacks are as they were before the blinds. The effective stack is the smaller of the
 * player's own and the largest among those who have entered the pot, or, if none has, among those still in. */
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

/* One axis of a lookup table. `cut` is increasing, and a value's bin is the number of cuts that it exceeds. */
typedef struct {
    pd_factor factor;
    int cuts;
    double cut[PD_MAX_CUTS];
} pd_axis;

/* `cells` has a chart's index for each combination of bins, or -1 to defer to the next lookup table. */
typedef struct {
    int axes;
    pd_axis axis[PD_MAX_AXES];
    const int16_t *cells;
} pd_chart_lookup;

/* `charts` has 169 bytes for each chart: a push frequency out of PD_ALWAYS. The last lookup table never defers. */
typedef struct {
    const pd_chart_lookup *lookups;
    const uint8_t *charts;
} pd_push_strategy;

double pd_factor_value(const pd_view *view, pd_factor factor);
int pd_chart_for(const pd_push_strategy *strategy, const pd_view *view);

/* For no-limit hold'em. */
pd_policy pd_push_or_fold(pd_push_strategy *strategy);
/* python: end */

#endif
