/* A policy that plays a blueprint in the early rounds, and a re-solved strategy from `first_round` on.
 * engine_c/solving/blueprint/search.py does the solving. This keeps its answer for one public state, for all holdings. */
#ifndef PD_SOLVING_BLUEPRINT_SEARCH_H
#define PD_SOLVING_BLUEPRINT_SEARCH_H

#include "solving/blueprint/strategy.h"

/* python: begin */
/* A holding whose probabilities are all 0 is outside the solved range, and plays the blueprint. */
typedef struct {
    int32_t count;
    pd_action actions[PD_MAX_SLOTS];
    const double *probabilities; /* [action][pd_holding_index]; Python keeps it until it is asked again */
} pd_solved_decision;

typedef struct {
    pd_policy blueprint;
    int32_t first_round;
    void *searcher;
    bool (*search)(void *searcher, const pd_betting *betting, const uint8_t *board, pd_solved_decision *solved);
    uint64_t state; /* a hash of the betting and the board that `solved` is for */
    pd_solved_decision solved;
} pd_searching_player;

pd_policy pd_searching_policy(pd_searching_player *player);
/* python: end */

/* python: callback bool pd_python_search(void *searcher, const pd_betting *betting, const uint8_t *board, pd_solved_decision *solved) */

#endif
