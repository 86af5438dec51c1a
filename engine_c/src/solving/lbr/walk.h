/* The state of a walk over one board, which walk.c plays and outcomes.c scores. */
#ifndef PD_SOLVING_LBR_WALK_H
#define PD_SOLVING_LBR_WALK_H

#include "solving/lbr/queries.h"

struct pd_lbr {
    pd_lbr_settings settings;
    pd_scratch scratch;
    pd_lbr_cards cards;
    pd_lbr_asker asker;
    pd_random random;
    int responder;
    pd_lbr_result result;
    size_t outcome_room, text_room;
};

/* The responder's hands that have come to a state, and the bot's range there. Ranges have a weight for each holding,
   which is 0 for those that clash with the board. */
typedef struct {
    const int *hands;
    int hand_count;
    const double *reach;  /* what hands are scored against */
    const double *belief; /* what the responder decides by; the same array, unless the bot is sampled */
} pd_lbr_line;

/* Adds the outcome of a finished betting whose last action came in `round`. Returns false if memory ran out. */
bool pd_score_lbr_line(pd_lbr *lbr, const pd_betting *betting, int round, pd_lbr_line line);

/* Draws a holding in proportion to its weight, or returns -1 if none has any. */
static inline int pd_draw_holding(const double *weights, int count, pd_random *random) {
    double total = 0;
    for (int holding = 0; holding < count; holding++) total += weights[holding];
    double left = total * pd_random_unit(random);
    int drawn = -1;
    for (int holding = 0; holding < count && left >= 0; holding++)
        if (weights[holding] > 0) drawn = holding, left -= weights[holding];
    return drawn;
}

#endif
