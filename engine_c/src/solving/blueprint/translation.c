#include "solving/blueprint/translation.h"

pd_action pd_real_action(const pd_graph_edge *edge, const pd_betting *real) {
    if (edge->kind != PD_RAISE || !pd_can_raise(real)) return pd_nearest_legal(real, (pd_action){edge->kind, 0});
    return pd_sized_raise(real, (pd_bet_size){edge->all_in ? PD_SIZE_ALL_IN : PD_SIZE_POT, edge->fraction});
}

/* When the list is full, the least likely path is dropped. */
static void add_path(pd_translated_round *list, const pd_graph_path *path) {
    int place = list->count;
    if (place == PD_MAX_PATHS) {
        place = 0;
        for (int i = 1; i < list->count; i++)
            if (list->paths[i].probability < list->paths[place].probability) place = i;
        if (list->paths[place].probability >= path->probability) return;
    } else {
        list->count++;
    }
    list->paths[place] = *path;
}

static void extend(const pd_betting_graph *graph, pd_graph_path path, int action, int position, double probability,
                   pd_translated_round *list) {
    if (!(probability > 0)) return;
    const pd_graph_edge *edge = &graph->edges[graph->nodes[path.node].first_edge + action];
    if (path.step_count < PD_MAX_PATH_STEPS)
        path.steps[path.step_count++] = (pd_path_step){path.node, (uint8_t)action, (uint8_t)position};
    path.node = edge->ends_round ? PD_GRAPH_END : edge->next;
    path.probability *= probability;
    add_path(list, &path);
}

/* The viewer's own action: each path goes on along every edge that would have produced it. */
static void follow_own(const pd_betting_graph *graph, const pd_graph_path *path, const pd_betting *real, pd_action action,
                       pd_translated_round *list) {
    if (path->node == PD_GRAPH_END) {
        if (action.kind == PD_CALL) add_path(list, path);
        return;
    }
    const pd_graph_node *node = &graph->nodes[path->node];
    for (int i = 0; i < node->edge_count; i++) {
        pd_action played = pd_real_action(&graph->edges[node->first_edge + i], real);
        bool same_size = action.kind != PD_RAISE || !real->game.no_limit || played.to == action.to;
        if (played.kind == action.kind && same_size) extend(graph, *path, i, real->actor, 1, list);
    }
}

static void follow_other(const pd_betting_graph *graph, const pd_graph_path *path, const pd_betting *real,
                         pd_action action, pd_translated_round *list) {
    if (path->node == PD_GRAPH_END) {
        add_path(list, path);
        return;
    }
    const pd_graph_node *node = &graph->nodes[path->node];
    const pd_graph_edge *edges = graph->edges + node->first_edge;
    int call = edges[0].kind == PD_FOLD, last = node->edge_count - 1;
    if (action.kind != PD_RAISE || call == last || !real->game.no_limit) {
        extend(graph, *path, action.kind == PD_FOLD ? 0 : action.kind == PD_CALL ? call : last, real->actor, 1, list);
        return;
    }
    /* Only between two players can a small bet count as a check, since a third would have no fold to answer it with. */
    int smallest = __builtin_popcount(real->live) == 2 ? call : call + 1, above = smallest;
    double bet = pd_pot_fraction(real, action), sizes[PD_MAX_GRAPH_ACTIONS];
    for (int i = smallest; i <= last; i++) sizes[i] = pd_pot_fraction(real, pd_real_action(&edges[i], real));
    while (above < last && sizes[above] < bet) above++;
    double smaller = above > smallest ? pd_pseudo_harmonic(sizes[above - 1], sizes[above], bet) : 0;
    if (smaller > 0) extend(graph, *path, above - 1, real->actor, smaller, list);
    extend(graph, *path, above, real->actor, 1 - smaller, list);
}

/* Uneven stacks can give the turn to another player than the graph expects. */
static void end_paths_out_of_turn(const pd_betting_graph *graph, pd_translated_round *list, int actor) {
    for (pd_graph_path *path = list->paths; path < list->paths + list->count; path++)
        if (path->node != PD_GRAPH_END && graph->nodes[path->node].actor != actor) path->node = PD_GRAPH_END;
}

void pd_translate_round(const pd_betting_graph *graph, const pd_betting *betting, int round, int viewer,
                        pd_translated_round *translated) {
    pd_betting real;
    pd_start_betting(&real, &betting->game);
    int move = 0;
    for (; move < betting->move_count && betting->moves[move].round < round; move++)
        pd_apply(&real, pd_action_of(betting->moves[move]));
    unsigned players = real.live;
    translated->count = 1;
    translated->paths[0] = (pd_graph_path){.probability = 1, .node = round ? pd_round_root(graph, &real) : 0};

    for (;; move++) {
        end_paths_out_of_turn(graph, translated, pd_player_number(players, real.actor));
        if (move == betting->move_count || betting->moves[move].round != round) return;
        pd_action action = pd_action_of(betting->moves[move]);
        pd_translated_round next;
        next.count = 0;
        for (int i = 0; real.actor == viewer && i < translated->count; i++)
            follow_own(graph, &translated->paths[i], &real, action, &next);
        /* A viewer's action that no path has is translated too: it may be asked about a line that it never plays. */
        if (!next.count)
            for (int i = 0; i < translated->count; i++) follow_other(graph, &translated->paths[i], &real, action, &next);
        for (int i = 0; i < next.count; i++) translated->paths[i] = next.paths[i];
        translated->count = next.count;
        pd_apply(&real, action);
    }
}
