/* The best response in the last round, which is nearly all of the work.
 *
 * The responder has few pure strategies for one round, called plans here: check and fold, bet and call a raise, and so
 * on. A plan's counterfactual value is linear in the strategy's reach. So one sweep over the holdings, from the weakest
 * to the strongest, gives the value of every plan for every holding, and the best response takes the largest. Card
 * removal uses a running sum for each card. The betting lines of earlier rounds run side by side in SIMD lanes.
 *
 * A bucket is a set of holdings that the strategy plays alike: those with one key from its pd_classes. */
#ifndef PD_SOLVING_BEST_RESPONSE_LAST_ROUND_H
#define PD_SOLVING_BEST_RESPONSE_LAST_ROUND_H

#include "solving/best_response.h"

enum {
    PD_BATCH_BOARDS = 52,
    PD_ROUND_NODES = 6 * PD_RESPONSE_RAISES + 3,
    PD_MOST_PLANS = 2 * PD_RESPONSE_RAISES + 2,
    PD_WIDEST_VECTOR = 64
};

/* The betting tree of the round, which has the same shape after every line. A node comes after its parent. */
typedef struct {
    int nodes, plans,
        split;     /* if the strategy acts first, the plans before `split` answer a check and the rest a bet */
    int decisions; /* the number of the strategy's decisions */
    struct {
        int parent, kind;
        int decision; /* its place among the strategy's decisions, or -1 */
    } node[PD_ROUND_NODES];
    uint64_t terminals[PD_MOST_PLANS]; /* a bit for each node at which the plan can end the hand */
} pd_plans;

/* A group is the holdings that tie at the showdown and share a bucket. It has an entry for each card that they use.
   Groups that tie with each other are adjacent, and the last of them has `ends_ties`. */
typedef struct {
    uint32_t bucket;
    uint16_t holdings_end, entries_end;
    bool ends_ties;
} pd_group;

typedef struct {
    uint16_t number, entry[2];
    uint8_t card[2];
} pd_sorted_holding;

typedef struct {
    uint32_t bucket;
    uint16_t entry;
} pd_card_entry;

/* `by_card` lists the entries again, sorted by card. `deferred` has, for each entry, the previous entry of the same
   card if that entry's group tied with no other group. Otherwise it has the empty entry that follows the last. */
typedef struct {
    float weight;
    int groups, entries;
    pd_group group[PD_HOLDINGS];
    pd_sorted_holding holding[PD_HOLDINGS];
    uint8_t entry_card[2 * PD_HOLDINGS];
    pd_card_entry by_card[2 * PD_HOLDINGS], deferred[2 * PD_HOLDINGS];
    uint16_t card_end[PD_DECK];
} pd_sorted_board;

/* Last boards that follow the same earlier boards. The strategy is asked once for the buckets of them all. */
typedef struct {
    const pd_policy *policy;
    pd_simd path;
    pd_key_table buckets;
    int boards;
    pd_sorted_board *board;
    void *memory;
    size_t memory_size;
} pd_batch;

bool pd_open_batch(pd_batch *batch, const pd_policy *policy, pd_simd path, const pd_game *game);
void pd_close_batch(pd_batch *batch);
void pd_add_board(pd_batch *batch, const pd_ranking *ranking, float weight);
/* Adds each board's weighted values to the lines, and empties the batch. */
pd_response_outcome pd_evaluate_batch(pd_batch *batch, pd_betting_line *lines, int count);

/* Scratch memory, aligned for any SIMD path. It is valid until the next call. */
void *pd_batch_memory(pd_batch *batch, size_t size);
/* Writes one line's payoff at each node, and the strategy as [decision][kind][bucket], decisions `stride` apart. */
bool pd_read_line(const pd_batch *batch, const pd_plans *plans, const pd_betting_line *line, float *probabilities,
                  size_t stride, pd_terminal_payoff *payoffs);

/* Lists the distinct lines, and sets `count` to their number. Each is linked to its duplicates by `next_duplicate`. */
pd_response_outcome pd_merge_duplicate_lines(pd_batch *batch, const pd_plans *plans, pd_betting_line *lines, int *count,
                                             pd_betting_line **distinct);

/* Adds to the values of each line and of its duplicates. */
typedef pd_response_outcome pd_line_evaluator(pd_batch *batch, const pd_plans *plans, pd_betting_line *const *lines,
                                              int count);
pd_line_evaluator pd_evaluate_lines_portable, pd_evaluate_lines_avx2, pd_evaluate_lines_avx512;

#endif
