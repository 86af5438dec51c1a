/* The betting tree of a two-player limit game, as the rules engine plays it. */
#ifndef PD_SOLVING_LIMIT_TREE_H
#define PD_SOLVING_LIMIT_TREE_H

#include "game/rules.h"

/* python: begin */
enum { PD_NODE_DECISION, PD_NODE_DEAL, PD_NODE_FOLD, PD_NODE_SHOWDOWN };

/* A deal ends `round`, and goes on to child[PD_CALL]. Every showdown is in the last round, so an all-in is followed by
 * a deal for each round left. At the end, position 0 wins base + stake with the better hand and base - stake with the
 * worse, in big blinds. */
typedef struct {
    int32_t type, round, actor;
    int32_t child[PD_KINDS]; /* 0 where the action is illegal */
    double base, stake;
} pd_node;

/* Writes the nodes, each before its children. Returns their number, or 0 if there are more than `room`. */
int32_t pd_build_tree(const pd_game *game, pd_node *nodes, int32_t room);
/* python: end */

#endif
