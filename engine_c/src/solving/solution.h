/* A solved strategy as it is stored, and the policy that plays it. */
#ifndef PD_SOLVING_SOLUTION_H
#define PD_SOLVING_SOLUTION_H

#include "play/policy.h"
#include "solving/betting_tree.h"
#include "solving/card_abstraction/abstraction.h"

/* python: begin */
/* The most actions that a node may have: the fold, the call and the raises. */
enum { PD_MAX_SOLVED_ACTIONS = 64 };

/* For each decision node in turn, `quantised` has a row for each action but the call, in the order of the node's
 * children. A row has a number for each information set of the node. The probability of the action is that number over
 * the largest number of its width, and the call has the rest. */
typedef struct {
    const pd_card_abstraction *cards;
    const pd_bet_abstraction *bets;
    const pd_betting_tree *tree;
    const int64_t *first_entry;      /* [node]: where its rows start in `quantised` */
    int64_t infosets[PD_MAX_ROUNDS]; /* at each decision node of a round */
    const uint8_t *quantised;
    bool wide; /* two bytes a number, the low one first */
} pd_solution;

/* Fills `first_entry`, and returns how many numbers the strategy has. */
int64_t pd_lay_out_solution(const pd_betting_tree *tree, const int64_t *infosets, int64_t *first_entry);
pd_policy pd_solution_policy(pd_solution *solution);
/* The decision node that this betting has reached, or -1 if the betting is not in the tree. */
int32_t pd_find_decision(const pd_solution *solution, const pd_betting *betting);
/* python: end */

/* Writes the probability of each of a decision node's actions in one information set. */
void pd_read_solution(const pd_solution *solution, int32_t node, int64_t infoset, double *probabilities);

#endif
