/* Walks the tree of boards: runs each round's steps, deals the cards between them, and shares those out to threads. */
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "solving/subgame/solver.h"

typedef struct {
    const pd_subgame_solver *solver;
    const pd_subgame_pass *pass;
    pd_board_match probed; /* its board is NULL without a probe */
    atomic_int next_card;
} pass_state;

typedef struct {
    pass_state *state;
    const pd_subgame_workspace *workspace;
} pass_worker;

static pd_round_context context_for(pass_worker worker, const pd_subgame_board *board, int round) {
    const pd_subgame_solver *solver = worker.state->solver;
    return (pd_round_context){.pass = worker.state->pass, .board = board, .row_floats = solver->row_floats,
                              .block_floats = solver->block_floats, .rows = worker.workspace->rows[round],
                              .next = worker.workspace->blocks[round], .terminal = worker.workspace->terminal};
}

static size_t floats_between_rounds(const pd_subgame_solver *solver, int round) {
    return (size_t)solver->schedule.rounds[round].block_count * solver->block_floats;
}

static void report_values(const pass_state *state, int32_t node, const float *row) {
    const pd_subgame_probe *probe = state->pass->probe;
    if (probe->row_of_node[node] < 0) return;
    pd_export_row(state->probed, state->pass->player, row, probe->values + (size_t)probe->row_of_node[node] * PD_HOLDINGS);
}

static void run_steps(const pass_state *state, const pd_round_context *context, const pd_step *steps, int32_t count) {
    const pd_subgame_kernel *kernel = state->solver->kernel;
    if (context->board != state->probed.board) {
        kernel->run_steps(context, steps, count);
        return;
    }
    for (const pd_step *step = steps; step < steps + count; step++) {
        bool combines = step->kind == PD_STEP_COMBINE;
        for (int32_t i = 0; combines && i < step->count; i++)
            report_values(state, step->operands[i].node, pd_row(context, step->operands[i].row));
        kernel->run_steps(context, step, 1);
        if (combines) report_values(state, step->node, pd_row(context, step->operands[0].row));
    }
}

/* Turns a block's weighted sum over the canonical cards into the sum over all cards. */
static void average_isomorphic_hands(const pd_board_range *range, int lanes, float *block) {
    uint8_t class_size[PD_HOLDINGS] = {0};
    for (int hand = 0; hand < range->count; hand++) {
        int first = range->hands[hand].class_first;
        class_size[first]++;
        for (int lane = 0; first != hand && lane < lanes; lane++) block[first * lanes + lane] += block[hand * lanes + lane];
    }
    for (int hand = range->count - 1; hand >= 0; hand--) { /* downwards, so that a class's sum is replaced last */
        int first = range->hands[hand].class_first;
        for (int lane = 0; lane < lanes; lane++) block[hand * lanes + lane] = block[first * lanes + lane] / class_size[first];
    }
}

static void walk_board(pass_worker worker, const pd_subgame_board *board, int round, pd_round_blocks previous);

static void *walk_first_cards(void *argument) {
    pass_worker worker = *(pass_worker *)argument;
    const pd_subgame_solver *solver = worker.state->solver;
    size_t floats = floats_between_rounds(solver, 0);
    for (int card; (card = atomic_fetch_add(&worker.state->next_card, 1)) < solver->root.child_count;) {
        pd_round_blocks blocks = {solver->workspaces[0].blocks[0].reach, solver->values_by_card + card * floats};
        memset(blocks.values, 0, floats * sizeof(float));
        walk_board(worker, &solver->root.children[card], 1, blocks);
    }
    return NULL;
}

/* Each card's values are kept apart and then added in order, which gives the sums that one thread would. */
static void deal_in_parallel(pass_state *state, float *values) {
    const pd_subgame_solver *solver = state->solver;
    pthread_t threads[PD_DECK];
    pass_worker workers[PD_DECK];
    int started = 1; /* if a thread cannot be started, the others take its cards */
    for (; started < solver->threads; started++) {
        workers[started] = (pass_worker){state, &solver->workspaces[started]};
        if (pthread_create(&threads[started], NULL, walk_first_cards, &workers[started])) break;
    }
    walk_first_cards(&(pass_worker){state, &solver->workspaces[0]});
    for (int thread = 1; thread < started; thread++) pthread_join(threads[thread], NULL);

    size_t floats = floats_between_rounds(solver, 0);
    for (int card = 0; card < solver->root.child_count; card++)
        for (size_t i = 0; i < floats; i++) values[i] += solver->values_by_card[card * floats + i];
}

/* With fewer cards than this in a sample, the deck is so small that sampling would only add noise. */
enum { FEWEST_SAMPLED_CARDS = 4 };

/* A sampled board is visited once in `card_step` passes, so its average strategy gets the discounts of them all. */
static void deal_a_sample(pass_worker worker, pd_round_blocks blocks) {
    const pd_subgame_solver *solver = worker.state->solver;
    pd_subgame_pass pass = *worker.state->pass;
    for (int skipped = 1; skipped < pass.card_step; skipped++) pass.average_discount *= worker.state->pass->average_discount;
    pass_state state = {.solver = solver, .pass = &pass};
    float all = 0, sampled = 0;
    for (int card = 0; card < solver->root.child_count; card++) {
        const pd_subgame_board *board = &solver->root.children[card];
        all += board->probability;
        if (card % pass.card_step != pass.first_card) continue;
        sampled += board->probability;
        walk_board((pass_worker){&state, worker.workspace}, board, 1, blocks);
    }
    float scale = all / sampled;
    for (size_t i = 0, floats = floats_between_rounds(solver, 0); i < floats; i++) blocks.values[i] *= scale;
}

static void deal(pass_worker worker, const pd_subgame_board *board, int round) {
    const pd_subgame_solver *solver = worker.state->solver;
    pd_round_blocks blocks = worker.workspace->blocks[round];
    size_t floats = floats_between_rounds(solver, round);
    memset(blocks.values, 0, floats * sizeof(float));
    int step = worker.state->pass->card_step;
    if (round == 0 && step > 1 && board->child_count / step >= FEWEST_SAMPLED_CARDS) deal_a_sample(worker, blocks);
    else if (round == 0 && solver->threads > 1) deal_in_parallel(worker.state, blocks.values);
    else
        for (int card = 0; card < board->child_count; card++) walk_board(worker, &board->children[card], round + 1, blocks);
    if (board->symmetry.permutations == 1) return;
    for (size_t start = 0; start < floats; start += solver->block_floats)
        average_isomorphic_hands(&board->ranges[worker.state->pass->player], solver->kernel->lanes, blocks.values + start);
}

static void prefetch_hands(const pd_board_range *range) {
    for (size_t byte = 0; byte < range->count * sizeof(pd_board_hand); byte += PD_CACHE_LINE)
        __builtin_prefetch((const char *)range->hands + byte);
}

static void walk_board(pass_worker worker, const pd_subgame_board *board, int round, pd_round_blocks previous) {
    prefetch_hands(&board->ranges[0]);
    prefetch_hands(&board->ranges[1]);
    const pd_round_schedule *schedule = &worker.state->solver->schedule.rounds[round];
    pd_round_context context = context_for(worker, board, round);
    context.previous = previous;
    int32_t before = schedule->steps_before_deal;
    run_steps(worker.state, &context, schedule->steps, before);
    if (board->child_count) deal(worker, board, round);
    run_steps(worker.state, &context, schedule->steps + before, schedule->step_count - before);
}

void pd_run_subgame_pass(pd_subgame_solver *solver, const pd_subgame_pass *pass) {
    pass_state state = {.solver = solver, .pass = pass};
    if (pass->probe) state.probed = pd_find_board(&solver->root, pass->probe->dealt, pass->probe->dealt_count);
    const pd_board_range *own = &solver->root.ranges[pass->player], *opponent = &solver->root.ranges[1 - pass->player];
    float *row = solver->workspaces[0].rows[0] + PD_ROOT_ROW * solver->row_floats;
    memset(row, 0, solver->row_floats * sizeof(float));
    for (int i = 0; i < opponent->count; i++)
        row[i] = pass->opponent_reach[pd_holding_index(opponent->hands[i].high, opponent->hands[i].low)];
    walk_board((pass_worker){&state, &solver->workspaces[0]}, &solver->root, 0, (pd_round_blocks){0});
    for (int i = 0; i < own->count; i++) pass->values[pd_holding_index(own->hands[i].high, own->hands[i].low)] = row[i];
}

/* The average strategy is what the node's own step makes of a reach of 1, in a pass for the other player. */
void pd_subgame_strategy(pd_subgame_solver *solver, int32_t node, const uint8_t *dealt, float *probabilities) {
    const pd_tree_node *nodes = solver->config.tree->nodes;
    int round = nodes[node].round - nodes[0].round;
    const pd_step *step = solver->schedule.rounds[round].steps;
    while (step->kind != PD_STEP_SPLIT || step->node != node) step++;

    pd_board_match match = pd_find_board(&solver->root, dealt, round);
    pd_subgame_pass pass = {.mode = PD_PASS_AVERAGE, .player = 1 - step->actor};
    pass_state state = {.solver = solver, .pass = &pass};
    pd_round_context context = context_for((pass_worker){&state, &solver->workspaces[0]}, match.board, round);
    for (size_t hand = 0; hand < solver->row_floats; hand++) pd_row(&context, step->operands[0].row)[hand] = 1;
    solver->kernel->run_steps(&context, step, 1);
    for (int32_t action = 0; action < step->count; action++)
        pd_export_row(match, step->actor, pd_row(&context, step->operands[action].row),
                      probabilities + (size_t)action * PD_HOLDINGS);
}
