#include "solving/blueprint/mccfr.h"

#include <stdlib.h>

#include "cards/cardsets.h"
#include "cards/equity.h"
#include "cards/evaluator.h"
#include "game/deal.h"
#include "game/payoffs.h"
#include "play/holdings.h"
#include "random.h"

/* An action is always tried until its regret falls below minus this many pots, and never less often than LEAST_TRIED. */
static const float PRUNING_POTS = 400, LEAST_TRIED = 0.08f;
/* In an exploring deal, how often another player ignores its strategy, and how many times in four it then raises. */
typedef struct {
    double random_actions;
    uint32_t raises_in_four;
} opponent_style;
/* Heads-up uses only the first style. At a table, two players who never stop raising can squeeze out a third who
 * believes them, so each deal there draws one of the styles. */
static const opponent_style STYLES[] = {{0.6, 1}, {0.6, 1}, {1, 0}, {1, 2}, {1, 4}, {0.6, 4}};
/* So much can be won from several random players that, at full weight, exploring deals would make every hand playable.
 * A small weight still trains the lines that no other deal reaches. Limit betting bounds those winnings. */
static const float NO_LIMIT_EXPLORING_WEIGHT = 0.01f, LIMIT_EXPLORING_WEIGHT = 0.5f;
enum { MOST_EXACT_RUNOUTS = 1100, SAMPLED_RUNOUTS = 256, BITS_A_PLAYER = 4 };
enum { REGRETS, STRATEGY_SUMS, TABLES };

typedef struct {
    uint32_t entry;
    float change;
} table_update;

typedef struct {
    table_update *updates;
    size_t count, room;
} update_log;

struct pd_update_logs {
    update_log logs[PD_MCCFR_TASKS][TABLES][PD_MCCFR_SHARDS];
};

/* The real chips of a line, by position. Stacks are equal. */
typedef struct {
    float spent[PD_MAX_PLAYERS], bet, pot;
} line_chips;

typedef struct {
    const pd_mccfr *solver;
    float stack;
    update_log (*logs)[PD_MCCFR_SHARDS];
    pd_random random;
    float weight, update_weight; /* of this iteration, and of this deal's updates */
    bool exploring, out_of_memory;
    opponent_style style;
    int traverser;
    pd_deal deal;
    uint32_t infosets[PD_MAX_PLAYERS][PD_MAX_ROUNDS], ranks[PD_MAX_PLAYERS];
    /* For each round, the last set of positions that were all-in there, and their equities. */
    unsigned all_in[PD_MAX_ROUNDS];
    float equities[PD_MAX_ROUNDS][PD_MAX_PLAYERS];
} traversal;

pd_update_logs *pd_open_update_logs(void) { return calloc(1, sizeof(pd_update_logs)); }

void pd_close_update_logs(pd_update_logs *logs) {
    for (int task = 0; task < PD_MCCFR_TASKS; task++)
        for (int table = 0; table < TABLES; table++)
            for (int shard = 0; shard < PD_MCCFR_SHARDS; shard++) free(logs->logs[task][table][shard].updates);
    free(logs);
}

/* A row always goes to one shard, and neighbouring rows mostly do, so that threads seldom write one cache line. */
static void record_row(traversal *walk, int table, uint32_t row, const float *changes, int count) {
    update_log *log = &walk->logs[table][row / 256 % PD_MCCFR_SHARDS];
    if (log->count + PD_MAX_GRAPH_ACTIONS > log->room) {
        table_update *larger = realloc(log->updates, (2 * log->room + 1024) * sizeof *larger);
        walk->out_of_memory |= !larger;
        if (!larger) return;
        log->updates = larger, log->room = 2 * log->room + 1024;
    }
    for (int action = 0; action < count; action++) {
        log->updates[log->count] = (table_update){row + (uint32_t)action, walk->update_weight * changes[action]};
        log->count += changes[action] != 0;
    }
}

void pd_mccfr_apply(const pd_mccfr *solver, int shard) {
    for (int task = 0; task < PD_MCCFR_TASKS; task++) {
        update_log *log = &solver->logs->logs[task][REGRETS][shard];
        for (size_t i = 0; i < log->count; i++) solver->regrets[log->updates[i].entry] += log->updates[i].change;
        log->count = 0;
        log = &solver->logs->logs[task][STRATEGY_SUMS][shard];
        for (size_t i = 0; i < log->count; i++) solver->strategy_sums[log->updates[i].entry] += log->updates[i].change;
        log->count = 0;
    }
}

double pd_positive_regret(const pd_mccfr *solver) {
    double total = 0;
    for (int32_t node = 0; node < solver->graph->node_count; node++) {
        uint32_t count = solver->graph->nodes[node].edge_count;
        for (uint32_t row = solver->first_entry[node]; row < solver->first_entry[node + 1]; row += count) {
            float most = 0;
            for (uint32_t entry = row; entry < row + count; entry++)
                most = solver->regrets[entry] > most ? solver->regrets[entry] : most;
            total += most;
        }
    }
    return total;
}

/* `seats` lists the positions of a round's players, four bits each. */
static int position_of(uint64_t seats, int player) { return seats >> BITS_A_PLAYER * player & 15; }

static uint64_t seats_left(uint64_t seats, unsigned live) {
    uint64_t left = 0;
    for (int count = 0; live; live &= live - 1)
        left |= (uint64_t)position_of(seats, __builtin_ctz(live)) << BITS_A_PLAYER * count++;
    return left;
}

static void find_equities(traversal *walk, int round, unsigned positions) {
    const pd_game *game = &walk->solver->cards->game;
    int shown = pd_board_size(game, round), to_come = pd_board_size(game, PD_MAX_ROUNDS) - shown, count = 0;
    pd_cardset holes[PD_MAX_PLAYERS], deck = pd_deck(game->ranks, game->suits);
    for (int position = 0; position < game->players; position++) {
        holes[count] = pd_cardset_of(walk->deal.hole[position], game->hole_cards);
        if (pd_has(positions, position)) count++;
        else deck &= ~holes[count];
    }
    bool exact = pd_choose(pd_cardset_size(deck) - shown - count * game->hole_cards, to_come) <= MOST_EXACT_RUNOUTS;
    double equities[PD_MAX_PLAYERS];
    pd_showdown_shares(holes, count, pd_cardset_of(walk->deal.board, shown), to_come, deck, exact ? 0 : SAMPLED_RUNOUTS,
                       pd_random_bits(&walk->random), equities);
    for (int position = 0; position < game->players; position++)
        walk->equities[round][position] = (float)equities[pd_player_number(positions, position) % count];
    walk->all_in[round] = positions;
}

/* The traverser's share of the pot once the betting is over, given that it has not folded. */
static float share_of_pot(traversal *walk, int round, uint64_t seats, unsigned live) {
    if (!pd_several(live)) return 1;
    unsigned positions = 0;
    for (; live; live &= live - 1) positions |= 1u << position_of(seats, __builtin_ctz(live));
    const pd_game *game = &walk->solver->cards->game;
    if (round < game->rounds - 1 && game->players == 2) { /* more players have too many sets of all-in players */
        if (walk->all_in[round] != positions) find_equities(walk, round, positions);
        return walk->equities[round][walk->traverser];
    }
    unsigned winners = pd_winners(positions, walk->ranks);
    return pd_has(winners, walk->traverser) ? 1.0f / (float)__builtin_popcount(winners) : 0;
}

/* Without any positive regret, regret matching may play anything. `passive` checks or folds in place of playing at random:
 * a table of several has so many untrained lines that random all-ins there would drown out everything else. */
static void match_regrets(const float *regrets, int count, bool passive, float *strategy) {
    float total = 0;
    for (int action = 0; action < count; action++) total += strategy[action] = regrets[action] > 0 ? regrets[action] : 0;
    if (passive && !(total > 0)) total = strategy[0] = 1;
    for (int action = 0; action < count; action++) strategy[action] = total > 0 ? strategy[action] / total : 1.0f / (float)count;
}

static int sample_action(traversal *walk, const pd_graph_edge *edges, const float *strategy, int count) {
    if (walk->exploring && pd_random_unit(&walk->random) < walk->style.random_actions) {
        int call = edges[0].kind == PD_FOLD, raises = count - call - 1 - edges[count - 1].all_in;
        bool calls = raises <= 0 || pd_random_below(&walk->random, 4) >= walk->style.raises_in_four;
        return calls ? call : call + 1 + (int)pd_random_below(&walk->random, (uint32_t)raises);
    }
    float left = (float)pd_random_unit(&walk->random);
    int chosen = 0;
    for (int action = 0; action < count && left >= 0; left -= strategy[action++])
        if (strategy[action] > 0) chosen = action;
    return chosen;
}

static uint32_t row_at(const traversal *walk, int32_t number, uint64_t seats) {
    const pd_graph_node *node = &walk->solver->graph->nodes[number];
    return walk->solver->first_entry[number] + walk->infosets[position_of(seats, node->actor)][node->round] * node->edge_count;
}

static float node_value(traversal *walk, int32_t number, uint64_t seats, const line_chips *chips);

static line_chips chips_after(const traversal *walk, line_chips chips, const pd_graph_edge *edge, int round, int position) {
    const pd_game *game = &walk->solver->cards->game;
    if (edge->kind == PD_FOLD) return chips;
    if (edge->kind == PD_RAISE) {
        float pot = chips.pot + chips.bet - chips.spent[position];
        chips.bet += !game->no_limit ? (float)game->raise_size[round] : edge->all_in ? walk->stack : (float)edge->fraction * pot;
        chips.bet = chips.bet < walk->stack ? chips.bet : walk->stack;
    }
    chips.pot += chips.bet - chips.spent[position];
    chips.spent[position] = chips.bet;
    return chips;
}

/* The traverser's value after the player in `position` takes the edge, less what that costs if it is the traverser.
 * Without `chips`, the amounts are the graph's own. */
static float value_after(traversal *walk, const pd_graph_edge *edge, int round, int position, uint64_t seats,
                         const line_chips *chips) {
    float scale = edge->scale, paid = edge->paid;
    bool ends = edge->next == PD_GRAPH_END;
    line_chips after;
    if (chips) {
        after = chips_after(walk, *chips, edge, round, position);
        ends |= edge->ends_round && after.bet == walk->stack;
        scale = ends ? after.pot : 1, paid = after.pot - chips->pot;
    }
    float value = ends ? share_of_pot(walk, round, seats, edge->live)
                       : node_value(walk, edge->next, edge->ends_round ? seats_left(seats, edge->live) : seats, chips ? &after : NULL);
    return scale * value - (position == walk->traverser ? paid : 0);
}

static float node_value(traversal *walk, int32_t number, uint64_t seats, const line_chips *chips) {
    const pd_mccfr *solver = walk->solver;
    const pd_graph_node *node = &solver->graph->nodes[number];
    const pd_graph_edge *edges = solver->graph->edges + node->first_edge;
    int count = node->edge_count, position = position_of(seats, node->actor);
    uint32_t row = row_at(walk, number, seats);
    const float *regrets = solver->regrets + row;
    float strategy[PD_MAX_GRAPH_ACTIONS];
    match_regrets(regrets, count, chips != NULL, strategy);

    if (position != walk->traverser) {
        if (!walk->exploring) record_row(walk, STRATEGY_SUMS, row, strategy, count);
        return value_after(walk, &edges[sample_action(walk, edges, strategy, count)], node->round, position, seats, chips);
    }
    float values[PD_MAX_GRAPH_ACTIONS], importance[PD_MAX_GRAPH_ACTIONS], value = 0;
    for (const pd_graph_edge *edge = edges; edge < edges + count; edge++) /* the tables are far larger than any cache */
        if (edge->next != PD_GRAPH_END)
            __builtin_prefetch(solver->regrets + row_at(walk, edge->next, edge->ends_round ? seats_left(seats, edge->live) : seats));
    float threshold = -PRUNING_POTS * node->pot * walk->weight;
    for (int action = 0; action < count; action++) {
        const pd_graph_edge *edge = &edges[action];
        values[action] = 0, importance[action] = 1;
        if (edge->kind == PD_FOLD) continue;
        if (regrets[action] < threshold && strategy[action] == 0) {
            float tried = threshold / regrets[action] > LEAST_TRIED ? threshold / regrets[action] : LEAST_TRIED;
            importance[action] = pd_random_unit(&walk->random) < tried ? 1 / tried : 0;
            if (importance[action] == 0) continue;
        }
        values[action] = value_after(walk, edge, node->round, position, seats, chips);
        value += strategy[action] * values[action];
    }
    for (int action = 0; action < count; action++) values[action] = importance[action] * (values[action] - value);
    record_row(walk, REGRETS, row, values, count);
    return value;
}

static void draw_cards(traversal *walk, uint8_t *cards, int count, pd_cardset *dealt) {
    const pd_game *game = &walk->solver->cards->game;
    while (count > 0) {
        *cards = pd_deck_card(game, (int)pd_random_below(&walk->random, (uint32_t)pd_deck_size(game)));
        if (*dealt & pd_card_bit(*cards)) continue;
        *dealt |= pd_card_bit(*cards++);
        count--;
    }
}

bool pd_mccfr_traverse(const pd_mccfr *solver, int64_t iteration, int task, double *value) {
    const pd_card_abstraction *cards = solver->cards;
    const pd_game *game = &cards->game;
    traversal walk = {.solver = solver, .logs = solver->logs->logs[task], .weight = (float)(iteration + 1),
                      .random = pd_random_stream(solver->seed, (uint64_t)(iteration * PD_MCCFR_TASKS + task))};
    bool shares_board = cards->clusters[1].buckets && game->hole_cards == 2;
    uint32_t on_board[PD_MAX_ROUNDS][PD_HOLDINGS];
    pd_cardset board = 0;
    pd_betting start;
    pd_start_betting(&start, game);
    line_chips blinds = {.bet = (float)start.bet, .pot = (float)pd_pot(&start)};
    for (int position = 0; position < game->players; position++) blinds.spent[position] = (float)start.spent[position];
    walk.stack = (float)start.ceiling[0];
    bool counts_chips = game->players > 2 && !solver->graph->perfect_recall;

    for (int deal = 0; deal < solver->deals_a_task; deal++) {
        if (!deal || !shares_board) {
            board = 0;
            draw_cards(&walk, walk.deal.board, pd_board_size(game, PD_MAX_ROUNDS), &board);
            for (int round = 1; shares_board && round < game->rounds; round++)
                pd_board_infosets(cards, solver->flops, round, walk.deal.board, on_board[round]);
        }
        pd_cardset dealt = board;
        for (int position = 0; position < game->players; position++) {
            uint8_t *hole = walk.deal.hole[position];
            draw_cards(&walk, hole, game->hole_cards, &dealt);
            walk.ranks[position] = pd_evaluate(board | pd_cardset_of(hole, game->hole_cards));
            for (int round = 0; round < game->rounds; round++)
                walk.infosets[position][round] = shares_board && round
                                                     ? on_board[round][pd_holding_index(hole[0], hole[1])]
                                                     : pd_cached_infoset(cards, solver->flops, round, hole, walk.deal.board);
        }
        for (int round = 0; round < game->rounds; round++) walk.all_in[round] = 0;
        walk.exploring = pd_random_unit(&walk.random) < solver->exploration;
        bool explores_table = walk.exploring && game->players > 2;
        walk.style = STYLES[explores_table ? pd_random_below(&walk.random, sizeof STYLES / sizeof *STYLES) : 0];
        walk.update_weight = walk.weight * (!explores_table ? 1 : game->no_limit ? NO_LIMIT_EXPLORING_WEIGHT : LIMIT_EXPLORING_WEIGHT);
        for (walk.traverser = 0; walk.traverser < game->players; walk.traverser++) {
            float won = node_value(&walk, 0, 0x9876543210u, counts_chips ? &blinds : NULL);
            if (walk.traverser == 0 && !walk.exploring) *value += won - (float)(start.spent[0] + pd_ante_paid(&start, 0));
        }
    }
    return !walk.out_of_memory;
}
