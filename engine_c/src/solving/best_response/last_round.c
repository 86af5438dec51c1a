#include "solving/best_response/last_round.h"

#include <stdlib.h>
#include <string.h>

#include "cards/evaluator/paths.h"
#include "game/payoffs.h"

pd_ending pd_ending_of(const pd_betting *betting, int position) {
    double winning[PD_MAX_PLAYERS], losing[PD_MAX_PLAYERS];
    uint32_t ranks[PD_MAX_PLAYERS] = {1, 1};
    ranks[position] = 2;
    pd_settle(betting, ranks, winning);
    if (!pd_is_showdown(betting)) return (pd_ending){winning[position], 0};
    ranks[!position] = 3;
    pd_settle(betting, ranks, losing);
    return (pd_ending){(winning[position] + losing[position]) / 2, (winning[position] - losing[position]) / 2};
}

bool pd_open_batch(pd_batch *batch, const pd_policy *policy, pd_simd path, const pd_game *game) {
    *batch = (pd_batch){.policy = policy, .path = path, .board = malloc(PD_BATCH_BOARDS * sizeof *batch->board)};
    return pd_open_keys(&batch->cells, (size_t)(PD_BATCH_BOARDS * pd_holdings_in(game))) && batch->board;
}

void pd_close_batch(pd_batch *batch) { pd_close_keys(&batch->cells), free(batch->board), free(batch->memory); }

void *pd_batch_memory(pd_batch *batch, size_t size) {
    if (size > batch->memory_size) {
        free(batch->memory);
        batch->memory = malloc(2 * size + PD_WIDEST_VECTOR);
        batch->memory_size = batch->memory ? 2 * size : 0;
    }
    return batch->memory ? (char *)batch->memory + -(uintptr_t)batch->memory % PD_WIDEST_VECTOR : NULL;
}

/* Orders each tier by cell. Most tiers have only one, so there is seldom anything to move. */
static void order_by_cell(const pd_ranking *ranking, const uint32_t *cell, int *order) {
    for (int i = 0; i < ranking->range.count; i++) {
        int to = i;
        for (; to && cell[order[to - 1]] > cell[i] && ranking->value[to - 1] == ranking->value[i]; to--) order[to] = order[to - 1];
        order[to] = i;
    }
}

static void link_by_card(pd_sorted_board *board) {
    pd_card_entry none = {0, (uint16_t)board->entries}, owed[PD_DECK];
    int count[PD_DECK] = {0};
    for (int entry = 0; entry < board->entries; entry++) count[board->entry_card[entry]]++;
    for (int card = 0, before = 0; card < PD_DECK; before += count[card++])
        board->card_end[card] = (uint16_t)before, owed[card] = none;
    for (int index = 0, entry = 0; index < board->groups; index++) {
        const pd_group *group = &board->group[index];
        bool whole_tier = group->ends_tier && (!index || group[-1].ends_tier);
        for (; entry < group->entries_end; entry++) {
            int card = board->entry_card[entry];
            pd_card_entry here = board->by_card[board->card_end[card]++] = (pd_card_entry){group->cell, (uint16_t)entry};
            board->owed[entry] = owed[card];
            owed[card] = whole_tier ? here : none;
        }
    }
}

void pd_add_board(pd_batch *batch, const pd_ranking *ranking, float weight) {
    uint32_t cell[PD_HOLDINGS];
    int order[PD_HOLDINGS], entry_after[PD_DECK] = {0}, count = ranking->range.count, entries = 0, first_entry = 0;
    pd_find_cells(batch->policy, &ranking->range, &batch->cells, cell);
    order_by_cell(ranking, cell, order);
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
        bool ends_tier = i + 1 == count || ranking->value[i + 1] != ranking->value[i];
        if (!ends_tier && cell[order[i + 1]] == cell[order[i]]) continue;
        *group++ = (pd_group){cell[order[i]], (uint16_t)(i + 1), (uint16_t)entries, ends_tier};
        first_entry = entries;
    }
    board->weight = weight, board->groups = (int)(group - board->group), board->entries = entries;
    link_by_card(board);
}

/* Adds the steps from here on, writes the responder's plans for them, and returns how many there are. */
static int add_steps(pd_plans *plans, const pd_betting *betting, int responder, int parent, int kind, uint64_t *endings) {
    int here = plans->steps++, count = 0;
    bool asked = !betting->finished && betting->actor != responder;
    plans->step[here].parent = parent, plans->step[here].kind = kind;
    plans->step[here].decision = asked ? plans->asked++ : -1;
    if (betting->finished) return endings[0] = (uint64_t)1 << here, 1;
    for (kind = 0; kind < PD_KINDS; kind++) {
        if (!pd_is_legal(betting, (pd_action){kind, 0})) continue;
        pd_betting after;
        pd_copy_betting(&after, betting);
        pd_apply(&after, (pd_action){kind, 0});
        uint64_t later[PD_MOST_PLANS];
        int more = add_steps(plans, &after, responder, here, kind, later);
        if (asked && !here) plans->split = count;
        /* Past the first step, the strategy's fold or call ends the hand, so it belongs to every plan for its raise. */
        uint64_t otherwise = asked && here && count ? endings[--count] : 0;
        for (int plan = 0; plan < more; plan++) endings[count++] = later[plan] | otherwise;
    }
    return count;
}

bool pd_read_line(const pd_batch *batch, const pd_plans *plans, const pd_line *line, float *chances, size_t stride,
                  pd_ending *stakes) {
    pd_betting bettings[PD_ROUND_STEPS];
    unsigned taken[PD_ROUND_STEPS];
    for (int step = 0; step < plans->steps; step++) {
        int parent = plans->step[step].parent, kind = plans->step[step].kind, decision = plans->step[step].decision;
        pd_betting *betting = &bettings[step];
        stakes[step] = (pd_ending){0, 0};
        taken[step] = !step || taken[parent] >> kind & 1 ? ~0u : 0;
        if (!taken[step]) {
            if (decision >= 0) memset(chances + (size_t)decision * stride, 0, stride * sizeof *chances);
            continue;
        }
        pd_copy_betting(betting, step ? &bettings[parent] : &line->betting);
        if (step) pd_apply(betting, (pd_action){kind, 0});
        if (betting->finished) stakes[step] = pd_ending_of(betting, line->responder);
        if (decision >= 0) taken[step] = pd_decide_cells(batch->policy, betting, &batch->cells, chances + (size_t)decision * stride);
        if (!taken[step]) return false;
    }
    return true;
}

static pd_line_settler *const SETTLERS[] = {
    [PD_PORTABLE] = pd_settle_lines_portable,
#ifdef PD_X86
    [PD_AVX2] = pd_settle_lines_avx2,
    [PD_AVX512] = pd_settle_lines_avx512,
#endif
};

static pd_response_outcome settle_seat(pd_batch *batch, pd_line *lines, int count) {
    pd_plans plans = {0};
    plans.plans = add_steps(&plans, &lines->betting, lines->responder, 0, 0, plans.endings);
    pd_line **distinct = malloc((size_t)count * sizeof *distinct);
    pd_response_outcome outcome = distinct ? pd_join_twins(batch, &plans, lines, &count, distinct) : PD_OUT_OF_MEMORY;
    /* A few lines left over cost less in narrower vectors. */
    int spare = batch->path == PD_AVX512 && count % 16 <= 8 ? count % 16 : 0, wide = count - spare;
    if (wide && outcome == PD_RESPONDED) outcome = SETTLERS[batch->path](batch, &plans, distinct, wide);
    if (spare && outcome == PD_RESPONDED) outcome = SETTLERS[batch->path - 1](batch, &plans, distinct + wide, spare);
    free(distinct);
    return outcome;
}

pd_response_outcome pd_settle_batch(pd_batch *batch, pd_line *lines, int count) {
    pd_response_outcome outcome = PD_RESPONDED;
    for (int first = 0, end; first < count && batch->boards && outcome == PD_RESPONDED; first = end) {
        for (end = first; end < count && lines[end].responder == lines[first].responder;) end++;
        outcome = settle_seat(batch, lines + first, end - first);
    }
    batch->boards = 0;
    pd_clear_keys(&batch->cells);
    return outcome;
}
