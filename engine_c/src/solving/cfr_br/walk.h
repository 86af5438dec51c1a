/* Traverses a subgame over a flop's runouts. It is compiled once for each SIMD path, as the function UPDATE_SUBGAME. */
#include <stdlib.h>

#include "solving/cfr_br/lane_group.h"
#include "random.h"

/* The best response needs every turn card, but the learner is updated on only every third one. The time saved is
   better spent on more flops. */
enum { TURN_SAMPLING_STRIDE = 3 };

/* One player's reach into a round, and its values from that round. Each is [group][class of the round before]. */
typedef struct {
    lanes *reach, *value;
} round_boundary;

typedef struct {
    player_vectors learner, responder;
    round_boundary learner_boundary, responder_boundary;
    int classes_before;
} round_vectors;

typedef struct {
    const pd_subgame *subgame;
    pd_cfr_br_update update;
    pd_random random;
    round_vectors vectors[PD_MAX_ROUNDS];
} walker;

INLINE player_vectors vectors_from(player_vectors all, int node, int classes) {
    size_t start = (size_t)node * (size_t)classes;
    return (player_vectors){all.reach + node, all.reaches + start, all.values + start};
}

/* The last round finishes each group before the next, so all its groups reuse the same memory and stay in the cache. */
INLINE lane_group group_on(const walker *walk, const pd_runout *board, int number) {
    const pd_subgame_round *tables = &walk->subgame->round[board->round];
    const round_vectors *vectors = &walk->vectors[board->round];
    int first = tables->first_node[number], place = board->next ? first : 0;
    size_t table = (size_t)tables->representative[board->texture] * (size_t)tables->rows * (size_t)tables->buckets;
    lanes *strategy_sum = (lanes *)tables->strategy_sum + table, *regrets = (lanes *)tables->regrets + table;
    return (lane_group){tables->nodes + first,
                        tables->first_node[number + 1] - first,
                        board->classes,
                        tables->buckets,
                        board,
                        regrets,
                        strategy_sum,
                        vectors_from(vectors->learner, place, board->classes),
                        vectors_from(vectors->responder, place, board->classes)};
}

INLINE void reach_on_board(const pd_runout *board, const lanes *before, lanes *reach) {
    memset(reach, 0, (size_t)board->classes * sizeof *reach);
    for (const pd_transition *transition = board->transitions, *end = transition + board->transition_count;
         transition < end; transition++)
        reach[transition->to] += transition->fraction * before[transition->from];
}

INLINE void add_values_before_board(const pd_runout *board, float probability, const lanes *values, lanes *before) {
    for (const pd_transition *transition = board->transitions, *end = transition + board->transition_count;
         transition < end; transition++)
        before[transition->from] += probability * transition->fraction * values[transition->to];
}

TARGET static void clear_boundary(const walker *walk, const pd_runout *board, const round_boundary *boundary) {
    size_t bytes = (size_t)walk->subgame->round[board->round + 1].groups * (size_t)board->classes * sizeof(lanes);
    memset(boundary->reach, 0, bytes);
    memset(boundary->value, 0, bytes);
}

/* Copies each line's reach at a chance node to its lane in the next round. With `back`, copies its value from there. */
TARGET static void cross_chance_nodes(const lane_group *at, const player_vectors *player,
                                      const round_boundary *boundary, bool back) {
    for (int index = 0; index < at->count; index++) {
        const pd_lane_node *node = &at->nodes[index];
        if (node->type != PD_TREE_CHANCE) continue;
        float *values = (float *)row_of(player->values, at, index);
        if (back) memset(values, 0, (size_t)at->classes * sizeof(lanes));
        for (int lane = 0; lane < PD_LANES && node->next_lane[lane] >= 0; lane++) {
            float *there =
                (float *)row_of(back ? boundary->value : boundary->reach, at, node->next_lane[lane] / PD_LANES);
            const float *from =
                back ? there + node->next_lane[lane] % PD_LANES : (const float *)player->reach[index] + lane;
            float *to = back ? values + lane : there + node->next_lane[lane] % PD_LANES;
            for (int i = 0; i < at->classes * PD_LANES; i += PD_LANES) to[i] = from[i];
        }
    }
}

INLINE void start_learner(const walker *walk, const lane_group *at, int number) {
    const round_vectors *vectors = &walk->vectors[at->board->round];
    reach_on_board(at->board, vectors->learner_boundary.reach + number * vectors->classes_before, at->learner.reaches);
    propagate_learner_reach(at);
}

INLINE void start_responder(const walker *walk, const lane_group *at, int number) {
    const round_vectors *vectors = &walk->vectors[at->board->round];
    reach_on_board(at->board, vectors->responder_boundary.reach + number * vectors->classes_before,
                   at->responder.reaches);
    propagate_responder_reach(at);
}

/* Finds the best response's values on this board, and adds them to the round before. */
TARGET static void best_response(walker *walk, const pd_runout *board) {
    round_vectors *vectors = &walk->vectors[board->round], *next = vectors + 1;
    int groups = walk->subgame->round[board->round].groups;
    if (board->next) {
        next->classes_before = board->classes;
        clear_boundary(walk, board, &(round_boundary){next->learner_boundary.reach, next->responder_boundary.value});
        for (int number = 0; number < groups; number++) {
            lane_group at = group_on(walk, board, number);
            start_learner(walk, &at, number);
            cross_chance_nodes(&at, &at.learner, &next->learner_boundary, false);
        }
        for (int deal = 0; deal < board->next_count; deal++) best_response(walk, &board->next[deal]);
    }
    for (int number = 0; number < groups; number++) {
        lane_group at = group_on(walk, board, number);
        if (board->next) cross_chance_nodes(&at, &at.responder, &next->responder_boundary, true);
        else start_learner(walk, &at, number);
        best_response_values(&at);
        add_values_before_board(board, board->probability, at.responder.values,
                                vectors->responder_boundary.value + number * vectors->classes_before);
    }
}

/* Updates the learner against the best response. `probability` is this board's, given the board before, divided by
   the probability that it was sampled. `earlier_probability` is the product of those of the earlier boards. */
TARGET static void update_round(walker *walk, const pd_runout *board, float probability, float earlier_probability) {
    round_vectors *vectors = &walk->vectors[board->round], *next = vectors + 1;
    int groups = walk->subgame->round[board->round].groups;
    float weight = probability * earlier_probability;
    if (board->next) {
        best_response(walk, board);
        clear_boundary(walk, board, &(round_boundary){next->responder_boundary.reach, next->learner_boundary.value});
        for (int number = 0; number < groups; number++) {
            lane_group at = group_on(walk, board, number);
            start_responder(walk, &at, number);
            cross_chance_nodes(&at, &at.responder, &next->responder_boundary, false);
        }
        int stride = board->next->next && board->next_count > TURN_SAMPLING_STRIDE ? TURN_SAMPLING_STRIDE : 1;
        for (int deal = (int)pd_random_below(&walk->random, (uint32_t)stride); deal < board->next_count; deal += stride)
            update_round(walk, &board->next[deal], (float)stride * board->next[deal].probability, weight);
    }
    for (int number = 0; number < groups; number++) {
        lane_group at = group_on(walk, board, number);
        int before = number * vectors->classes_before;
        if (board->next) {
            cross_chance_nodes(&at, &at.learner, &next->learner_boundary, true);
        } else {
            start_learner(walk, &at, number);
            best_response_values(&at);
            /* In a longer game, the round before has these values already. */
            if (board->round == 1)
                add_values_before_board(board, board->probability, at.responder.values,
                                        vectors->responder_boundary.value + before);
            start_responder(walk, &at, number);
        }
        update_learner(&at, weight * walk->update.regret_weight, weight * walk->update.strategy_weight);
        add_values_before_board(board, probability, at.learner.values, vectors->learner_boundary.value + before);
    }
}

enum { CACHE_LINE = 64 };

/* Hands out aligned parts of one block. With no block, it only counts. */
typedef struct {
    char *block;
    size_t used;
} arena;

static void *take(arena *memory, size_t count, size_t size) {
    void *part = memory->block ? memory->block + memory->used : NULL;
    memory->used += (count * size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    return part;
}

static void lay_out(walker *walk, const pd_runout *flop, arena *memory) {
    size_t before = (size_t)walk->subgame->starting_hands;
    for (int round = flop->round; round < walk->subgame->rounds; round++) {
        const pd_subgame_round *tables = &walk->subgame->round[round];
        round_vectors *vectors = &walk->vectors[round];
        size_t nodes = (size_t)tables->first_node[tables->groups], classes = (size_t)flop->most_classes[round];
        for (int responder = 0; responder < 2; responder++) {
            player_vectors *player = responder ? &vectors->responder : &vectors->learner;
            round_boundary *boundary = responder ? &vectors->responder_boundary : &vectors->learner_boundary;
            player->reach = take(memory, nodes, sizeof *player->reach);
            player->reaches = take(memory, nodes * classes, sizeof(lanes));
            player->values = take(memory, nodes * classes, sizeof(lanes));
            boundary->reach = take(memory, (size_t)tables->groups * before, sizeof(lanes));
            boundary->value = take(memory, (size_t)tables->groups * before, sizeof(lanes));
        }
        before = classes;
    }
}

TARGET bool UPDATE_SUBGAME(const pd_subgame *subgame, const pd_runout *flop, const pd_subgame_ranges *ranges,
                           pd_cfr_br_update update) {
    walker walk = {.subgame = subgame, .update = update, .random = {update.seed}};
    arena memory = {0};
    lay_out(&walk, flop, &memory);
    memory = (arena){aligned_alloc(CACHE_LINE, memory.used), 0};
    if (!memory.block) return false;
    lay_out(&walk, flop, &memory);

    round_vectors *vectors = &walk.vectors[flop->round];
    vectors->classes_before = subgame->starting_hands;
    for (int hand = 0; hand < subgame->starting_hands; hand++) {
        vectors->learner_boundary.reach[hand] = (lanes){ranges->learner_reach[hand]};
        vectors->responder_boundary.reach[hand] = (lanes){ranges->responder_reach[hand]};
        vectors->learner_boundary.value[hand] = vectors->responder_boundary.value[hand] = ZERO;
    }
    update_round(&walk, flop, flop->probability, 1);
    for (int hand = 0; hand < subgame->starting_hands; hand++) {
        ranges->learner_value[hand] += vectors->learner_boundary.value[hand][0];
        ranges->responder_value[hand] += vectors->responder_boundary.value[hand][0];
    }
    free(memory.block);
    return true;
}
