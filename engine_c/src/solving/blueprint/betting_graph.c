#include "solving/blueprint/betting_graph.h"

#include <math.h>

#include "play/holdings.h"
#include "random.h"

/* Stored blueprints are laid out by this graph, so changing any of these numbers needs a new revision of the file. */
static const double HEADS_UP_DEPTH_RATIO = 1.25, DEPTH_RATIOS[] = {[2] = 1.5, [3] = 2, [4] = 4, [5] = 6, [6] = 6};
static const double PRICE_RATIO = 1.5, LEAST_DEPTH = 0.1;
enum { MOST_RAISES_REMEMBERED = 3, MOST_PLAYERS_WITH_MEMORY = 3, MOST_PLAYERS = 6 };

/* What each difference between two contexts costs, in units of the logarithm of their depths' ratio. */
static const double RAISER_COST[2] = {0.35, 0.12}, RAISES_COST[2] = {0.15, 0.05};

typedef struct {
    pd_betting_graph *graph;
    const pd_bet_abstraction *bets;
    int32_t node_room, edge_room, context_room;
    pd_key_table nodes; /* numbers the states' keys as their nodes are numbered */
} graph_builder;

static uint64_t mix(uint64_t key, int64_t value) { return pd_scramble(key + (uint64_t)value + 1); }

/* The logarithm rounded down, by multiplication, so that every C library gives the same answer. */
static int level_of(double value, double ratio) {
    int level = 0;
    for (double limit = LEAST_DEPTH; value > limit; limit *= ratio) level++;
    return level;
}

static pd_graph_context context_of(const pd_betting *betting, bool perfect_recall) {
    int round = betting->round, players = __builtin_popcount(betting->live);
    pd_graph_context context = {.round = (uint8_t)round, .players = (uint8_t)players, .raiser = {-1, -1},
                                .first_actor = (uint8_t)pd_player_number(betting->live, betting->actor)};
    int32_t behind[2] = {0, 0}; /* the two largest stacks; the second is the effective stack */
    for (int position = 0; position < betting->game.players; position++) {
        int32_t chips = pd_has(betting->live, position) ? betting->ceiling[position] - betting->spent[position] : 0;
        if (chips > behind[1]) behind[1] = chips < behind[0] ? chips : behind[0];
        if (chips > behind[0]) behind[0] = chips;
    }
    double pot = fmax(1, (double)pd_pot(betting));
    context.depth = LEAST_DEPTH + (betting->game.no_limit ? behind[1] / pot : pot / fmax(1, betting->big_blind));

    bool heads_up = betting->game.players == 2;
    for (int ago = 0; ago < (heads_up ? 2 : players <= MOST_PLAYERS_WITH_MEMORY) && ago < round; ago++) {
        const pd_round_summary *earlier = &betting->in_round[round - 1 - ago];
        /* The count matters most for the first round, which shapes the ranges for the whole hand. */
        int most = heads_up && round - 1 - ago == 0 ? MOST_RAISES_REMEMBERED - ago : 1;
        context.raises[ago] = (uint8_t)(earlier->raises < most ? earlier->raises : most);
        if (earlier->raises && pd_has(betting->live, earlier->last_raiser))
            context.raiser[ago] = (int8_t)pd_player_number(betting->live, earlier->last_raiser);
    }
    double ratio = heads_up ? HEADS_UP_DEPTH_RATIO : DEPTH_RATIOS[players < MOST_PLAYERS ? players : MOST_PLAYERS];
    context.key = mix(mix(mix(mix(0, round), players), context.first_actor), level_of(context.depth, ratio));
    for (int ago = 0; ago < 2; ago++) context.key = mix(mix(context.key, context.raiser[ago]), context.raises[ago]);
    for (int move = 0; perfect_recall && move < betting->move_count; move++)
        context.key = mix(mix(context.key, betting->moves[move].kind), betting->moves[move].spent);
    return context;
}

int32_t pd_round_root(const pd_betting_graph *graph, const pd_betting *betting) {
    pd_graph_context real = context_of(betting, graph->perfect_recall);
    for (int32_t i = 0; i < graph->context_count; i++)
        if (graph->contexts[i].key == real.key) return graph->contexts[i].root;
    int32_t root = PD_GRAPH_END;
    double least = INFINITY;
    for (const pd_graph_context *known = graph->contexts; known < graph->contexts + graph->context_count; known++) {
        if (known->round != real.round || known->players != real.players || known->first_actor != real.first_actor) continue;
        double cost = fabs(log(known->depth / real.depth));
        for (int ago = 0; ago < 2; ago++)
            cost += RAISER_COST[ago] * (known->raiser[ago] != real.raiser[ago]) +
                    RAISES_COST[ago] * (known->raises[ago] != real.raises[ago]);
        if (cost < least) least = cost, root = known->root;
    }
    return root;
}

/* One bit for each of these positions, at its number among `players`. */
static uint16_t renumbered(unsigned positions, unsigned players) {
    unsigned bits = 0;
    for (; positions; positions &= positions - 1) bits |= 1u << pd_player_number(players, __builtin_ctz(positions));
    return (uint16_t)bits;
}

/* Equal for the states of one context that have the same players still to act, and about the same price for a call.
 * After an all-in only calls and folds are left, and neither the context nor the raises before it are remembered. */
static uint64_t merged_key(const pd_betting *betting, uint64_t context, unsigned players) {
    uint64_t key = betting->with_chips == betting->live ? mix(context, betting->raises) : mix(1, betting->round);
    key = mix(mix(key, renumbered(betting->live, players)), renumbered(betting->owing, players));
    double price = (double)pd_to_call(betting, betting->actor) / fmax(1, (double)pd_pot(betting));
    return mix(mix(key, pd_player_number(players, betting->actor)), level_of(price, PRICE_RATIO));
}

static pd_graph_edge edge_for(const pd_betting *before, const pd_betting *after, pd_action action, unsigned players) {
    pd_graph_edge edge = {.next = PD_GRAPH_END, .kind = (uint8_t)action.kind, .scale = (float)pd_pot(after),
                          .ends_round = after->finished || after->round != before->round,
                          .paid = (float)(after->spent[before->actor] - before->spent[before->actor]),
                          .all_in = action.kind == PD_RAISE && !pd_has(after->with_chips, before->actor),
                          .fraction = pd_pot_fraction(before, action)};
    edge.live = renumbered(after->live, players);
    return edge;
}

static int32_t add_round(graph_builder *builder, const pd_betting *betting);

/* Returns the node with this key, after adding it and all that follows if it is new, or PD_GRAPH_END without room. */
static int32_t add_node(graph_builder *builder, const pd_betting *betting, uint64_t key, uint64_t context, unsigned players) {
    pd_betting_graph *graph = builder->graph;
    if (graph->node_count == builder->node_room) return PD_GRAPH_END;
    int32_t number = (int32_t)pd_number_key(&builder->nodes, key);
    if (number < graph->node_count) return number;

    pd_action actions[PD_MAX_GRAPH_ACTIONS];
    int32_t count = pd_abstract_actions(builder->bets, betting, actions, PD_MAX_GRAPH_ACTIONS), first = graph->edge_count;
    if (count > PD_MAX_GRAPH_ACTIONS || count > builder->edge_room - first) return PD_GRAPH_END;
    graph->nodes[graph->node_count++] = (pd_graph_node){betting->round, (uint8_t)pd_player_number(players, betting->actor),
                                                        (uint8_t)count, first, (float)pd_pot(betting)};
    graph->edge_count += count;
    bool merges = betting->game.players > 2 && !graph->perfect_recall;
    for (int32_t index = 0; index < count; index++) {
        pd_betting after;
        pd_copy_betting(&after, betting);
        pd_apply(&after, actions[index]);
        pd_graph_edge edge = edge_for(betting, &after, actions[index], players);
        if (!after.finished) {
            uint64_t child = merges ? merged_key(&after, context, players) : mix(key, index);
            edge.next = edge.ends_round ? add_round(builder, &after) : add_node(builder, &after, child, context, players);
            if (edge.next == PD_GRAPH_END) return PD_GRAPH_END;
            edge.scale = graph->nodes[edge.next].pot > 0 ? edge.scale / graph->nodes[edge.next].pot : 1;
        }
        graph->edges[first + index] = edge;
    }
    return number;
}

static int32_t add_round(graph_builder *builder, const pd_betting *betting) {
    pd_betting_graph *graph = builder->graph;
    pd_graph_context context = context_of(betting, graph->perfect_recall);
    if (graph->node_count == builder->node_room || graph->context_count == builder->context_room) return PD_GRAPH_END;
    int32_t before = graph->node_count, slot = graph->context_count++;
    context.root = add_node(builder, betting, context.key, context.key, betting->live);
    if (context.root != PD_GRAPH_END && context.root < before) graph->context_count--; /* it was known, and added nothing */
    else graph->contexts[slot] = context;
    return context.root;
}

bool pd_build_betting_graph(pd_betting_graph *graph, const pd_game *game, const pd_bet_abstraction *bets) {
    graph_builder builder = {graph, bets, graph->node_count, graph->edge_count, graph->context_count, {0}};
    graph->node_count = graph->edge_count = graph->context_count = 0;
    pd_betting root;
    pd_start_betting(&root, game);
    bool built = !root.finished && pd_open_keys(&builder.nodes, (size_t)builder.node_room) &&
                 add_round(&builder, &root) != PD_GRAPH_END;
    pd_close_keys(&builder.nodes);
    return built;
}
