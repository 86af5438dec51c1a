/* The sweep that last_round.h describes, with a betting line in each lane.
 * The file that includes this one defines TARGET, LANES, EVALUATE_LINES, MAXIMUM(a, b) and FUSED(a, b, c), for a * b + c. */
#include <string.h>

#include "solving/best_response/last_round.h"

#define INLINE TARGET static inline __attribute__((always_inline))
#define EACH_PLAN _Pragma("GCC unroll 10") for (ptrdiff_t plan = 0; plan < plans; plan++)

typedef float lanes __attribute__((vector_size(LANES * sizeof(float))));
static const lanes ZERO = {0};
enum { TERMS = 3 };

/* The vectors for one block of lines. */
typedef struct {
    lanes *reach, *values; /* by holding */
    lanes *terms;          /* by bucket: each plan's base payoff against one holding, then each stake, then each base - stake */
    lanes *entries;        /* the reach of each entry of a board, a zero, then that of each group */
    lanes *cards;          /* by card and plan: the part of the running total that is due to holdings with that card */
    float *probabilities;  /* by lane, decision, kind and bucket */
} block;

INLINE const lanes *terms_of(const block *at, size_t bucket, int plans) { return at->terms + TERMS * (size_t)plans * bucket; }
INLINE lanes *sums_of(const block *at, size_t card, int plans) { return at->cards + card * (size_t)plans; }

INLINE void sum_entries(const block *at, const pd_sorted_board *board) {
    lanes *restrict entries = at->entries;
    const lanes *restrict reaches = at->reach;
    memset(entries, 0, (size_t)(board->entries + 1) * sizeof *entries);
    for (ptrdiff_t index = 0, holding = 0; index < board->groups; index++) {
        lanes all = ZERO;
        for (ptrdiff_t end = board->group[index].holdings_end; holding < end; holding++) {
            pd_sorted_holding held = board->holding[holding];
            lanes reach = reaches[held.number];
            all += reach, entries[held.entry[0]] += reach, entries[held.entry[1]] += reach;
        }
        entries[board->entries + 1 + index] = all;
    }
}

/* The total of each plan for a holding that loses to all the others. Going by card keeps the sums in registers. */
INLINE void start_sweep(const block *at, const pd_sorted_board *board, int plans, lanes *restrict total) {
    const pd_card_entry *next = board->by_card;
    EACH_PLAN total[plan] = ZERO;
    for (size_t card = 0; card < PD_DECK; card++) {
        lanes sum[PD_MOST_PLANS];
        EACH_PLAN sum[plan] = ZERO;
        for (const pd_card_entry *end = board->by_card + board->card_end[card]; next < end; next++) {
            const lanes *losing = terms_of(at, next->bucket, plans) + 2 * plans, reach = at->entries[next->entry];
            EACH_PLAN sum[plan] = FUSED(reach, losing[plan], sum[plan]);
        }
        EACH_PLAN sums_of(at, card, plans)[plan] = sum[plan], total[plan] += sum[plan];
    }
    EACH_PLAN total[plan] *= 0.5f; /* each holding came under both its cards */
}

/* Adds one stake against each holding of the tied groups from `first` to `end`. The first call turns a loss to them into
 * a tie, and the second, with `past`, turns the tie into a win. A card's sums are not read again until its next entry
 * has been passed. So for a single group, the second addition to them is deferred until then, which saves a store. */
INLINE void pass_ties(const block *at, const pd_sorted_board *board, int first, int end, int plans, bool past, lanes *restrict total) {
    const lanes *entries = at->entries;
    for (ptrdiff_t index = first, entry = first ? board->group[first - 1].entries_end : 0; index < end; index++) {
        const pd_group *group = &board->group[index];
        const lanes *terms = terms_of(at, group->bucket, plans);
        lanes all = entries[board->entries + 1 + index], stake[PD_MOST_PLANS];
        EACH_PLAN stake[plan] = terms[plans + plan], total[plan] = FUSED(all, stake[plan], total[plan]);
        if (past && end - first == 1) return;
        for (ptrdiff_t last = group->entries_end; entry < last; entry++) {
            lanes *card = sums_of(at, board->entry_card[entry], plans);
            lanes reach = entries[entry], deferred = entries[board->deferred[entry].entry];
            const lanes *deferred_stake = terms_of(at, board->deferred[entry].bucket, plans) + plans;
            EACH_PLAN card[plan] = FUSED(reach, stake[plan], past ? card[plan] : (lanes)FUSED(deferred, deferred_stake[plan], card[plan]));
        }
    }
}

/* Card removal subtracts the holdings with each of our two cards. That subtracts our own holding twice, so its base
   payoff is added back once. */
INLINE lanes best_plan(const lanes *without_high, const lanes *low, lanes reach, const lanes *base, int plans, int split) {
    lanes best = ZERO, after_check = ZERO;
    EACH_PLAN {
        lanes value = FUSED(reach, base[plan], without_high[plan] - low[plan]);
        if (plan == split) after_check = best;
        best = plan == 0 || plan == split ? value : (lanes)MAXIMUM(best, value);
    }
    return split ? after_check + best : best;
}

INLINE void choose_plans(const block *at, const pd_sorted_board *board, int first, int end, int plans, int split,
                         const lanes *restrict total) {
    lanes weight = ZERO + board->weight, base[PD_MOST_PLANS], without_high[PD_MOST_PLANS];
    const pd_sorted_holding *held = board->holding + (first ? board->group[first - 1].holdings_end : 0);
    for (const pd_group *group = board->group + first; group < board->group + end; group++) {
        EACH_PLAN base[plan] = terms_of(at, group->bucket, plans)[plan];
        for (const pd_sorted_holding *last = board->holding + group->holdings_end; held < last;) {
            uint8_t high = held->card[0];
            EACH_PLAN without_high[plan] = total[plan] - sums_of(at, high, plans)[plan];
            do {
                lanes best = best_plan(without_high, sums_of(at, held->card[1], plans), at->reach[held->number], base, plans, split);
                at->values[held->number] = FUSED(weight, best, at->values[held->number]);
            } while (++held < last && held->card[0] == high);
        }
    }
}

INLINE void sweep(block at, const pd_sorted_board *board, int plans, int split) {
    lanes total[PD_MOST_PLANS];
    sum_entries(&at, board);
    start_sweep(&at, board, plans, total);
    for (int first = 0, end = 0; first < board->groups; first = end) {
        while (!board->group[end++].ends_ties) continue;
        pass_ties(&at, board, first, end, plans, false, total);
        choose_plans(&at, board, first, end, plans, split, total);
        pass_ties(&at, board, first, end, plans, true, total);
    }
}

/* Hold'em's two seats, with four raises a round, get specialised code in which the plans stay in registers. */
TARGET static void sweep_board(const block *at, const pd_sorted_board *board, int plans, int split) {
    if (plans == 9 && split == 0) sweep(*at, board, 9, 0);
    else if (plans == 10 && split == 5) sweep(*at, board, 10, 5);
    else sweep(*at, board, plans, split);
}

TARGET static void find_terms(const block *at, const pd_plans *plans, size_t buckets, size_t lane_stride, const lanes *base,
                              const lanes *stake) {
    for (size_t bucket = 0; bucket < buckets; bucket++) {
        lanes reach[PD_ROUND_NODES], *terms = at->terms + bucket * TERMS * (size_t)plans->plans;
        reach[0] = ZERO + 1;
        for (int node = 1; node < plans->nodes; node++) {
            int parent = plans->node[node].parent, decision = plans->node[parent].decision;
            reach[node] = reach[parent];
            if (decision < 0) continue;
            const float *probability = at->probabilities + (size_t)(decision * PD_KINDS + plans->node[node].kind) * buckets + bucket;
            lanes gathered;
            for (size_t lane = 0; lane < LANES; lane++) gathered[lane] = probability[lane * lane_stride];
            reach[node] *= gathered;
        }
        for (int plan = 0; plan < plans->plans; plan++) {
            lanes bases = ZERO, stakes = ZERO;
            for (uint64_t left = plans->terminals[plan]; left; left &= left - 1) {
                int node = __builtin_ctzll(left);
                bases = FUSED(reach[node], base[node], bases), stakes = FUSED(reach[node], stake[node], stakes);
            }
            terms[plan] = bases, terms[plans->plans + plan] = stakes, terms[2 * plans->plans + plan] = bases - stakes;
        }
    }
}

TARGET pd_response_outcome EVALUATE_LINES(pd_batch *batch, const pd_plans *plans, pd_betting_line *const *lines, int count) {
    size_t holdings = (size_t)pd_holdings_in(&lines[0]->betting.game), buckets = batch->buckets.count;
    size_t terms = buckets * TERMS * (size_t)plans->plans, lane_stride = (size_t)plans->decisions * PD_KINDS * buckets;
    block at = {.cards = pd_batch_memory(batch, (PD_DECK * PD_MOST_PLANS + 5 * holdings + 1 + terms + lane_stride) * sizeof(lanes))};
    if (!at.cards) return PD_OUT_OF_MEMORY;
    at.entries = at.cards + PD_DECK * PD_MOST_PLANS;
    at.reach = at.entries + 3 * holdings + 1;
    at.values = at.reach + holdings;
    at.terms = at.values + holdings;
    at.probabilities = (float *)(at.terms + terms);

    for (; count > 0; lines += LANES, count -= LANES) {
        size_t used = count < LANES ? (size_t)count : LANES;
        lanes base[PD_ROUND_NODES] = {{0}}, stake[PD_ROUND_NODES] = {{0}};
        memset(at.reach, 0, 2 * holdings * sizeof(lanes));
        memset(at.probabilities + used * lane_stride, 0, (LANES - used) * lane_stride * sizeof(float));
        for (size_t lane = 0; lane < used; lane++) {
            pd_terminal_payoff payoffs[PD_ROUND_NODES];
            if (!pd_read_line(batch, plans, lines[lane], at.probabilities + lane * lane_stride, PD_KINDS * buckets, payoffs))
                return PD_POLICY_GAVE_UP;
            for (int node = 0; node < plans->nodes; node++)
                base[node][lane] = (float)payoffs[node].base, stake[node][lane] = (float)payoffs[node].stake;
            for (size_t holding = 0; holding < holdings; holding++) at.reach[holding][lane] = lines[lane]->reach[holding];
        }
        find_terms(&at, plans, buckets, lane_stride, base, stake);
        for (int board = 0; board < batch->boards; board++) sweep_board(&at, &batch->board[board], plans->plans, plans->split);
        for (size_t lane = 0; lane < used; lane++)
            for (pd_betting_line *line = lines[lane]; line; line = line->next_duplicate)
                for (size_t holding = 0; holding < holdings; holding++) line->values[holding] += at.values[holding][lane];
    }
    return PD_RESPONDED;
}
