/* Memory for a recursive walk: blocks are taken one by one, and freed together back to a mark. */
#ifndef PD_SOLVING_LBR_SCRATCH_H
#define PD_SOLVING_LBR_SCRATCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

typedef union pd_scratch_block {
    union pd_scratch_block *previous;
    max_align_t alignment;
} pd_scratch_block;

typedef struct {
    pd_scratch_block *last; /* a copy of this is a mark */
    bool exhausted;
} pd_scratch;

/* Returns zeroed memory, or sets `exhausted` and returns NULL. */
static inline void *pd_take_scratch(pd_scratch *scratch, size_t count, size_t size) {
    pd_scratch_block *block = calloc(1, sizeof *block + count * size);
    scratch->exhausted |= !block;
    if (!block) return NULL;
    block->previous = scratch->last;
    scratch->last = block;
    return block + 1;
}

static inline void pd_free_scratch(pd_scratch *scratch, const pd_scratch_block *mark) {
    while (scratch->last != mark) {
        pd_scratch_block *block = scratch->last;
        scratch->last = block->previous;
        free(block);
    }
}

#endif
