/* Runs the steps of a schedule. Each vector path includes this file once, after defining:
 *
 *     LANES, and the types `vector` of floats and `mask` of integers with that many lanes
 *     TARGET, the attribute that enables its instructions, and INLINE
 *     larger(a, b), and transpose(square) for an array of LANES vectors
 *
 * No arithmetic mixes lanes, so the number of lanes does not change any result. */
#include "solving/subgame/solver.h"

enum { PREFETCH_BYTES = 2048 };

INLINE vector splat(float value) { return (vector){0} + value; }
INLINE vector where(mask condition, vector value) { return (vector)(condition & (mask)value); }

/* The tables are far larger than the cache, and are read nearly in order. */
INLINE void prefetch_ahead(const vector *table, int vectors) {
    for (size_t byte = 0; byte < vectors * sizeof(vector); byte += PD_CACHE_LINE)
        __builtin_prefetch((const void *)((uintptr_t)table + PREFETCH_BYTES + byte));
}

#include "solving/subgame/decisions.h"
#include "solving/subgame/terminals.h"

INLINE void rows_to_block(const pd_round_context *context, const pd_step *step, int vectors, vector *block) {
    const vector *rows[LANES];
    for (int lane = 0; lane < LANES; lane++) rows[lane] = (vector *)pd_row(context, step->operands[lane].row);
    for (int i = 0; i < vectors; i++) {
        vector square[LANES];
        for (int lane = 0; lane < LANES; lane++) square[lane] = rows[lane][i];
        transpose(square);
        for (int hand = 0; hand < LANES; hand++) block[i * LANES + hand] = square[hand];
    }
}

/* The hands that pad the last vector get zero. */
INLINE void block_to_rows(const pd_round_context *context, const pd_step *step, const pd_board_range *range, vector *block) {
    vector *rows[LANES];
    int vectors = range->vectors;
    for (int lane = 0; lane < LANES; lane++) rows[lane] = (vector *)pd_row(context, step->operands[lane].row);
    for (int hand = range->count; hand < vectors * LANES; hand++) block[hand] = splat(0);
    for (int i = 0; i < vectors; i++) {
        vector square[LANES];
        for (int hand = 0; hand < LANES; hand++) square[hand] = block[i * LANES + hand];
        transpose(square);
        for (int lane = 0; lane < LANES; lane++) rows[lane][i] = square[lane];
    }
}

INLINE void take_from_parent(pd_board_range range, const vector *parent, vector *block) {
    for (int i = 0; i < range.count; i++) block[i] = parent[range.hands[i].on_parent];
}

INLINE void add_to_parent(pd_board_range range, const vector *block, float probability, vector *parent) {
    for (int i = 0; i < range.count; i++) parent[range.hands[i].on_parent] += probability * block[i];
}

static TARGET void run_block_step(const pd_round_context *context, const pd_step *step) {
    const pd_subgame_board *board = context->board;
    const pd_board_range *own = &board->ranges[context->pass->player];
    const pd_board_range *opponent = &board->ranges[1 - context->pass->player];
    vector *reach = (vector *)context->terminal.reach, *values = (vector *)context->terminal.values;
    size_t block = step->block * context->block_floats;
    reach[opponent->vectors * LANES] = splat(0); /* the reach of a hand that is not in the opponent's range */

    switch (step->kind) {
    case PD_STEP_ENTER:
        take_from_parent(*opponent, (vector *)(context->previous.reach + block), reach);
        block_to_rows(context, step, opponent, reach);
        break;
    case PD_STEP_LEAVE:
        rows_to_block(context, step, own->vectors, values);
        add_to_parent(*own, values, board->probability, (vector *)(context->previous.values + block));
        break;
    case PD_STEP_ALL_INS:
        take_from_parent(*opponent, (vector *)(context->previous.reach + block), reach);
        showdown_values(context, step, reach, values);
        add_to_parent(*own, values, board->probability, (vector *)(context->previous.values + block));
        break;
    case PD_STEP_SEND: rows_to_block(context, step, opponent->vectors, (vector *)(context->next.reach + block)); break;
    case PD_STEP_RECEIVE: block_to_rows(context, step, own, (vector *)(context->next.values + block)); break;
    default:
        rows_to_block(context, step, opponent->vectors, reach);
        if (step->kind == PD_STEP_FOLDS) fold_values(context, step, reach, values);
        else showdown_values(context, step, reach, values);
        if (board->symmetry.permutations > 1) equalise_isomorphic_hands(own, values);
        block_to_rows(context, step, own, values);
    }
}

static TARGET void run_steps(const pd_round_context *context, const pd_step *steps, int32_t count) {
    for (const pd_step *step = steps; step < steps + count; step++) {
        if (step->kind == PD_STEP_SPLIT || step->kind == PD_STEP_COMBINE) run_decision(context, step);
        else run_block_step(context, step);
    }
}
