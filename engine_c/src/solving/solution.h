/* Plays a solved strategy. */
#ifndef PD_SOLVING_SOLUTION_H
#define PD_SOLVING_SOLUTION_H

#include "solving/card_abstraction/abstraction.h"
#include "solving/limit_tree.h"
#include "play/policy.h"

/* python: begin */
/* A decision has a row of `shares` for folding, if that is legal, and then one for raising, with a number for each
 * cell of its round. They are out of the largest number of that width, and calling has the rest. */
typedef struct {
    const pd_abstraction *abstraction;
    const pd_node *nodes;
    const int64_t *first_share; /* for each node */
    int64_t cells[PD_MAX_ROUNDS];
    const uint8_t *shares;
    bool wide; /* two bytes a share, the low one first */
} pd_solution;

/* Fills `first_share`, and returns the number of shares. */
int64_t pd_lay_out_shares(const pd_node *nodes, int32_t count, const int64_t *cells, int64_t *first_share);
pd_policy pd_solution_policy(pd_solution *solution);
/* The decision that this betting has reached, or -1 if the tree has none. */
int32_t pd_find_decision(const pd_node *nodes, const pd_betting *betting);
/* Writes the chances of folding, calling and raising for each of `cells`. A cell of -1 calls. */
void pd_read_solution(const pd_solution *solution, int32_t node, const int64_t *cells, size_t count, double *chances);
/* python: end */

#endif
