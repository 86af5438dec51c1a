#include "solving/solution.h"

#include "solving/card_abstraction/range_infosets.h"
#include "solving/translated_strategy.h"

static int stored_rows(const pd_tree_node *node) { return node->type == PD_TREE_DECISION ? node->child_count - 1 : 0; }

int64_t pd_lay_out_solution(const pd_betting_tree *tree, const int64_t *infosets, int64_t *first_entry) {
    int64_t entries = 0;
    for (int32_t node = 0; node < tree->node_count; node++) {
        first_entry[node] = entries;
        entries += stored_rows(&tree->nodes[node]) * infosets[tree->nodes[node].round];
    }
    return entries;
}

static int32_t skip_chance_nodes(const pd_betting_tree *tree, int32_t node) {
    while (tree->nodes[node].type == PD_TREE_CHANCE) node = pd_tree_child(tree, node, 0);
    return node;
}

int32_t pd_find_decision(const pd_solution *solution, const pd_betting *betting) {
    const pd_betting_tree *tree = solution->tree;
    int32_t node = skip_chance_nodes(tree, 0);
    for (int move = 0; move < betting->move_count; move++) {
        node = pd_tree_child_after(tree, node, pd_action_of(betting->moves[move]), betting->game.no_limit);
        if (node < 0) return -1;
        node = skip_chance_nodes(tree, node);
    }
    return tree->nodes[node].type == PD_TREE_DECISION && tree->nodes[node].round == betting->round ? node : -1;
}

static int quantised_at(const pd_solution *solution, int64_t entry) {
    const uint8_t *bytes = solution->quantised;
    return solution->wide ? bytes[2 * entry] | bytes[2 * entry + 1] << 8 : bytes[entry];
}

/* A damaged file's numbers may sum to more than the whole, so each is cut to what is left. */
void pd_read_solution(const pd_solution *solution, int32_t node, int64_t infoset, double *probabilities) {
    const pd_tree_node *decision = &solution->tree->nodes[node];
    int whole = solution->wide ? UINT16_MAX : UINT8_MAX, left = whole;
    int call = pd_tree_action(solution->tree, node, 0).kind == PD_FOLD;
    int64_t entry = solution->first_entry[node] + infoset;
    for (int action = 0; action < decision->child_count; action++) {
        if (action == call) continue;
        int stored = quantised_at(solution, entry), taken = stored < left ? stored : left;
        probabilities[action] = (double)taken / whole;
        left -= taken, entry += solution->infosets[decision->round];
    }
    probabilities[call] = (double)left / whole;
}

static bool all_in_deck(const uint8_t *cards, int count, pd_cardset *deck) {
    for (int i = 0; i < count; i++) {
        if (cards[i] >= PD_DECK || !(*deck & pd_card_bit(cards[i]))) return false;
        *deck ^= pd_card_bit(cards[i]);
    }
    return true;
}

static bool cards_are_of_the_game(const pd_game *game, const pd_view *view) {
    pd_cardset deck = pd_deck(game->ranks, game->suits);
    return all_in_deck(view->cards.board, view->board_size, &deck) &&
           all_in_deck(view->cards.hole[view->position], game->hole_cards, &deck);
}

/* Outside the solved game it calls: a table may change the stacks, and a dealer may show cards of another deck. */
static bool decide_limit(void *self, const pd_view *view, pd_decision *decision) {
    const pd_solution *solution = self;
    int32_t node = pd_find_decision(solution, view->betting);
    if (node < 0 || !stored_rows(&solution->tree->nodes[node]) || !cards_are_of_the_game(&solution->cards->game, view))
        return pd_choose_kind(decision, view, PD_CALL);
    int64_t infoset = pd_infoset(solution->cards, view->betting->round, pd_view_hole(view), view->cards.board);
    /* In limit the actions are consecutive kinds, from the fold or else the call. */
    pd_read_solution(solution, node, infoset, decision->weight + pd_tree_action(solution->tree, node, 0).kind);
    return true;
}

static bool decide_no_limit(void *self, const pd_view *view, pd_decision *decision) {
    const pd_solution *solution = self;
    if (view->betting->game.players != 2 || !cards_are_of_the_game(&solution->cards->game, view))
        return pd_choose_kind(decision, view, PD_CALL);
    pd_decide_by_translation(solution, view, decision);
    return true;
}

static void classify(void *self, const pd_range *range, uint64_t *keys) {
    pd_range_infosets(((const pd_solution *)self)->cards, range, keys);
}

/* A key is an information set. The weights are the stored numbers, since their sum need not be 1. */
static bool decide_infosets(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    enum { PREFETCH_STRIDE = 8 };
    const pd_solution *solution = self;
    int32_t node = pd_find_decision(solution, betting);
    if (node < 0) return true;
    const pd_tree_node *decision = &solution->tree->nodes[node];
    int64_t row = solution->first_entry[node];
    /* The keys come in runs that lie far apart in a large table, and would otherwise wait for memory one by one. */
    for (int ahead = 0; ahead < stored_rows(decision) && !solution->wide; ahead++) {
        const uint8_t *stored = solution->quantised + row + ahead * solution->infosets[betting->round];
        for (size_t i = 0; i < count; i += PREFETCH_STRIDE) __builtin_prefetch(stored + keys[i]);
    }
    for (int action = 0; action < decision->child_count; action++) {
        size_t kind = (size_t)pd_tree_action(solution->tree, node, action).kind;
        if (kind == PD_CALL) continue;
        for (size_t i = 0; i < count; i++)
            weights[kind * count + i] = (float)quantised_at(solution, row + (int64_t)keys[i]);
        row += solution->infosets[betting->round];
    }
    float *fold = weights, *call = fold + count, *raise = call + count, whole = solution->wide ? UINT16_MAX : UINT8_MAX;
    for (size_t i = 0; i < count; i++) {
        raise[i] = raise[i] < whole - fold[i] ? raise[i] : whole - fold[i];
        call[i] = whole - fold[i] - raise[i];
    }
    return true;
}

static const pd_classes INFOSETS = {classify, decide_infosets};

pd_policy pd_solution_policy(pd_solution *solution) {
    if (solution->cards->game.no_limit) return (pd_policy){.self = solution, .decide = decide_no_limit};
    return (pd_policy){.self = solution, .decide = decide_limit, .classes = &INFOSETS};
}
