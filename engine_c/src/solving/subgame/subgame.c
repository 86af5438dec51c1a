/* Creates a solver and lays out its memory. */
#include <stdlib.h>

#include "cards/evaluator/paths.h"
#include "solving/subgame/solver.h"

/* A thread is started for each pass, which pays only if its share of the tables is at least this large. */
enum { BYTES_PER_THREAD = 1 << 20 };

static const pd_subgame_kernel *kernel_for(pd_simd simd) {
#ifdef PD_X86
    if (simd >= PD_AVX2) return &pd_avx2_subgame_kernel;
#endif
    (void)simd;
    return &pd_portable_subgame_kernel;
}

static float *take_floats(pd_arena *arena, uint64_t count) { return pd_arena_take(arena, count * sizeof(float)); }

static pd_round_blocks take_blocks(const pd_subgame_solver *solver, pd_arena *arena, uint64_t count) {
    float *reach = take_floats(arena, count * solver->block_floats);
    return (pd_round_blocks){reach, take_floats(arena, count * solver->block_floats)};
}

static int32_t useful_threads(const pd_subgame_solver *solver, uint64_t table_bytes) {
    uint64_t threads = table_bytes / BYTES_PER_THREAD;
    if (threads > (uint64_t)solver->root.child_count) threads = (uint64_t)solver->root.child_count;
    if (threads > (uint64_t)solver->config.threads) threads = (uint64_t)solver->config.threads;
    return threads ? (int32_t)threads : 1;
}

static void lay_out(pd_subgame_solver *solver, pd_arena *arena) {
    const pd_schedule *schedule = &solver->schedule;
    const pd_board_range *ranges = solver->root.ranges;
    size_t lanes = (size_t)solver->kernel->lanes;
    pd_build_boards(&solver->config, schedule, solver->kernel->lanes, arena, &solver->root);
    solver->threads = useful_threads(solver, arena->used);
    solver->row_floats = lanes * (size_t)(ranges[0].vectors > ranges[1].vectors ? ranges[0].vectors : ranges[1].vectors);
    solver->block_floats = lanes * (solver->row_floats + 1); /* `as_opponent` may point one past the hands */

    for (int thread = 0; thread < solver->threads; thread++) {
        pd_subgame_workspace *workspace = &solver->workspaces[thread];
        workspace->terminal = take_blocks(solver, arena, 1);
        for (int round = thread ? 1 : 0; round < schedule->round_count; round++) {
            workspace->rows[round] = take_floats(arena, (uint64_t)schedule->rounds[round].row_count * solver->row_floats);
            workspace->blocks[round] = take_blocks(solver, arena, (uint64_t)schedule->rounds[round].block_count);
        }
    }
    uint64_t cards = solver->threads > 1 ? (uint64_t)solver->root.child_count : 0;
    solver->values_by_card = take_floats(arena, cards * schedule->rounds[0].block_count * solver->block_floats);
}

pd_subgame_solver *pd_plan_subgame(const pd_subgame_config *config) {
    pd_subgame_solver *solver = calloc(1, sizeof *solver);
    if (!solver) return NULL;
    solver->config = *config;
    solver->kernel = kernel_for(config->simd);
    if (!pd_build_schedule(config->tree, solver->kernel->lanes, &solver->schedule)) {
        pd_free_subgame(solver);
        return NULL;
    }
    pd_arena counter = {0};
    lay_out(solver, &counter);
    solver->bytes = counter.used + PD_CACHE_LINE; /* room to align the caller's memory */
    return solver;
}

uint64_t pd_subgame_bytes(const pd_subgame_solver *solver) { return solver->bytes; }

void pd_start_subgame(pd_subgame_solver *solver, void *memory) {
    lay_out(solver, &(pd_arena){.base = (char *)memory + -(uintptr_t)memory % PD_CACHE_LINE});
}

void pd_free_subgame(pd_subgame_solver *solver) {
    pd_free_schedule(&solver->schedule);
    free(solver);
}
