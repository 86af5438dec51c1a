#include "solving/betting_tree.h"

#include "solving/terminal.h"

typedef struct {
    const pd_bet_abstraction *abstraction;
    pd_betting_tree *tree; /* NULL while counting */
    int32_t node_count, child_count, most;
} tree_builder;

static void settle(const pd_betting *betting, pd_tree_node *node) {
    pd_terminal_payoff payoff = pd_terminal_payoff_of(betting, 0);
    node->base = payoff.base, node->stake = payoff.stake;
}

static uint8_t node_type(const pd_betting *betting, int round) {
    if (round < betting->round) return PD_TREE_CHANCE;
    if (!betting->finished) return PD_TREE_DECISION;
    return pd_is_showdown(betting) ? PD_TREE_SHOWDOWN : PD_TREE_FOLD;
}

/* Only "every legal size" overflows the list, and its raises go up by one chip at a time. */
static pd_action nth_action(const pd_action *listed, int32_t index) {
    const int32_t last = PD_MAX_SLOTS - 1;
    return index <= last ? listed[index] : (pd_action){PD_RAISE, listed[last].to + (index - last)};
}

/* Adds a node and its subtree. `round` lags behind the state's own round until the chance nodes have been added. */
static bool grow(tree_builder *builder, const pd_betting *betting, int round, int32_t parent, pd_action action) {
    if (builder->node_count == builder->most) return false;
    int32_t number = builder->node_count++;
    pd_action actions[PD_MAX_SLOTS];
    pd_tree_node node = {.type = node_type(betting, round), .round = (uint8_t)round, .actor = betting->actor,
                         .parent = parent, .action = action, .first_child = builder->child_count,
                         .pot = pd_pot(betting)};
    bool chance = node.type == PD_TREE_CHANCE;
    node.child_count = chance ? 1 : pd_abstract_actions(builder->abstraction, betting, actions, PD_MAX_SLOTS);
    if (builder->tree) {
        if (!node.child_count && betting->game.players == 2) settle(betting, &node);
        builder->tree->nodes[number] = node;
        builder->child_count += node.child_count;
    }
    for (int32_t index = 0; index < node.child_count; index++) {
        if (builder->tree) builder->tree->children[node.first_child + index] = builder->node_count;
        if (chance) return grow(builder, betting, round + 1, number, (pd_action){PD_CALL, 0});
        pd_betting after;
        pd_copy_betting(&after, betting);
        pd_apply(&after, nth_action(actions, index));
        if (!grow(builder, &after, round, number, nth_action(actions, index))) return false;
    }
    return true;
}

/* Blinds that put everyone all-in finish a hand before any move, and its cards are still to be dealt. */
static bool grow_from_root(tree_builder *builder, const pd_betting *root) {
    return grow(builder, root, root->move_count ? root->round : 0, -1, (pd_action){PD_CALL, 0});
}

int32_t pd_count_tree_nodes(const pd_betting *root, const pd_bet_abstraction *abstraction, int32_t most) {
    tree_builder builder = {.abstraction = abstraction, .most = most};
    return grow_from_root(&builder, root) ? builder.node_count : 0;
}

void pd_build_betting_tree(const pd_betting *root, const pd_bet_abstraction *abstraction, pd_betting_tree *tree) {
    tree_builder builder = {.abstraction = abstraction, .tree = tree, .most = INT32_MAX};
    grow_from_root(&builder, root);
    tree->node_count = builder.node_count;
}

void pd_tree_state(const pd_betting_tree *tree, const pd_betting *root, int32_t node, pd_betting *betting) {
    int32_t parent = tree->nodes[node].parent;
    if (parent < 0) {
        pd_copy_betting(betting, root);
        return;
    }
    pd_tree_state(tree, root, parent, betting);
    if (tree->nodes[parent].type == PD_TREE_DECISION) pd_apply(betting, tree->nodes[node].action);
}
