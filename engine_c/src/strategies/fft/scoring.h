/* Scores many lists quickly in a heads-up limit game, by working out the opponent's part once. */
#ifndef PD_STRATEGIES_FFT_SCORING_H
#define PD_STRATEGIES_FFT_SCORING_H

#include "strategies/fft/fft.h"
#include "play/table.h"

/* python: begin */
/* A point of the public betting tree. Moves that leave no choice are passed over. The root is spot 0. */
typedef struct {
    int32_t actor;          /* -1 when the hand is over */
    int32_t situation;      /* in the tree's table of betting situations */
    int32_t next[PD_KINDS]; /* an illegal action leads where the call does */
    double ahead, behind;   /* at the end: what position 0 wins with the better cards, and with the worse */
} pd_fft_spot;

typedef struct {
    const pd_fft_spot *spots;
    const pd_fft_situation *situations;
    int situation_count;
} pd_fft_tree;

/* One of our decisions, with all that follows each action up to our next. Gains are whole numbers, so that a list's
   score does not depend on the order in which they are added. */
typedef struct {
    uint8_t hole, board;
    uint16_t situation;
    int32_t gain[PD_KINDS];
    int32_t step[PD_KINDS]; /* how many nodes further on our next decision is; 0 if there is none */
} pd_fft_node;

typedef struct {
    pd_fft_node *nodes;
    int64_t *roots;
    int64_t node_count, root_count;
    int64_t unearned; /* the gain of hands that end before we decide anything */
} pd_fft_forest;

/* Deals a hand, and for each position adds every way that we could play it against `opponent`: at most two roots, and
   two nodes for each spot. A chip is a gain of `scale`. Returns false if the opponent abandons the hand. */
bool pd_fft_plant(pd_fft_forest *forest, const pd_fft_tree *tree, const pd_game *game, pd_shuffler *shuffler,
                  uint32_t hand, const pd_seat *opponent, double scale);

/* The total gain of each of `count` lists, which follow one another. Returns false if memory ran out. */
bool pd_fft_score(const pd_fft_forest *forest, const pd_fft_tree *tree, const pd_fft_term *lists, int count,
                  int64_t *totals);

/* The rest is for trees with no choice after the first round. */

/* A row for each of the tree's situations, with the list's action for each class of hand. */
void pd_fft_chart(const pd_fft_tree *tree, const pd_fft_term *list, uint8_t *actions);

/* What a best response wins from the list, in chips a hand. Both tables have a row for each class that the list may
   hold: the chance of it and each other class, and that chance times the other's equity. */
double pd_fft_exploitability(const pd_fft_tree *tree, const pd_fft_term *list, const double *chance,
                             const double *share);
/* python: end */

#endif
