#include "solving/limit_tree.h"

#include "game/payoffs.h"

typedef struct {
    pd_node *nodes;
    int32_t count, room;
} growing_tree;

static void settle(const pd_betting *betting, pd_node *node) {
    double ahead[PD_MAX_PLAYERS], behind[PD_MAX_PLAYERS], unit = betting->big_blind ? betting->big_blind : 1;
    pd_settle(betting, (uint32_t[PD_MAX_PLAYERS]){2, 1}, ahead);
    pd_settle(betting, (uint32_t[PD_MAX_PLAYERS]){1, 2}, behind);
    node->type = pd_is_showdown(betting) ? PD_NODE_SHOWDOWN : PD_NODE_FOLD;
    node->base = (ahead[0] + behind[0]) / (2 * unit);
    node->stake = (ahead[0] - behind[0]) / (2 * unit);
}

static bool grow(growing_tree *tree, const pd_betting *betting, int round) {
    if (tree->count == tree->room) return false;
    pd_node *node = &tree->nodes[tree->count++];
    *node = (pd_node){.type = PD_NODE_DECISION, .round = round, .actor = betting->actor};
    if (round < betting->round) {
        node->type = PD_NODE_DEAL;
        node->child[PD_CALL] = tree->count;
        return grow(tree, betting, round + 1);
    }
    if (betting->finished) settle(betting, node);
    for (int kind = 0; kind < PD_KINDS; kind++) {
        if (!pd_is_legal(betting, (pd_action){kind, 0})) continue;
        pd_betting after;
        pd_copy_betting(&after, betting);
        pd_apply(&after, (pd_action){kind, 0});
        node->child[kind] = tree->count;
        if (!grow(tree, &after, round)) return false;
    }
    return true;
}

int32_t pd_build_tree(const pd_game *game, pd_node *nodes, int32_t room) {
    growing_tree tree = {nodes, 0, room};
    pd_betting betting;
    pd_start_betting(&betting, game);
    return grow(&tree, &betting, 0) ? tree.count : 0;
}
