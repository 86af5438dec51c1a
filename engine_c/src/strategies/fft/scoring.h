/* Scores many lists quickly in a heads-up limit game.
 *
 * Against a fixed opponent, a deal reduces to a payoff tree whose only nodes are our own decisions. These trees are
 * built once. A list's score is then the sum of the gains along the path that it takes through each tree. */
#ifndef PD_STRATEGIES_FFT_SCORING_H
#define PD_STRATEGIES_FFT_SCORING_H

#include "strategies/fft/fft.h"
#include "play/table.h"

/* python: begin */
/* A state of the public betting tree. Forced moves are skipped. The root is state 0. */
typedef struct {
    int32_t actor;          /* -1 when the hand is over */
    int32_t situation;      /* in the tree's table of betting situations */
    int32_t next[PD_KINDS]; /* an illegal action leads where the call does */
    double win_payoff, lose_payoff;   /* terminal: position 0's payoff with the better cards, and the worse */
} pd_fft_public_state;

typedef struct {
    const pd_fft_public_state *states;
    const pd_fft_situation *situations;
    int situation_count;
} pd_fft_public_tree;

/* One of our decisions. `gain` is what each action wins in hands that end before our next decision. Gains are integers,
 * so that a score does not depend on the order of addition. */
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
    int64_t constant_gain; /* the gain of hands that end before we decide anything */
} pd_fft_payoff_trees;

/* Deals a hand, and adds its payoff tree against `opponent` for each position. That takes at most two roots, and two
 * nodes for each public state. One chip is a gain of `scale`. Returns false if the opponent abandons the hand. */
bool pd_fft_add_deal(pd_fft_payoff_trees *payoffs, const pd_fft_public_tree *tree, const pd_game *game,
                     pd_shuffler *shuffler, uint32_t hand, const pd_seat *opponent, double scale);

/* The total gain of each of `count` lists, which follow one another. Returns false if memory ran out. */
bool pd_fft_score(const pd_fft_payoff_trees *payoffs, const pd_fft_public_tree *tree, const pd_fft_term *lists,
                  int count, int64_t *totals);

/* The functions below need a game with no decisions after the first round. */

/* A row for each of the tree's situations, with the list's action for each class of hand. */
void pd_fft_chart(const pd_fft_public_tree *tree, const pd_fft_term *list, uint8_t *actions);

/* What a best response wins from the list, in chips per hand. Both tables are 169 by 169, with a row for each class g
 * that the list may hold and a column for each class h of the responder: P(h, g), and P(h, g) * equity(h, g). */
double pd_fft_exploitability(const pd_fft_public_tree *tree, const pd_fft_term *list, const double *deal_probability,
                             const double *weighted_equity);
/* python: end */

#endif
