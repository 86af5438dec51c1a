#include "solving/subgame/schedule.h"

#include <stdlib.h>

/* Nodes that wait to fill a block. */
typedef struct {
    int count;
    pd_operand operands[PD_MOST_LANES];
} node_queue;

typedef struct {
    pd_step *opened_by; /* the ENTER or SPLIT step that gave this node its row */
    int32_t unfinished; /* kept at the first node of a step: how many of the step's nodes still lack values */
} node_progress;

typedef struct {
    const pd_betting_tree *tree;
    int lanes;
    pd_step *next_step;
    pd_operand *next_operand;
    node_progress *progress;
    int32_t *free_rows, free_count;
    pd_round_schedule *round;
    node_queue folds, showdowns, deals, all_ins;
} scheduler;

static int32_t take_row(scheduler *s) { return s->free_count ? s->free_rows[--s->free_count] : s->round->row_count++; }

static pd_operand operand_for(const scheduler *s, int32_t node, int32_t row) {
    const pd_tree_node *at = &s->tree->nodes[node];
    return (pd_operand){node, row, (float)at->base, (float)at->stake};
}

static pd_step *add_step(scheduler *s, pd_step step) {
    *s->next_step = step;
    return s->next_step++;
}

static pd_step *add_block_step(scheduler *s, pd_step_kind kind, node_queue *queue, int32_t block) {
    pd_step *step = add_step(s, (pd_step){kind, queue->count, s->next_operand, .block = block});
    for (int lane = 0; lane < s->lanes; lane++)
        *s->next_operand++ = lane < queue->count ? queue->operands[lane] : (pd_operand){-1, PD_ZERO_ROW, 0, 0};
    queue->count = 0;
    return step;
}

/* Notes that a node's row holds its values, and adds the steps that were waiting for them. */
static void finish_node(scheduler *s, int32_t node) {
    const pd_step *opening = s->progress[node].opened_by;
    if (!opening || --s->progress[opening->operands[0].node].unfinished) return;
    bool decision = opening->kind == PD_STEP_SPLIT;
    add_step(s, *opening)->kind = decision ? PD_STEP_COMBINE : PD_STEP_LEAVE;
    for (int32_t i = decision ? 1 : 0; i < opening->count; i++) s->free_rows[s->free_count++] = opening->operands[i].row;
    if (decision) finish_node(s, opening->node);
}

static void finish_operands(scheduler *s, const pd_step *step) {
    for (int32_t i = 0; i < step->count; i++) finish_node(s, step->operands[i].node);
}

static void flush(scheduler *s, node_queue *queue) {
    if (!queue->count) return;
    if (queue == &s->deals || queue == &s->all_ins) add_block_step(s, PD_STEP_SEND, queue, s->round->block_count++);
    else finish_operands(s, add_block_step(s, queue == &s->folds ? PD_STEP_FOLDS : PD_STEP_SHOWDOWNS, queue, 0));
}

static bool leads_to_showdown(const pd_betting_tree *tree, int32_t chance_node) {
    return tree->nodes[pd_tree_child(tree, chance_node, 0)].type == PD_TREE_SHOWDOWN;
}

static node_queue *queue_for(scheduler *s, int32_t node) {
    int type = s->tree->nodes[node].type;
    if (type == PD_TREE_CHANCE) return leads_to_showdown(s->tree, node) ? &s->all_ins : &s->deals;
    return type == PD_TREE_FOLD ? &s->folds : &s->showdowns;
}

static void visit_node(scheduler *s, pd_operand operand);

static void visit_operands(scheduler *s, pd_step *step) {
    s->progress[step->operands[0].node].unfinished = step->count;
    for (int32_t i = 0; i < step->count; i++) s->progress[step->operands[i].node].opened_by = step;
    for (int32_t i = 0; i < step->count; i++) visit_node(s, step->operands[i]);
}

static void visit_node(scheduler *s, pd_operand operand) {
    const pd_tree_node *node = &s->tree->nodes[operand.node];
    if (node->type != PD_TREE_DECISION) {
        node_queue *queue = queue_for(s, operand.node);
        queue->operands[queue->count++] = operand;
        if (queue->count == s->lanes) flush(s, queue);
        return;
    }
    pd_step *split = add_step(s, (pd_step){PD_STEP_SPLIT, node->child_count, s->next_operand, .node = operand.node,
                                           .actor = node->actor, .first_action = s->round->action_count[node->actor]});
    s->round->action_count[node->actor] += node->child_count;
    for (int32_t i = 0; i < node->child_count; i++)
        *s->next_operand++ = operand_for(s, pd_tree_child(s->tree, operand.node, i), i ? take_row(s) : operand.row);
    visit_operands(s, split);
}

/* Visits the nodes that follow the chance nodes in one block of the previous round. */
static void enter_block(scheduler *s, const pd_step *send) {
    bool all_in = leads_to_showdown(s->tree, send->operands[0].node);
    node_queue entries = {.count = send->count};
    for (int lane = 0; lane < send->count; lane++) {
        int32_t node = pd_tree_child(s->tree, send->operands[lane].node, 0);
        entries.operands[lane] = operand_for(s, node, all_in ? PD_ZERO_ROW : take_row(s));
    }
    pd_step *step = add_block_step(s, all_in ? PD_STEP_ALL_INS : PD_STEP_ENTER, &entries, send->block);
    if (!all_in) visit_operands(s, step);
}

static void schedule_round(scheduler *s, pd_round_schedule *round, const pd_round_schedule *previous) {
    *round = (pd_round_schedule){.steps = s->next_step, .row_count = previous ? PD_ZERO_ROW + 1 : PD_ROOT_ROW + 1};
    s->round = round;
    s->free_count = 0;
    if (!previous) visit_node(s, operand_for(s, 0, PD_ROOT_ROW));
    for (int32_t i = 0; previous && i < previous->steps_before_deal; i++)
        if (previous->steps[i].kind == PD_STEP_SEND) enter_block(s, &previous->steps[i]);

    while (s->showdowns.count && s->showdowns.count < s->lanes && s->folds.count)
        s->showdowns.operands[s->showdowns.count++] = s->folds.operands[--s->folds.count];
    flush(s, &s->showdowns);
    flush(s, &s->folds);
    flush(s, &s->deals);
    flush(s, &s->all_ins);
    round->steps_before_deal = (int32_t)(s->next_step - round->steps);

    for (int32_t i = 0; i < round->steps_before_deal; i++) {
        if (round->steps[i].kind != PD_STEP_SEND) continue;
        add_step(s, round->steps[i])->kind = PD_STEP_RECEIVE;
        finish_operands(s, &round->steps[i]);
    }
    round->step_count = (int32_t)(s->next_step - round->steps);
}

bool pd_build_schedule(const pd_betting_tree *tree, int lanes, pd_schedule *schedule) {
    /* A node is an operand at most twice: of the step that gives it a row, and of a block. No node needs more than two
     * steps of its own. Each round also has a few blocks that are not full. */
    const size_t nodes = (size_t)tree->node_count, partial_blocks = 6 * PD_MAX_ROUNDS;
    *schedule = (pd_schedule){.steps = malloc(2 * (nodes + partial_blocks) * sizeof(pd_step)),
                              .operands = malloc((2 * nodes + partial_blocks * PD_MOST_LANES) * sizeof(pd_operand))};
    scheduler s = {.tree = tree, .lanes = lanes, .next_step = schedule->steps, .next_operand = schedule->operands,
                   .progress = calloc(nodes, sizeof(node_progress)), .free_rows = malloc(nodes * sizeof(int32_t))};
    bool allocated = schedule->steps && schedule->operands && s.progress && s.free_rows;
    for (pd_round_schedule *previous = NULL; allocated && (!previous || previous->block_count); previous = s.round)
        schedule_round(&s, &schedule->rounds[schedule->round_count++], previous);
    free(s.progress);
    free(s.free_rows);
    return allocated;
}

void pd_free_schedule(pd_schedule *schedule) {
    free(schedule->steps);
    free(schedule->operands);
}
