#include "solving/solution.h"

#include "solving/card_abstraction/holding_buckets.h"

#include "solving/card_abstraction/holding_buckets.h"

static int rows_of(const pd_node *node) {
    return node->type == PD_NODE_DECISION ? (node->child[PD_FOLD] != 0) + (node->child[PD_RAISE] != 0) : 0;
}

int64_t pd_lay_out_shares(const pd_node *nodes, int32_t count, const int64_t *cells, int64_t *first_share) {
    int64_t shares = 0;
    for (int32_t node = 0; node < count; node++) {
        first_share[node] = shares;
        shares += rows_of(&nodes[node]) * cells[nodes[node].round];
    }
    return shares;
}

static int32_t after_deals(const pd_node *nodes, int32_t node) {
    while (nodes[node].type == PD_NODE_DEAL) node = nodes[node].child[PD_CALL];
    return node;
}

int32_t pd_find_decision(const pd_node *nodes, const pd_betting *betting) {
    int32_t node = after_deals(nodes, 0);
    for (int move = 0; move < betting->move_count; move++) {
        int32_t child = nodes[node].child[betting->moves[move].kind];
        if (!child) return -1;
        node = after_deals(nodes, child);
    }
    return nodes[node].type == PD_NODE_DECISION && nodes[node].round == betting->round ? node : -1;
}

static int share_at(const pd_solution *solution, int64_t place) {
    const uint8_t *shares = solution->shares;
    return solution->wide ? shares[2 * place] | shares[2 * place + 1] << 8 : shares[place];
}

void pd_read_solution(const pd_solution *solution, int32_t node, const int64_t *cells, size_t count, double *chances) {
    const pd_node *decision = &solution->nodes[node];
    int whole = solution->wide ? UINT16_MAX : UINT8_MAX;
    int64_t folds = solution->first_share[node];
    int64_t raises = folds + (decision->child[PD_FOLD] ? solution->cells[decision->round] : 0);
    for (size_t i = 0; i < count; i++, chances += PD_KINDS) {
        int fold = cells[i] >= 0 && decision->child[PD_FOLD] ? share_at(solution, folds + cells[i]) : 0;
        int raise = cells[i] >= 0 && decision->child[PD_RAISE] ? share_at(solution, raises + cells[i]) : 0;
        if (raise > whole - fold) raise = whole - fold;
        chances[PD_FOLD] = (double)fold / whole;
        chances[PD_CALL] = (double)(whole - fold - raise) / whole;
        chances[PD_RAISE] = (double)raise / whole;
    }
}

static bool all_in_deck(const uint8_t *cards, int count, pd_cardset *deck) {
    for (int i = 0; i < count; i++) {
        if (cards[i] >= PD_DECK || !(*deck & pd_card_bit(cards[i]))) return false;
        *deck ^= pd_card_bit(cards[i]);
    }
    return true;
}

/* Outside the solved game it calls: a table may change the stacks, and a dealer may show cards of another deck. */
static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    const pd_solution *solution = self;
    const pd_game *game = &solution->abstraction->game;
    pd_cardset deck = pd_deck(game->ranks, game->suits);
    int32_t node = pd_find_decision(solution->nodes, view->betting);
    if (node < 0 || !rows_of(&solution->nodes[node]) || !all_in_deck(view->cards.board, view->board_size, &deck) ||
        !all_in_deck(view->cards.hole[view->position], game->hole_cards, &deck))
        return pd_choose_kind(decision, view, PD_CALL);
    int64_t cell = pd_cell(solution->abstraction, view->betting->round, pd_view_hole(view), view->cards.board);
    pd_read_solution(solution, node, &cell, 1, decision->weight);
    return true;
}

static void classify(void *self, const pd_range *range, uint64_t *keys) {
    pd_range_cells(((const pd_solution *)self)->abstraction, range, keys);
}

/* The weights are the shares as they are stored, since their sum need not be 1. */
static bool decide_cells(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    const pd_solution *solution = self;
    int32_t node = pd_find_decision(solution->nodes, betting);
    if (node < 0) return true;
    int64_t row = solution->first_share[node];
    /* The cells come in runs that lie far apart in a large table, and would otherwise wait for memory one by one. */
    for (int ahead = 0; ahead < rows_of(&solution->nodes[node]) && !solution->wide; ahead++) {
        const uint8_t *shares = solution->shares + row + ahead * solution->cells[betting->round];
        for (size_t i = 0; i < count; i += 8) __builtin_prefetch(shares + keys[i]);
    }
    for (size_t kind = PD_FOLD; kind < PD_KINDS; kind += PD_RAISE - PD_FOLD) {
        if (!solution->nodes[node].child[kind]) continue;
        for (size_t i = 0; i < count; i++) weights[kind * count + i] = (float)share_at(solution, row + (int64_t)keys[i]);
        row += solution->cells[betting->round];
    }
    float *fold = weights, *call = fold + count, *raise = call + count, whole = solution->wide ? UINT16_MAX : UINT8_MAX;
    for (size_t i = 0; i < count; i++) {
        raise[i] = raise[i] < whole - fold[i] ? raise[i] : whole - fold[i];
        call[i] = whole - fold[i] - raise[i];
    }
    return true;
}

static const pd_classes CELLS = {classify, decide_cells};

pd_policy pd_solution_policy(pd_solution *solution) { return (pd_policy){.self = solution, .decide = decide, .classes = &CELLS}; }
