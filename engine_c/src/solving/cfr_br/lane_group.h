/* The passes over one lane group on one board. The file that includes this one defines TARGET and MAXIMUM.
 *
 * Vectors go by class of holdings (runouts.h). A reach is a player's reach probability at a node, summed over the
 * holdings of the class. A value is the counterfactual value of one holding: what it wins, summed over the other
 * player's reach. Card removal between the two players is ignored, so that a class can stand for all its holdings. */
#include <string.h>

#include "solving/cfr_br/subgame.h"

#define INLINE TARGET static inline __attribute__((always_inline))
#define SELECT(mask, yes, no) ((lanes)(((mask) & (masks)(yes)) | (~(mask) & (masks)(no))))

typedef float lanes __attribute__((vector_size(PD_LANES * sizeof(float)), aligned(sizeof(float)), may_alias));
typedef int32_t masks __attribute__((vector_size(sizeof(lanes))));

static const lanes ZERO = {0}, ONE = {1, 1, 1, 1, 1, 1, 1, 1};

/* The responder takes every action with at least this probability, so that the learner is trained after any betting. */
static const float TREMBLE = 0.002f;
/* Positive regrets that sum to less than this count as none, because dividing by them could overflow. */
static const float LEAST_REGRET = 1e-25f;

/* Each is [node][class]. `reach[node]` points into `reaches`, at the parent's row if the other player acted there. */
typedef struct {
    const lanes **reach;
    lanes *reaches, *values;
} player_vectors;

typedef struct {
    const pd_lane_node *nodes;
    int count, classes, buckets;
    const pd_runout *board;
    lanes *regrets, *strategy_sum; /* of the board's texture */
    player_vectors learner, responder;
} lane_group;

INLINE lanes *row_of(lanes *rows, const lane_group *at, int node) { return rows + (size_t)node * (size_t)at->classes; }

/* Writes each action's weight and returns their total. Without positive regret, all the weight is on the call. */
INLINE lanes regret_matching(const lanes *regrets, int buckets, int actions, lanes *weights) {
    lanes total = weights[0] = MAXIMUM(regrets[0], ZERO);
    for (int action = 1; action < actions; action++)
        total += weights[action] = MAXIMUM(regrets[action * buckets], ZERO);
    lanes no_regret = (lanes)((total < LEAST_REGRET) & (masks)ONE);
    weights[0] += no_regret;
    return total + no_regret;
}

INLINE void split_reach_by_strategy(const lane_group *at, const pd_lane_node *node, const lanes *reach, int actions) {
    const lanes *regrets = at->regrets + node->row * at->buckets;
    const int32_t *bucket = at->board->bucket;
    int classes = at->classes, buckets = at->buckets;
    lanes *after[PD_KINDS], weights[PD_KINDS];
    for (int action = 0; action < actions; action++)
        at->learner.reach[node->child[action]] = after[action] = row_of(at->learner.reaches, at, node->child[action]);
    for (int class = 0; class < classes; class++) {
        lanes unit = reach[class] / regret_matching(regrets + bucket[class], buckets, actions, weights);
        for (int action = 0; action < actions; action++) after[action][class] = unit * weights[action];
    }
}

INLINE void pass_reach(const player_vectors *player, const pd_lane_node *node, const lanes *reach) {
    for (int action = 0; action < node->children; action++) player->reach[node->child[action]] = reach;
}

TARGET static void propagate_learner_reach(const lane_group *at) {
    at->learner.reach[0] = at->learner.reaches;
    for (int index = 0; index < at->count; index++) {
        const pd_lane_node *node = &at->nodes[index];
        const lanes *reach = at->learner.reach[index];
        if (node->row < 0 || node->children < 2) pass_reach(&at->learner, node, reach);
        else if (node->children == 2) split_reach_by_strategy(at, node, reach, 2);
        else split_reach_by_strategy(at, node, reach, 3);
    }
}

/* Four running sums, so that no addition waits for the one before. */
INLINE lanes sum_of(const lanes *terms, int count) {
    lanes a = ZERO, b = ZERO, c = ZERO, d = ZERO;
    for (; count >= 4; count -= 4, terms += 4) a += terms[0], b += terms[1], c += terms[2], d += terms[3];
    while (count-- > 0) a += *terms++;
    return (a + b) + (c + d);
}

/* What each class wins against `reach`. At a showdown the classes are sorted from the weakest, so one pass is enough.
   `sign` is -1 for the responder, whose base payoff is the learner's negated. */
INLINE void terminal_values(const pd_lane_node *node, float sign, const lanes *reach, int classes, lanes *values) {
    lanes base = sign * *(const lanes *)node->base, stake = *(const lanes *)node->stake, total = sum_of(reach, classes);
    if (node->type == PD_TREE_FOLD) {
        for (int class = 0; class < classes; class++) values[class] = base * total;
        return;
    }
    lanes won = (base - stake) * total;
    for (int class = 0; class < classes; class++) {
        lanes tied = stake * reach[class];
        values[class] = won + tied;
        won += tied + tied;
    }
}

INLINE lanes join(lanes a, lanes b, bool best) {
    if (best) return MAXIMUM(a, b);
    return a + b;
}

/* A node's values are the maximum of its children's if `best`, and otherwise their sum. */
INLINE void combine(const lane_group *at, lanes *rows, int index, bool best) {
    const pd_lane_node *node = &at->nodes[index];
    int classes = at->classes;
    lanes *values = row_of(rows, at, index);
    const lanes *a = row_of(rows, at, node->child[0]), *b = row_of(rows, at, node->child[1]);
    const lanes *c = row_of(rows, at, node->child[2]);
    if (node->children == 1) memcpy(values, a, (size_t)classes * sizeof *values);
    else if (node->children == 2)
        for (int i = 0; i < classes; i++) values[i] = join(a[i], b[i], best);
    else
        for (int i = 0; i < classes; i++) values[i] = join(join(a[i], b[i], best), c[i], best);
}

/* The values of the chance nodes must be in place, here and in `update_learner`. */
TARGET static void best_response_values(const lane_group *at) {
    lanes *rows = at->responder.values;
    for (int index = at->count - 1; index >= 0; index--) {
        const pd_lane_node *node = &at->nodes[index];
        if (node->type == PD_TREE_CHANCE) continue;
        if (!node->children) terminal_values(node, -1, at->learner.reach[index], at->classes, row_of(rows, at, index));
        else if (node->row < 0) combine(at, rows, index, true);
        else combine(at, rows, index, false);
    }
}

INLINE void split_reach_by_best_action(const lane_group *at, int index, int actions) {
    const pd_lane_node *node = &at->nodes[index];
    const player_vectors *player = &at->responder;
    const lanes *reach = player->reach[index], *best = row_of(player->values, at, index), *values[PD_KINDS];
    lanes *after[PD_KINDS];
    for (int action = 0; action < actions; action++) {
        player->reach[node->child[action]] = after[action] = row_of(player->reaches, at, node->child[action]);
        values[action] = row_of(player->values, at, node->child[action]);
    }
    for (int class = 0, classes = at->classes; class < classes; class++) {
        lanes tremble = TREMBLE * reach[class], left = reach[class] - (float)actions * tremble;
        for (int action = 0; action < actions; action++) {
            lanes taken = (lanes)((values[action][class] >= best[class]) & (masks)left);
            after[action][class] = taken + tremble;
            left -= taken;
        }
    }
}

TARGET static void propagate_responder_reach(const lane_group *at) {
    at->responder.reach[0] = at->responder.reaches;
    for (int index = 0; index < at->count; index++) {
        const pd_lane_node *node = &at->nodes[index];
        if (node->row >= 0 || node->children < 2) pass_reach(&at->responder, node, at->responder.reach[index]);
        else if (node->children == 2) split_reach_by_best_action(at, index, 2);
        else split_reach_by_best_action(at, index, 3);
    }
}

INLINE void update_regrets(const lane_group *at, int index, int actions, float regret_weight, float strategy_weight) {
    const pd_lane_node *node = &at->nodes[index];
    const int32_t *bucket = at->board->bucket;
    const float *size = at->board->size;
    int classes = at->classes, buckets = at->buckets;
    lanes *regrets = at->regrets + node->row * buckets, *strategy_sum = at->strategy_sum + node->row * buckets;
    lanes *mean = row_of(at->learner.values, at, index), weights[PD_KINDS];
    const lanes *values[PD_KINDS], *reach[PD_KINDS];
    for (int action = 0; action < actions; action++) {
        values[action] = row_of(at->learner.values, at, node->child[action]);
        reach[action] = at->learner.reach[node->child[action]];
    }
    for (int class = 0; class < classes; class++) {
        lanes total = regret_matching(regrets + bucket[class], buckets, actions, weights), sum = ZERO;
        for (int action = 0; action < actions; action++) sum += weights[action] * values[action][class];
        mean[class] = sum / total;
    }
    for (int action = 0; action < actions; action++, regrets += buckets, strategy_sum += buckets) {
        for (int class = 0; class < classes; class++) {
            regrets[bucket[class]] += regret_weight * size[class] * (values[action][class] - mean[class]);
            strategy_sum[bucket[class]] += strategy_weight * reach[action][class];
        }
    }
}

TARGET static void update_learner(const lane_group *at, float regret_weight, float strategy_weight) {
    lanes *rows = at->learner.values;
    for (int index = at->count - 1; index >= 0; index--) {
        const pd_lane_node *node = &at->nodes[index];
        if (node->type == PD_TREE_CHANCE) continue;
        if (!node->children) terminal_values(node, 1, at->responder.reach[index], at->classes, row_of(rows, at, index));
        else if (node->row < 0 || node->children == 1) combine(at, rows, index, false);
        else if (node->children == 2) update_regrets(at, index, 2, regret_weight, strategy_weight);
        else update_regrets(at, index, 3, regret_weight, strategy_weight);
    }
}
