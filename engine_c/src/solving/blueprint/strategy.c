#include "solving/blueprint/strategy.h"

#include <math.h>
#include <string.h>

#include "solving/blueprint/translation.h"

enum { WHOLE = 240, ODDS_ALWAYS_CALLED = 25 };

/* A row's probabilities are rounded to a denominator that grows with its visits, which shrinks the file and removes the
 * noise of rare actions. With fewer than FEW_VISITS, the average is mostly early play, and the regrets are used. */
enum { FEW_VISITS = 8, MANY_VISITS = 200, COARSE = 4, MEDIUM = 8, FINE = 24, FIRST_ROUND = 60 };

static int call_of(const pd_betting_graph *graph, const pd_graph_node *node) {
    return graph->edges[node->first_edge].kind == PD_FOLD;
}

static uint8_t *stored(const pd_blueprint *blueprint, int32_t number, int action, int64_t infoset) {
    const pd_graph_node *node = &blueprint->graph->nodes[number];
    int row = action - (action > call_of(blueprint->graph, node));
    return blueprint->quantised + blueprint->first_entry[number] + row * blueprint->infosets[node->round] + infoset;
}

/* Writes a row's weights, and returns the denominator to round them to, or 0 if the row was never trained. */
static int average_row(const pd_mccfr *solver, int32_t number, int64_t infoset, int64_t iterations, double *weights) {
    const pd_graph_node *node = &solver->graph->nodes[number];
    int64_t row = solver->first_entry[number] + infoset * node->edge_count;
    double visits = 0, positive = 0;
    bool trained = false;
    for (int action = 0; action < node->edge_count; action++) {
        visits += (weights[action] = solver->strategy_sums[row + action]) / (double)iterations;
        positive += fmax(0, solver->regrets[row + action]);
        trained |= solver->regrets[row + action] != 0;
    }
    if (visits >= FEW_VISITS && trained) {
        if (solver->graph->perfect_recall) return WHOLE;
        return visits < MANY_VISITS ? MEDIUM : node->round ? FINE : FIRST_ROUND;
    }
    for (int action = 0; action < node->edge_count; action++) weights[action] = fmax(0, solver->regrets[row + action]);
    return positive > 0 ? COARSE : 0;
}

/* Rounds by the largest remainder method, so the units of a row always sum to WHOLE. */
static void round_row(const double *weights, int count, int denominator, int *units) {
    double total = 0, remainders[PD_MAX_GRAPH_ACTIONS] = {0};
    int left = denominator;
    for (int action = 0; action < count; action++) total += weights[action];
    for (int action = 0; action < count; action++) {
        remainders[action] = weights[action] / total * denominator;
        left -= units[action] = (int)remainders[action];
        remainders[action] -= units[action];
    }
    for (; left > 0; left--) {
        int most = 0;
        for (int action = 1; action < count; action++)
            if (remainders[action] > remainders[most]) most = action;
        units[most]++, remainders[most]--;
    }
    for (int action = 0; action < count; action++) units[action] *= WHOLE / denominator;
}

void pd_store_average(pd_blueprint *blueprint, const pd_mccfr *solver, int64_t iterations) {
    for (int32_t number = 0; number < blueprint->graph->node_count; number++) {
        const pd_graph_node *node = &blueprint->graph->nodes[number];
        int call = call_of(blueprint->graph, node), buckets = blueprint->cards->clusters[node->round].buckets;
        int units[PD_MAX_GRAPH_ACTIONS] = {0};
        for (int64_t infoset = 0; infoset < blueprint->infosets[node->round]; infoset++) {
            double weights[PD_MAX_GRAPH_ACTIONS];
            int denominator = average_row(solver, number, infoset, iterations, weights);
            /* An untrained row plays as the next weaker bucket does, or else checks or folds. */
            if (denominator) round_row(weights, node->edge_count, denominator, units);
            else if (!buckets || infoset % buckets == 0) memset(units, 0, sizeof units), units[0] = WHOLE;
            for (int action = 0; action < node->edge_count; action++)
                if (action != call) *stored(blueprint, number, action, infoset) = (uint8_t)units[action];
        }
    }
}

/* A damaged row that exceeds the whole is cut short. */
static void read_row(const pd_blueprint *blueprint, int32_t number, uint32_t infoset, double *probabilities) {
    const pd_graph_node *node = &blueprint->graph->nodes[number];
    int call = call_of(blueprint->graph, node), left = WHOLE;
    for (int action = 0; action < node->edge_count; action++) {
        int units = action == call ? 0 : *stored(blueprint, number, action, infoset);
        units = units < left ? units : left;
        probabilities[action] = (double)units / WHOLE;
        left -= units;
    }
    probabilities[call] = (double)left / WHOLE;
}

/* The path's probability, times that of the actions which `position` takes along it. */
static double path_reach(const pd_blueprint *blueprint, const pd_graph_path *path, int position, uint32_t infoset) {
    double reach = path->probability, probabilities[PD_MAX_GRAPH_ACTIONS];
    for (const pd_path_step *step = path->steps; step < path->steps + path->step_count; step++) {
        if (step->position != position) continue;
        read_row(blueprint, step->node, infoset, probabilities);
        reach *= probabilities[step->action];
    }
    return reach;
}

static void add_action(pd_decision *decision, pd_action action, double weight) {
    for (pd_raise_span *span = decision->spans; action.kind == PD_RAISE && span < decision->spans + decision->span_count; span++)
        if (span->least == action.to) {
            span->weight += weight, decision->weight[PD_RAISE] += weight;
            return;
        }
    if (action.kind == PD_RAISE) pd_add_raise(decision, action.to, action.to, weight);
    else decision->weight[action.kind] += weight;
}

static void decide_infoset(const pd_blueprint *blueprint, const pd_betting *betting, const pd_translated_round *line,
                           uint32_t infoset, pd_decision *decision) {
    double weights[PD_MAX_PATHS], total = 0;
    for (int i = 0; i < line->count; i++) total += weights[i] = path_reach(blueprint, &line->paths[i], betting->actor, infoset);
    for (int i = 0; i < line->count; i++) {
        const pd_graph_path *path = &line->paths[i];
        double weight = total > 0 ? weights[i] : path->probability, probabilities[PD_MAX_GRAPH_ACTIONS];
        if (path->node == PD_GRAPH_END) {
            decision->weight[PD_CALL] += weight;
            continue;
        }
        const pd_graph_node *node = &blueprint->graph->nodes[path->node];
        read_row(blueprint, path->node, infoset, probabilities);
        for (int action = 0; action < node->edge_count; action++)
            if (probabilities[action] > 0)
                add_action(decision, pd_real_action(&blueprint->graph->edges[node->first_edge + action], betting),
                           weight * probabilities[action]);
    }
    /* With three or more in the pot, translation takes even a minimum bet for a full one, which would be a cheap bluff. */
    if (betting->game.no_limit && __builtin_popcount(betting->live) > 2 &&
        (int64_t)pd_to_call(betting, betting->actor) * ODDS_ALWAYS_CALLED < pd_pot(betting))
        decision->weight[PD_CALL] += decision->weight[PD_FOLD], decision->weight[PD_FOLD] = 0;
}

static bool shows_other_deck(const pd_game *game, const pd_view *view) {
    pd_cardset deck = pd_deck(game->ranks, game->suits);
    for (int i = 0; i < game->hole_cards + view->board_size; i++) {
        int card = i < game->hole_cards ? view->cards.hole[view->position][i] : view->cards.board[i - game->hole_cards];
        if (card >= PD_DECK || !(deck & pd_card_bit(card))) return true;
        deck ^= pd_card_bit(card);
    }
    return false;
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    pd_blueprint_player *player = self;
    const pd_blueprint *blueprint = player->blueprint;
    int round = view->betting->round;
    if (shows_other_deck(&blueprint->cards->game, view)) return pd_choose_kind(decision, view, PD_CALL);
    if (player->hole != pd_view_hole(view) || player->round != round || memcmp(player->board, view->cards.board, view->board_size)) {
        player->hole = pd_view_hole(view), player->round = (uint8_t)round;
        memcpy(player->board, view->cards.board, view->board_size);
        player->infoset = pd_cached_infoset(blueprint->cards, blueprint->flops, round, view->cards.hole[view->position], player->board);
    }
    pd_translated_round line;
    pd_translate_round(blueprint->graph, view->betting, round, view->position, &line);
    decide_infoset(blueprint, view->betting, &line, player->infoset, decision);
    return true;
}

static void classify(void *self, const pd_range *range, uint64_t *keys) {
    const pd_blueprint *blueprint = ((const pd_blueprint_player *)self)->blueprint;
    uint32_t infosets[PD_HOLDINGS];
    pd_board_infosets(blueprint->cards, blueprint->flops, range->round, range->board, infosets);
    for (int i = 0; i < range->count; i++) keys[i] = infosets[pd_holding_index(range->holes[i][0], range->holes[i][1])];
}

static bool decide_infosets(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    const pd_blueprint *blueprint = ((const pd_blueprint_player *)self)->blueprint;
    pd_translated_round line;
    pd_translate_round(blueprint->graph, betting, betting->round, betting->actor, &line);
    for (size_t i = 0; i < count; i++) {
        pd_decision decision;
        pd_clear_decision(&decision);
        decide_infoset(blueprint, betting, &line, (uint32_t)keys[i], &decision);
        for (size_t kind = 0; kind < PD_KINDS; kind++) weights[kind * count + i] = (float)decision.weight[kind];
    }
    return true;
}

static const pd_classes INFOSETS = {classify, decide_infosets};

pd_policy pd_blueprint_policy(pd_blueprint_player *player) {
    return (pd_policy){.self = player, .decide = decide, .classes = &INFOSETS};
}

void pd_blueprint_reach(const pd_blueprint *blueprint, const pd_betting *betting, const uint8_t *board, int round,
                        int viewer, int position, double *reach) {
    uint32_t infosets[PD_HOLDINGS];
    pd_board_infosets(blueprint->cards, blueprint->flops, round, board, infosets);
    pd_translated_round line;
    pd_translate_round(blueprint->graph, betting, round, viewer, &line);
    for (int holding = 0; holding < PD_HOLDINGS; holding++) {
        reach[holding] = 0;
        for (int i = 0; i < line.count; i++) reach[holding] += path_reach(blueprint, &line.paths[i], position, infosets[holding]);
    }
}
