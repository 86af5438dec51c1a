/* The betting tree from any state of any game, under a bet abstraction. The rules engine decides what is legal.
 *
 * The tree holds no cards: one chance node stands for every deal between two rounds. Nodes are numbered depth first,
 * so a node comes before its children and each subtree is a run of consecutive numbers. The root is node 0. */
#ifndef PD_SOLVING_BETTING_TREE_H
#define PD_SOLVING_BETTING_TREE_H

#include "solving/bet_abstraction.h"

/* python: begin */
enum { PD_TREE_DECISION, PD_TREE_CHANCE, PD_TREE_FOLD, PD_TREE_SHOWDOWN };

/* A chance node ends `round` and has one child. Every showdown is in the last round, so an all-in is followed by a
 * chance node for each round that is left. */
typedef struct {
    uint8_t type, round, actor;
    int32_t parent;                   /* -1 at the root */
    pd_action action;                 /* what the parent's actor did, if the parent is a decision */
    int32_t first_child, child_count; /* a run of `children`: the fold, the call, then raises from the smallest */
    int64_t pot;
    /* At the end of a two-player hand, position 0 wins base + stake chips with the better hand, and base - stake with
     * the worse. With more players, settle the state from pd_tree_state. */
    double base, stake;
} pd_tree_node;

typedef struct {
    int32_t node_count;
    pd_tree_node *nodes;
    int32_t *children; /* node numbers; node_count - 1 of them */
} pd_betting_tree;

/* Returns the number of nodes, or 0 if there are more than `most`. It allocates nothing for the tree. */
int32_t pd_count_tree_nodes(const pd_betting *root, const pd_bet_abstraction *abstraction, int32_t most);

/* Fills a tree whose two arrays each have room for the counted number of nodes. */
void pd_build_betting_tree(const pd_betting *root, const pd_bet_abstraction *abstraction, pd_betting_tree *tree);

/* Writes the state at a node, by replaying the actions that lead to it from `root`. */
void pd_tree_state(const pd_betting_tree *tree, const pd_betting *root, int32_t node, pd_betting *betting);
/* python: end */

static inline int32_t pd_tree_child(const pd_betting_tree *tree, int32_t node, int index) {
    return tree->children[tree->nodes[node].first_child + index];
}

/* The action that leads to one of a decision node's children. */
static inline pd_action pd_tree_action(const pd_betting_tree *tree, int32_t node, int index) {
    return tree->nodes[pd_tree_child(tree, node, index)].action;
}

/* The child that `action` leads to, or -1 if the node has no such action. A raise's size counts only if `sized`. */
static inline int32_t pd_tree_child_after(const pd_betting_tree *tree, int32_t node, pd_action action, bool sized) {
    int count = tree->nodes[node].child_count;
    /* The children go by kind, from the fold or else the call, and the first of them is the next node. */
    for (int index = count ? action.kind - tree->nodes[node + 1].action.kind : -1; index >= 0 && index < count; index++)
        if (!sized || action.kind != PD_RAISE || pd_tree_action(tree, node, index).to == action.to)
            return pd_tree_child(tree, node, index);
    return -1;
}

#endif
