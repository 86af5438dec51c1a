/* Solves a small game whole, by discounted CFR (Brown and Sandholm, 2019) with a vector over all hands. */
#ifndef PD_SOLVING_DISCOUNTED_CFR_H
#define PD_SOLVING_DISCOUNTED_CFR_H

#include "solving/limit_tree.h"

/* python: begin */
/* The boards of a round are numbered so that those after board b of the round before start at b * deals[round]. */
typedef struct {
    const pd_node *nodes;
    const int64_t *first_entry; /* of each decision in `regrets` and `sums`, which go by board, legal action and hand */
    int32_t hands, deals[PD_MAX_ROUNDS];
    double chance[PD_MAX_ROUNDS];       /* of one deal, given both hands */
    const uint8_t *open[PD_MAX_ROUNDS]; /* by board and hand: whether they share no card */
    const double *meetings;             /* by hand and hand: the chance of being dealt the two */
    const double *leads;                /* by last board, hand and hand: the same, times wins less losses */
    double *regrets, *sums;
} pd_whole_game;

/* `scratch` holds PD_WHOLE_SCRATCH doubles for each hand and each level of the tree, and one more level. */
enum { PD_WHOLE_SCRATCH = 7 };

/* Runs the iterations that follow the first `done`. */
void pd_solve_whole(const pd_whole_game *game, int64_t done, int64_t iterations, double *scratch);
/* What `seat` wins against the average strategy, in big blinds: with a best response, or with the average strategy. */
double pd_whole_value(const pd_whole_game *game, int seat, bool best, double *scratch);
/* python: end */

#endif
