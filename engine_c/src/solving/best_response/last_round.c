#include "solving/best_response/last_round.h"

#include <stdlib.h>
#include <string.h>

#include "cards/evaluator/paths.h"

bool pd_open_batch(pd_batch *batch, const pd_policy *policy, pd_simd path, const pd_game *game) {
    *batch = (pd_batch){.policy = policy, .path = path, .board = malloc(PD_BATCH_BOARDS * sizeof *batch->board)};
    return pd_open_keys(&batch->buckets, (size_t)(PD_BATCH_BOARDS * pd_holdings_in(game))) && batch->board;
}

void pd_close_batch(pd_batch *batch) { pd_close_keys(&batch->buckets), free(batch->board), free(batch->memory); }

void *pd_batch_memory(pd_batch *batch, size_t size) {
    if (size > batch->memory_size) {
        free(batch->memory);
        batch->memory = malloc(2 * size + PD_WIDEST_VECTOR);
        batch->memory_size = batch->memory ? 2 * size : 0;
    }
    return batch->memory ? (char *)batch->memory + -(uintptr_t)batch->memory % PD_WIDEST_VECTOR : NULL;
}

/* Sorts tied holdings by bucket. They usually share one, so an insertion sort seldom moves anything. */
static void order_by_bucket(const pd_ranking *ranking, const uint32_t *bucket, int *order) {
    for (int i = 0; i < ranking->range.count; i++) {
        int to = i;
        for (; to && bucket[order[to - 1]] > bucket[i] && ranking->value[to - 1] == ranking->value[i]; to--)
            order[to] = order[to - 1];
        order[to] = i;
    }
}

static void link_by_card(pd_sorted_board *board) {
    pd_card_entry none = {0, (uint16_t)board->entries}, deferred[PD_DECK];
    int count[PD_DECK] = {0};
    for (int entry = 0; entry < board->entries; entry++) count[board->entry_card[entry]]++;
    for (int card = 0, before = 0; card < PD_DECK; before += count[card++])
        board->card_end[card] = (uint16_t)before, deferred[card] = none;
    for (int index = 0, entry = 0; index < board->groups; index++) {
        const pd_group *group = &board->group[index];
        bool all_ties = group->ends_ties && (!index || group[-1].ends_ties);
        for (; entry < group->entries_end; entry++) {
            int card = board->entry_card[entry];
            pd_card_entry here = board->by_card[board->card_end[card]++] =
                (pd_card_entry){group->bucket, (uint16_t)entry};
            board->deferred[entry] = deferred[card];
            deferred[card] = all_ties ? here : none;
        }
    }
}

void pd_add_board(pd_batch *batch, const pd_ranking *ranking, float weight) {
    uint32_t bucket[PD_HOLDINGS];
    int order[PD_HOLDINGS], entry_after[PD_DECK] = {0}, count = ranking->range.count, entries = 0, first_entry = 0;
    pd_find_buckets(batch->policy, &ranking->range, &batch->buckets, bucket);
    order_by_bucket(ranking, bucket, order);
    pd_sorted_board *board = &batch->board[batch->boards++];
    pd_group *group = board->group;
    for (int i = 0; i < count; i++) {
        pd_sorted_holding *holding = &board->holding[i];
        holding->number = ranking->number[order[i]];
        for (int side = 0; side < 2; side++) {
            uint8_t card = holding->card[side] = board->entry_card[entries] = ranking->holes[order[i]][side];
            bool fresh = entry_after[card] <= first_entry;
            entries += fresh;
            entry_after[card] += fresh * (entries - entry_after[card]);
            holding->entry[side] = (uint16_t)(entry_after[card] - 1);
        }
        bool ends_ties = i + 1 == count || ranking->value[i + 1] != ranking->value[i];
        if (!ends_ties && bucket[order[i + 1]] == bucket[order[i]]) continue;
        *group++ = (pd_group){bucket[order[i]], (uint16_t)(i + 1), (uint16_t)entries, ends_ties};
        first_entry = entries;
    }
    board->weight = weight, board->groups = (int)(group - board->group), board->entries = entries;
    link_by_card(board);
}

/* Adds the nodes from here on, writes the responder's plans for them, and returns how many there are. */
static int add_nodes(pd_plans *plans, const pd_betting *betting, int responder, int parent, int kind,
                     uint64_t *terminals) {
    int here = plans->nodes++, count = 0;
    bool strategy_acts = !betting->finished && betting->actor != responder;
    plans->node[here].parent = parent, plans->node[here].kind = kind;
    plans->node[here].decision = strategy_acts ? plans->decisions++ : -1;
    if (betting->finished) return terminals[0] = (uint64_t)1 << here, 1;
    for (kind = 0; kind < PD_KINDS; kind++) {
        if (!pd_is_legal(betting, (pd_action){kind, 0})) continue;
        pd_betting after;
        pd_copy_betting(&after, betting);
        pd_apply(&after, (pd_action){kind, 0});
        uint64_t later[PD_MOST_PLANS];
        int more = add_nodes(plans, &after, responder, here, kind, later);
        if (strategy_acts && !here) plans->split = count;
        /* Past the first node, the strategy's fold or call ends the hand, so its terminal node is part of every plan
         * that answers the raise. */
        uint64_t otherwise = strategy_acts && here && count ? terminals[--count] : 0;
        for (int plan = 0; plan < more; plan++) terminals[count++] = later[plan] | otherwise;
    }
    return count;
}

bool pd_read_line(const pd_batch *batch, const pd_plans *plans, const pd_betting_line *line, float *probabilities,
                  size_t stride, pd_terminal_payoff *payoffs) {
    pd_betting bettings[PD_ROUND_NODES];
    unsigned taken[PD_ROUND_NODES];
    for (int node = 0; node < plans->nodes; node++) {
        int parent = plans->node[node].parent, kind = plans->node[node].kind, decision = plans->node[node].decision;
        pd_betting *betting = &bettings[node];
        payoffs[node] = (pd_terminal_payoff){0, 0};
        taken[node] = !node || taken[parent] >> kind & 1 ? ~0u : 0;
        if (!taken[node]) {
            if (decision >= 0) memset(probabilities + (size_t)decision * stride, 0, stride * sizeof *probabilities);
            continue;
        }
        pd_copy_betting(betting, node ? &bettings[parent] : &line->betting);
        if (node) pd_apply(betting, (pd_action){kind, 0});
        if (betting->finished) payoffs[node] = pd_terminal_payoff_of(betting, line->responder);
        if (decision >= 0)
            taken[node] =
                pd_decide_buckets(batch->policy, betting, &batch->buckets, probabilities + (size_t)decision * stride);
        if (!taken[node]) return false;
    }
    return true;
}

static pd_line_evaluator *const EVALUATORS[] = {
    [PD_PORTABLE] = pd_evaluate_lines_portable,
#ifdef PD_X86
    [PD_AVX2] = pd_evaluate_lines_avx2,
    [PD_AVX512] = pd_evaluate_lines_avx512,
#endif
};

static pd_response_outcome evaluate_seat(pd_batch *batch, pd_betting_line *lines, int count) {
    pd_plans plans = {0};
    plans.plans = add_nodes(&plans, &lines->betting, lines->responder, 0, 0, plans.terminals);
    pd_betting_line **distinct = malloc((size_t)count * sizeof *distinct);
    pd_response_outcome outcome =
        distinct ? pd_merge_duplicate_lines(batch, &plans, lines, &count, distinct) : PD_OUT_OF_MEMORY;
    /* A few lines left over cost less in narrower vectors. */
    int spare = batch->path == PD_AVX512 && count % 16 <= 8 ? count % 16 : 0, wide = count - spare;
    if (wide && outcome == PD_RESPONDED) outcome = EVALUATORS[batch->path](batch, &plans, distinct, wide);
    if (spare && outcome == PD_RESPONDED) outcome = EVALUATORS[batch->path - 1](batch, &plans, distinct + wide, spare);
    free(distinct);
    return outcome;
}

pd_response_outcome pd_evaluate_batch(pd_batch *batch, pd_betting_line *lines, int count) {
    pd_response_outcome outcome = PD_RESPONDED;
    for (int first = 0, end; first < count && batch->boards && outcome == PD_RESPONDED; first = end) {
        for (end = first; end < count && lines[end].responder == lines[first].responder;) end++;
        outcome = evaluate_seat(batch, lines + first, end - first);
    }
    batch->boards = 0;
    pd_clear_keys(&batch->buckets);
    return outcome;
}
