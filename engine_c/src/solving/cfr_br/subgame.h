/* Trains one seat's play after one line of first-round betting, against a best response that sees the cards as they are
 * (CFR-BR: Johanson, Bard, Burch and Bowling, 2012). */
#ifndef PD_SOLVING_CFR_BR_SUBGAME_H
#define PD_SOLVING_CFR_BR_SUBGAME_H

#include "solving/cfr_br/runouts.h"
#include "solving/limit_tree.h"
#include "cards/evaluator.h"

/* python: begin */
enum { PD_LINES = 8 };

/* A bundle is one round's betting after up to PD_LINES lines that offer the same choices. It runs with a line in each
 * lane of a vector. A step is one node of it, and comes before its children. */
typedef struct {
    int32_t type, children, child[PD_KINDS]; /* counted from the bundle's first step; the call comes first */
    int32_t row;                             /* of the learner's first action here; -1 where the responder acts */
    float base[PD_LINES], stake[PD_LINES];   /* for the learner */
    int32_t exit[PD_LINES];                  /* after a deal: bundle * PD_LINES + lane in the next round, or -1 */
} pd_step;

typedef struct {
    int32_t bundles, rows, buckets;
    const int32_t *first_step; /* of each bundle, and then the number of steps */
    const pd_step *steps;
    float *regrets, *sums; /* by texture, row, bucket and lane */
    const int32_t *leader; /* for each texture, the one whose tables it uses for now */
} pd_stage;

typedef struct {
    int32_t rounds, starting_hands;
    pd_stage stages[PD_MAX_ROUNDS];
} pd_subgame;

/* For each starting hand: how many of its holdings each player brings, and what one wins against the other's. */
typedef struct {
    const float *learner_reach, *responder_reach;
    float *learner_value, *responder_value; /* added to */
} pd_ranges;

typedef struct {
    float regret_weight, sum_weight;
    uint64_t key; /* picks the turn cards to learn from */
} pd_lesson;

/* One update on one flop. Returns false if memory runs out. */
bool pd_train_subgame(pd_simd path, const pd_subgame *subgame, const pd_runout *flop, const pd_ranges *ranges,
                      pd_lesson lesson);
/* python: end */

bool pd_walk_portable(const pd_subgame *, const pd_runout *, const pd_ranges *, pd_lesson);
bool pd_walk_avx2(const pd_subgame *, const pd_runout *, const pd_ranges *, pd_lesson);

#endif
