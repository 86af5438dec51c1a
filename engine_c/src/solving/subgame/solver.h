/* The solver's state, and the interface between a pass and the vector code. */
#ifndef PD_SOLVING_SUBGAME_SOLVER_H
#define PD_SOLVING_SUBGAME_SOLVER_H

#include "solving/subgame/boards.h"

/* The reach at a round's chance nodes and the values that come back, as consecutive blocks. */
typedef struct {
    float *reach, *values;
} pd_round_blocks;

/* One thread's working space. Only the first thread has the root's round. */
typedef struct {
    float *rows[PD_MAX_ROUNDS];
    pd_round_blocks blocks[PD_MAX_ROUNDS];
    pd_round_blocks terminal; /* one block of each */
} pd_subgame_workspace;

/* All that the steps of one round need on one board. */
typedef struct {
    const pd_subgame_pass *pass;
    const pd_subgame_board *board;
    size_t row_floats, block_floats;
    float *rows;
    pd_round_blocks previous, next, terminal;
} pd_round_context;

typedef struct {
    int lanes;
    void (*run_steps)(const pd_round_context *context, const pd_step *steps, int32_t count);
} pd_subgame_kernel;

extern const pd_subgame_kernel pd_portable_subgame_kernel, pd_avx2_subgame_kernel;

struct pd_subgame_solver {
    pd_subgame_config config;
    const pd_subgame_kernel *kernel;
    pd_schedule schedule;
    pd_subgame_board root;
    uint64_t bytes;
    size_t row_floats, block_floats;
    int32_t threads;
    pd_subgame_workspace workspaces[PD_DECK]; /* threads share out the cards of the first deal */
    float *values_by_card;                    /* with several threads, the root's value blocks for each of those cards */
};

static inline float *pd_row(const pd_round_context *context, int32_t row) {
    return context->rows + (size_t)row * context->row_floats;
}

#endif
