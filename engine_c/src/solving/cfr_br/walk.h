/* Walks a subgame over a flop's runouts. Compiled once for each path, as the function WALK. */
#include <stdlib.h>

#include "solving/cfr_br/bundle.h"
#include "random.h"

/* The response needs every turn card, but the learner gains more from another flop than from all of this one's. */
enum { TURNS_FOR_EACH_LESSON = 3 };

/* What one player brings to a round and wins in it: for each of its bundles, a row of the classes of the round before. */
typedef struct {
    lanes *reach, *value;
} doorway;

typedef struct {
    side learner, responder;
    doorway learner_door, responder_door;
    int classes_before;
} round_space;

typedef struct {
    const pd_subgame *subgame;
    pd_lesson lesson;
    pd_random random;
    round_space space[PD_MAX_ROUNDS];
} walker;

INLINE side side_from(side all, int step, int classes) {
    size_t start = (size_t)step * (size_t)classes;
    return (side){all.reach + step, all.reaches + start, all.values + start};
}

/* The last round finishes each bundle before the next, so all use the same few kilobytes. */
INLINE bundle bundle_on(const walker *walk, const pd_runout *board, int number) {
    const pd_stage *stage = &walk->subgame->stages[board->round];
    const round_space *space = &walk->space[board->round];
    int first = stage->first_step[number], place = board->next ? first : 0;
    size_t table = (size_t)stage->leader[board->texture] * (size_t)stage->rows * (size_t)stage->buckets;
    lanes *sums = (lanes *)stage->sums + table, *regrets = (lanes *)stage->regrets + table;
    return (bundle){stage->steps + first,
                    stage->first_step[number + 1] - first,
                    board->classes,
                    stage->buckets,
                    board,
                    regrets,
                    sums,
                    side_from(space->learner, place, board->classes),
                    side_from(space->responder, place, board->classes)};
}

INLINE void enter(const pd_runout *board, const lanes *before, lanes *reach) {
    memset(reach, 0, (size_t)board->classes * sizeof *reach);
    for (const pd_link *link = board->links, *end = link + board->link_count; link < end; link++)
        reach[link->to] += link->share * before[link->from];
}

INLINE void leave(const pd_runout *board, float chance, const lanes *values, lanes *before) {
    for (const pd_link *link = board->links, *end = link + board->link_count; link < end; link++)
        before[link->from] += chance * link->share * values[link->to];
}

TARGET static void open_door(const walker *walk, const pd_runout *board, const doorway *door) {
    size_t bytes = (size_t)walk->subgame->stages[board->round + 1].bundles * (size_t)board->classes * sizeof(lanes);
    memset(door->reach, 0, bytes);
    memset(door->value, 0, bytes);
}

/* Moves each line's reach at a deal to its lane in the next round, or its value back. */
TARGET static void cross_deals(const bundle *at, const side *player, const doorway *door, bool back) {
    for (int index = 0; index < at->count; index++) {
        const pd_step *step = &at->steps[index];
        if (step->type != PD_NODE_DEAL) continue;
        float *values = (float *)row_of(player->values, at, index);
        if (back) memset(values, 0, (size_t)at->classes * sizeof(lanes));
        for (int lane = 0; lane < PD_LINES && step->exit[lane] >= 0; lane++) {
            float *there = (float *)row_of(back ? door->value : door->reach, at, step->exit[lane] / PD_LINES);
            const float *from = back ? there + step->exit[lane] % PD_LINES : (const float *)player->reach[index] + lane;
            float *to = back ? values + lane : there + step->exit[lane] % PD_LINES;
            for (int i = 0; i < at->classes * PD_LINES; i += PD_LINES) to[i] = from[i];
        }
    }
}

INLINE void start_learner(const walker *walk, const bundle *at, int number) {
    const round_space *space = &walk->space[at->board->round];
    enter(at->board, space->learner_door.reach + number * space->classes_before, at->learner.reaches);
    spread_learner(at);
}

INLINE void start_responder(const walker *walk, const bundle *at, int number) {
    const round_space *space = &walk->space[at->board->round];
    enter(at->board, space->responder_door.reach + number * space->classes_before, at->responder.reaches);
    spread_responder(at);
}

/* Finds the responder's values on this board, and adds them to the round before. */
TARGET static void respond(walker *walk, const pd_runout *board) {
    round_space *space = &walk->space[board->round], *next = space + 1;
    int bundles = walk->subgame->stages[board->round].bundles;
    if (board->next) {
        next->classes_before = board->classes;
        open_door(walk, board, &(doorway){next->learner_door.reach, next->responder_door.value});
        for (int number = 0; number < bundles; number++) {
            bundle at = bundle_on(walk, board, number);
            start_learner(walk, &at, number);
            cross_deals(&at, &at.learner, &next->learner_door, false);
        }
        for (int deal = 0; deal < board->next_count; deal++) respond(walk, &board->next[deal]);
    }
    for (int number = 0; number < bundles; number++) {
        bundle at = bundle_on(walk, board, number);
        if (board->next) cross_deals(&at, &at.responder, &next->responder_door, true);
        else start_learner(walk, &at, number);
        value_responder(&at);
        leave(board, board->chance, at.responder.values, space->responder_door.value + number * space->classes_before);
    }
}

/* Updates the learner against the response. `chance` is that of this board being learnt from, given the one before. */
TARGET static void learn(walker *walk, const pd_runout *board, float chance, float chance_before) {
    round_space *space = &walk->space[board->round], *next = space + 1;
    int bundles = walk->subgame->stages[board->round].bundles;
    float weight = chance * chance_before;
    if (board->next) {
        respond(walk, board);
        open_door(walk, board, &(doorway){next->responder_door.reach, next->learner_door.value});
        for (int number = 0; number < bundles; number++) {
            bundle at = bundle_on(walk, board, number);
            start_responder(walk, &at, number);
            cross_deals(&at, &at.responder, &next->responder_door, false);
        }
        int stride = board->next->next && board->next_count > TURNS_FOR_EACH_LESSON ? TURNS_FOR_EACH_LESSON : 1;
        for (int deal = (int)pd_random_below(&walk->random, (uint32_t)stride); deal < board->next_count; deal += stride)
            learn(walk, &board->next[deal], (float)stride * board->next[deal].chance, weight);
    }
    for (int number = 0; number < bundles; number++) {
        bundle at = bundle_on(walk, board, number);
        int before = number * space->classes_before;
        if (board->next) {
            cross_deals(&at, &at.learner, &next->learner_door, true);
        } else {
            start_learner(walk, &at, number);
            value_responder(&at);
            /* In a longer game, the round before has these values already. */
            if (board->round == 1) leave(board, board->chance, at.responder.values, space->responder_door.value + before);
            start_responder(walk, &at, number);
        }
        teach_learner(&at, weight * walk->lesson.regret_weight, weight * walk->lesson.sum_weight);
        leave(board, chance, at.learner.values, space->learner_door.value + before);
    }
}

/* Hands out aligned parts of one block. With no block, it only counts. */
typedef struct {
    char *block;
    size_t used;
} arena;

static void *take(arena *memory, size_t count, size_t size) {
    void *part = memory->block ? memory->block + memory->used : NULL;
    memory->used += (count * size + 63) / 64 * 64;
    return part;
}

static void lay_out(walker *walk, const pd_runout *flop, arena *memory) {
    size_t before = (size_t)walk->subgame->starting_hands;
    for (int round = flop->round; round < walk->subgame->rounds; round++) {
        const pd_stage *stage = &walk->subgame->stages[round];
        round_space *space = &walk->space[round];
        size_t steps = (size_t)stage->first_step[stage->bundles], classes = (size_t)flop->most_classes[round];
        for (int responder = 0; responder < 2; responder++) {
            side *player = responder ? &space->responder : &space->learner;
            doorway *door = responder ? &space->responder_door : &space->learner_door;
            player->reach = take(memory, steps, sizeof *player->reach);
            player->reaches = take(memory, steps * classes, sizeof(lanes));
            player->values = take(memory, steps * classes, sizeof(lanes));
            door->reach = take(memory, (size_t)stage->bundles * before, sizeof(lanes));
            door->value = take(memory, (size_t)stage->bundles * before, sizeof(lanes));
        }
        before = classes;
    }
}

TARGET bool WALK(const pd_subgame *subgame, const pd_runout *flop, const pd_ranges *ranges, pd_lesson lesson) {
    walker walk = {.subgame = subgame, .lesson = lesson, .random = {lesson.key}};
    arena memory = {0};
    lay_out(&walk, flop, &memory);
    memory = (arena){aligned_alloc(64, memory.used), 0};
    if (!memory.block) return false;
    lay_out(&walk, flop, &memory);

    round_space *space = &walk.space[flop->round];
    space->classes_before = subgame->starting_hands;
    for (int hand = 0; hand < subgame->starting_hands; hand++) {
        space->learner_door.reach[hand] = (lanes){ranges->learner_reach[hand]};
        space->responder_door.reach[hand] = (lanes){ranges->responder_reach[hand]};
        space->learner_door.value[hand] = space->responder_door.value[hand] = ZERO;
    }
    learn(&walk, flop, flop->chance, 1);
    for (int hand = 0; hand < subgame->starting_hands; hand++) {
        ranges->learner_value[hand] += space->learner_door.value[hand][0];
        ranges->responder_value[hand] += space->responder_door.value[hand][0];
    }
    free(memory.block);
    return true;
}
