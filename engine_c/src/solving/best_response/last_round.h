/* The last round, where nearly all the work is.
 *
 * The responder has few ways to play it: check and fold, bet and call a raise, and so on. Call each a plan. What a plan
 * wins is linear in the strategy's reach, so one sweep up the sorted holdings values every plan for every holding, with
 * a running sum for each card to take out the holdings that share it. Betting lines run side by side in vector lanes. */
#ifndef PD_SOLVING_BEST_RESPONSE_LAST_ROUND_H
#define PD_SOLVING_BEST_RESPONSE_LAST_ROUND_H

#include "solving/best_response.h"

enum {
    PD_BATCH_BOARDS = 52,
    PD_ROUND_STEPS = 6 * PD_RESPONSE_RAISES + 3,
    PD_MOST_PLANS = 2 * PD_RESPONSE_RAISES + 2,
    PD_WIDEST_VECTOR = 64
};

/* The tree of the round, which has one shape after every line. A step comes after its parent. */
typedef struct {
    int steps, plans, split; /* if the strategy acts first, the plans before `split` answer a check and the rest a bet */
    int asked;               /* the number of the strategy's decisions */
    struct {
        int parent, kind;
        int decision; /* its place among the strategy's decisions, or -1 */
    } step[PD_ROUND_STEPS];
    uint64_t endings[PD_MOST_PLANS]; /* a bit for each step at which the plan can end the hand */
} pd_plans;

/* Holdings of one value and one cell are a group; groups of one value are a tier. A group has an entry for each card
   that its holdings use. */
typedef struct {
    uint32_t cell;
    uint16_t holdings_end, entries_end;
    bool ends_tier;
} pd_group;

typedef struct {
    uint16_t number, entry[2];
    uint8_t card[2];
} pd_sorted_holding;

typedef struct {
    uint32_t cell;
    uint16_t entry;
} pd_card_entry;

/* `by_card` lists the entries again, those of each card together. `owed` is, for each entry, its card's entry before
   if that was in a tier of one group, and otherwise the empty entry that follows the last. */
typedef struct {
    float weight;
    int groups, entries;
    pd_group group[PD_HOLDINGS];
    pd_sorted_holding holding[PD_HOLDINGS];
    uint8_t entry_card[2 * PD_HOLDINGS];
    pd_card_entry by_card[2 * PD_HOLDINGS], owed[2 * PD_HOLDINGS];
    uint16_t card_end[PD_DECK];
} pd_sorted_board;

/* Some last boards that follow the same earlier ones. */
typedef struct {
    const pd_policy *policy;
    pd_simd path;
    pd_key_table cells;
    int boards;
    pd_sorted_board *board;
    void *memory;
    size_t memory_size;
} pd_batch;

bool pd_open_batch(pd_batch *batch, const pd_policy *policy, pd_simd path, const pd_game *game);
void pd_close_batch(pd_batch *batch);
void pd_add_board(pd_batch *batch, const pd_ranking *ranking, float weight);
/* Adds each board's weighted values to the lines, and empties the batch. */
pd_response_outcome pd_settle_batch(pd_batch *batch, pd_line *lines, int count);

/* For the vector paths: room that is aligned for any of them, and one line's strategy and stakes at each step.
   `chances` takes pd_decide_cells for each decision, `stride` apart. */
void *pd_batch_memory(pd_batch *batch, size_t size);
bool pd_read_line(const pd_batch *batch, const pd_plans *plans, const pd_line *line, float *chances, size_t stride,
                  pd_ending *stakes);

/* Chains each line to the first that is sure to have the same values, lists those first ones, and counts them. */
pd_response_outcome pd_join_twins(pd_batch *batch, const pd_plans *plans, pd_line *lines, int *count, pd_line **distinct);

/* Adds to the values of each line and of its twins. */
typedef pd_response_outcome pd_line_settler(pd_batch *batch, const pd_plans *plans, pd_line *const *lines, int count);
pd_line_settler pd_settle_lines_portable, pd_settle_lines_avx2, pd_settle_lines_avx512;

#endif
