/* Passes over one bundle on one board. The file that includes this one defines TARGET and LARGER for its path.
 *
 * A reach is the number of a class's holdings that a player brings to a step. A value is what one holding wins there,
 * summed over the other player's reach. The two players' holdings are taken as independent, which is what lets a class
 * stand for all its holdings. */
#include <string.h>

#include "solving/cfr_br/subgame.h"

#define INLINE TARGET static inline __attribute__((always_inline))
#define CHOOSE(mask, yes, no) ((lanes)(((mask) & (masks)(yes)) | (~(mask) & (masks)(no))))

typedef float lanes __attribute__((vector_size(PD_LINES * sizeof(float)), aligned(sizeof(float)), may_alias));
typedef int32_t masks __attribute__((vector_size(sizeof(lanes))));

static const lanes ZERO = {0}, ONE = {1, 1, 1, 1, 1, 1, 1, 1};

/* The responder takes every action this often, so that the learner has an answer to play that makes no sense. */
static const float TREMBLE = 0.002f;

/* One player's vectors, with a row of classes for each step. A step shares its parent's reach if the other acted. */
typedef struct {
    const lanes **reach;
    lanes *reaches, *values;
} side;

typedef struct {
    const pd_step *steps;
    int count, classes, buckets;
    const pd_runout *board;
    lanes *regrets, *sums; /* of the board's texture */
    side learner, responder;
} bundle;

INLINE lanes *row_of(lanes *rows, const bundle *at, int step) { return rows + (size_t)step * (size_t)at->classes; }

/* Regret matching, with a call if nothing is regretted. The chances are out of the total, which is returned. */
INLINE lanes match_regrets(const lanes *regrets, int buckets, int actions, lanes *chances) {
    lanes total = chances[0] = LARGER(regrets[0], ZERO);
    for (int action = 1; action < actions; action++) total += chances[action] = LARGER(regrets[action * buckets], ZERO);
    lanes idle = (lanes)((total < 1e-25f) & (masks)ONE);
    chances[0] += idle;
    return total + idle;
}

INLINE void split_reach(const bundle *at, const pd_step *step, const lanes *reach, int actions) {
    const lanes *regrets = at->regrets + step->row * at->buckets;
    const int32_t *bucket = at->board->bucket;
    int classes = at->classes, buckets = at->buckets;
    lanes *after[PD_KINDS], chances[PD_KINDS];
    for (int action = 0; action < actions; action++)
        at->learner.reach[step->child[action]] = after[action] = row_of(at->learner.reaches, at, step->child[action]);
    for (int class = 0; class < classes; class++) {
        lanes unit = reach[class] / match_regrets(regrets + bucket[class], buckets, actions, chances);
        for (int action = 0; action < actions; action++) after[action][class] = unit * chances[action];
    }
}

INLINE void pass_reach(const side *player, const pd_step *step, const lanes *reach) {
    for (int action = 0; action < step->children; action++) player->reach[step->child[action]] = reach;
}

TARGET static void spread_learner(const bundle *at) {
    at->learner.reach[0] = at->learner.reaches;
    for (int index = 0; index < at->count; index++) {
        const pd_step *step = &at->steps[index];
        const lanes *reach = at->learner.reach[index];
        if (step->row < 0 || step->children < 2) pass_reach(&at->learner, step, reach);
        else if (step->children == 2) split_reach(at, step, reach, 2);
        else split_reach(at, step, reach, 3);
    }
}

/* Four running sums, so that no addition waits for the one before. */
INLINE lanes sum_of(const lanes *terms, int count) {
    lanes a = ZERO, b = ZERO, c = ZERO, d = ZERO;
    for (; count >= 4; count -= 4, terms += 4) a += terms[0], b += terms[1], c += terms[2], d += terms[3];
    while (count-- > 0) a += *terms++;
    return (a + b) + (c + d);
}

/* What each class wins at a fold or a showdown against `reach`. The responder's base is the learner's, negated. */
INLINE void settle(const pd_step *step, float sign, const lanes *reach, int classes, lanes *values) {
    lanes base = sign * *(const lanes *)step->base, stake = *(const lanes *)step->stake, total = sum_of(reach, classes);
    if (step->type == PD_NODE_FOLD) {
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
    if (best) return LARGER(a, b);
    return a + b;
}

INLINE void combine(const bundle *at, lanes *rows, int index, bool best) {
    const pd_step *step = &at->steps[index];
    int classes = at->classes;
    lanes *values = row_of(rows, at, index);
    const lanes *a = row_of(rows, at, step->child[0]), *b = row_of(rows, at, step->child[1]);
    const lanes *c = row_of(rows, at, step->child[2]);
    if (step->children == 1) memcpy(values, a, (size_t)classes * sizeof *values);
    else if (step->children == 2)
        for (int i = 0; i < classes; i++) values[i] = join(a[i], b[i], best);
    else
        for (int i = 0; i < classes; i++) values[i] = join(join(a[i], b[i], best), c[i], best);
}

/* The values of the deals must be in place, here and in `teach_learner`. */
TARGET static void value_responder(const bundle *at) {
    lanes *rows = at->responder.values;
    for (int index = at->count - 1; index >= 0; index--) {
        const pd_step *step = &at->steps[index];
        if (step->type == PD_NODE_DEAL) continue;
        if (!step->children) settle(step, -1, at->learner.reach[index], at->classes, row_of(rows, at, index));
        else if (step->row < 0) combine(at, rows, index, true);
        else combine(at, rows, index, false);
    }
}

INLINE void take_best(const bundle *at, int index, int actions) {
    const pd_step *step = &at->steps[index];
    const side *player = &at->responder;
    const lanes *reach = player->reach[index], *best = row_of(player->values, at, index), *values[PD_KINDS];
    lanes *after[PD_KINDS];
    for (int action = 0; action < actions; action++) {
        player->reach[step->child[action]] = after[action] = row_of(player->reaches, at, step->child[action]);
        values[action] = row_of(player->values, at, step->child[action]);
    }
    for (int class = 0, classes = at->classes; class < classes; class++) {
        lanes slip = TREMBLE * reach[class], left = reach[class] - (float)actions * slip;
        for (int action = 0; action < actions; action++) {
            lanes taken = (lanes)((values[action][class] >= best[class]) & (masks)left);
            after[action][class] = taken + slip;
            left -= taken;
        }
    }
}

TARGET static void spread_responder(const bundle *at) {
    at->responder.reach[0] = at->responder.reaches;
    for (int index = 0; index < at->count; index++) {
        const pd_step *step = &at->steps[index];
        if (step->row >= 0 || step->children < 2) pass_reach(&at->responder, step, at->responder.reach[index]);
        else if (step->children == 2) take_best(at, index, 2);
        else take_best(at, index, 3);
    }
}

INLINE void update(const bundle *at, int index, int actions, float regret_weight, float sum_weight) {
    const pd_step *step = &at->steps[index];
    const int32_t *bucket = at->board->bucket;
    const float *size = at->board->size;
    int classes = at->classes, buckets = at->buckets;
    lanes *regrets = at->regrets + step->row * buckets, *sums = at->sums + step->row * buckets;
    lanes *mean = row_of(at->learner.values, at, index), chances[PD_KINDS];
    const lanes *values[PD_KINDS], *reach[PD_KINDS];
    for (int action = 0; action < actions; action++) {
        values[action] = row_of(at->learner.values, at, step->child[action]);
        reach[action] = at->learner.reach[step->child[action]];
    }
    for (int class = 0; class < classes; class++) {
        lanes total = match_regrets(regrets + bucket[class], buckets, actions, chances), sum = ZERO;
        for (int action = 0; action < actions; action++) sum += chances[action] * values[action][class];
        mean[class] = sum / total;
    }
    for (int action = 0; action < actions; action++, regrets += buckets, sums += buckets) {
        for (int class = 0; class < classes; class++) {
            regrets[bucket[class]] += regret_weight * size[class] * (values[action][class] - mean[class]);
            sums[bucket[class]] += sum_weight * reach[action][class];
        }
    }
}

TARGET static void teach_learner(const bundle *at, float regret_weight, float sum_weight) {
    lanes *rows = at->learner.values;
    for (int index = at->count - 1; index >= 0; index--) {
        const pd_step *step = &at->steps[index];
        if (step->type == PD_NODE_DEAL) continue;
        if (!step->children) settle(step, 1, at->responder.reach[index], at->classes, row_of(rows, at, index));
        else if (step->row < 0 || step->children == 1) combine(at, rows, index, false);
        else if (step->children == 2) update(at, index, 2, regret_weight, sum_weight);
        else update(at, index, 3, regret_weight, sum_weight);
    }
}
