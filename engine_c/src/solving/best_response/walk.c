/* The best response in the rounds before the last. On each board, the strategy's reach is propagated down the round's
 * betting after every line. The next round is then evaluated for all the lines that have any reach, and the
 * responder's counterfactual values are propagated back up. */
#include <stdlib.h>
#include <string.h>

#include "cards/cardsets.h"
#include "cards/suit_isomorphism.h"
#include "solving/best_response/last_round.h"

typedef struct node {
    enum { FOLDED, NEXT_ROUND, STRATEGY_ACTS, RESPONDER_ACTS } type;
    const float *reach;
    float payoff;                       /* of a fold */
    const float *values;                /* of the next round */
    const struct node *child[PD_KINDS]; /* NULL for an action that is never taken */
} node;

/* What one round needs while it is on one board. Each `free_` member points to the first unused element. */
typedef struct {
    int rows; /* of a vector of values */
    pd_key_table buckets;
    uint32_t bucket[PD_HOLDINGS];
    float unblocked[PD_HOLDINGS], probabilities[PD_KINDS * PD_HOLDINGS];
    const node **roots;
    node *nodes, *free_node;
    float *vectors, *free_vector;
    pd_betting_line *next, *free_line;
} round_memory;

typedef struct {
    const pd_policy *policy;
    const pd_game *game;
    size_t holdings;
    uint8_t board[PD_MAX_BOARD];
    pd_ranking ranking;
    pd_batch batch;
    round_memory rounds[PD_MAX_ROUNDS];
    pd_response_outcome outcome;
} walk;

static void chance_node(walk *walk, int round, const pd_suit_symmetry *symmetry, pd_betting_line *lines, int count);

static float *take_vectors(const walk *walk, round_memory *at, int count) {
    at->free_vector += (size_t)count * walk->holdings;
    return at->free_vector - (size_t)count * walk->holdings;
}

/* The reach times each holding's factor, or NULL if nothing is left of it. */
static const float *scale_reach(const walk *walk, round_memory *at, const float *reach, const float *factors,
                                const uint32_t *place) {
    float *restrict after = at->free_vector;
    int any = 0;
    for (size_t i = 0; i < walk->holdings; i++)
        after[i] = reach[i] * factors[place ? place[i] : i], any |= after[i] != 0;
    return any ? take_vectors(walk, at, 1) : NULL;
}

static const node *propagate_reach(walk *walk, int round, const pd_betting *betting, int responder,
                                   const float *reach) {
    round_memory *at = &walk->rounds[round];
    if (!reach || walk->outcome) return NULL;
    node *here = at->free_node++;
    if (betting->finished) {
        *here = (node){FOLDED, reach, .payoff = (float)pd_terminal_payoff_of(betting, responder).base};
        return here;
    }
    if (betting->round > round) {
        pd_betting_line *line = at->free_line++;
        pd_copy_betting(&line->betting, betting);
        line->responder = responder, line->reach = reach, line->values = take_vectors(walk, at, at->rows - 1);
        memset(line->values, 0, (size_t)(at->rows - 1) * walk->holdings * sizeof(float));
        *here = (node){NEXT_ROUND, .values = line->values};
        return here;
    }
    *here = (node){.type = betting->actor == responder ? RESPONDER_ACTS : STRATEGY_ACTS};
    const float *after[PD_KINDS] = {reach, reach, reach};
    if (here->type == STRATEGY_ACTS) {
        unsigned taken = pd_decide_buckets(walk->policy, betting, &at->buckets, at->probabilities);
        if (!taken) walk->outcome = PD_POLICY_GAVE_UP;
        for (unsigned kind = 0; kind < PD_KINDS; kind++)
            after[kind] = taken >> kind & 1
                              ? scale_reach(walk, at, reach, at->probabilities + kind * at->buckets.count, at->bucket)
                              : NULL;
    }
    for (int kind = 0; kind < PD_KINDS; kind++) {
        if (!after[kind] || !pd_is_legal(betting, (pd_action){kind, 0})) continue;
        pd_betting next;
        pd_copy_betting(&next, betting);
        pd_apply(&next, (pd_action){kind, 0});
        here->child[kind] = propagate_reach(walk, round, &next, responder, after[kind]);
    }
    return here;
}

/* The payoff times the reach of the holdings that share no card with each one. */
static void fold_values(int cards, const float *restrict reach, float payoff, float *restrict values) {
    float with_card[PD_DECK] = {0}, total = 0;
    for (int high = 1, first = 0; high < cards; first += high++) {
        float row = 0;
        for (int low = 0; low < high; low++) with_card[low] += reach[first + low];
        for (int low = 0; low < high; low++) row += reach[first + low];
        with_card[high] += row, total += row;
    }
    for (int high = 1, first = 0; high < cards; first += high++)
        for (int low = 0; low < high; low++)
            values[first + low] = payoff * (total - with_card[high] - with_card[low] + reach[first + low]);
}

/* Keeps each holding's rows from the action with the larger total. Row 0 is that total, so it changes last. */
static void keep_best_action(size_t holdings, int rows, float *restrict values, const float *restrict other) {
    for (size_t row = (size_t)rows; row--;) {
        for (size_t i = 0; i < holdings; i++) {
            float kept = values[row * holdings + i], offered = other[row * holdings + i];
            values[row * holdings + i] = other[i] > values[i] ? offered : kept;
        }
    }
}

static void best_response_values(const walk *walk, round_memory *at, const node *here, float *restrict values) {
    size_t holdings = walk->holdings, size = (size_t)at->rows * holdings;
    if (here->type == NEXT_ROUND) {
        memcpy(values, here->values, holdings * sizeof *values);
        memcpy(values + holdings, here->values, (size - holdings) * sizeof *values);
        return;
    }
    memset(values, 0, size * sizeof *values);
    if (here->type == FOLDED) fold_values(pd_deck_size(walk->game), here->reach, here->payoff, values);
    float *restrict other = take_vectors(walk, at, at->rows);
    for (int kind = 0, seen = 0; kind < PD_KINDS; kind++) {
        if (!here->child[kind]) continue;
        best_response_values(walk, at, here->child[kind], seen ? other : values);
        if (!seen++) continue;
        if (here->type == RESPONDER_ACTS) keep_best_action(holdings, at->rows, values, other);
        else
            for (size_t i = 0; i < size; i++) values[i] += other[i];
    }
    at->free_vector = other;
}

static void classify_board(walk *walk, round_memory *at) {
    const pd_ranking *ranking = &walk->ranking;
    uint32_t bucket[PD_HOLDINGS];
    pd_clear_keys(&at->buckets);
    pd_find_buckets(walk->policy, &ranking->range, &at->buckets, bucket);
    memset(at->unblocked, 0, sizeof at->unblocked);
    memset(at->bucket, 0, sizeof at->bucket);
    for (int i = 0; i < ranking->range.count; i++)
        at->bucket[ranking->number[i]] = bucket[i], at->unblocked[ranking->number[i]] = 1;
}

static void finish_batch(walk *walk, pd_betting_line *lines, int count) {
    if (!walk->outcome) walk->outcome = pd_evaluate_batch(&walk->batch, lines, count);
}

/* Adds the weighted values on one board to the lines. Those of a last board are added by finish_batch. */
static void visit_board(walk *walk, int round, const pd_suit_symmetry *symmetry, float weight, pd_betting_line *lines,
                        int count) {
    pd_rank_range(&walk->ranking, walk->game, round, walk->board);
    if (round == walk->game->rounds - 1) {
        pd_add_board(&walk->batch, &walk->ranking, weight);
        if (walk->batch.boards == PD_BATCH_BOARDS) finish_batch(walk, lines, count);
        return;
    }
    round_memory *at = &walk->rounds[round];
    at->free_node = at->nodes, at->free_vector = at->vectors, at->free_line = at->next;
    classify_board(walk, at);
    for (int line = 0; line < count; line++) {
        const float *reach = scale_reach(walk, at, lines[line].reach, at->unblocked, NULL);
        at->roots[line] = propagate_reach(walk, round, &lines[line].betting, lines[line].responder, reach);
    }
    chance_node(walk, round + 1, symmetry, at->next, (int)(at->free_line - at->next));
    float *values = take_vectors(walk, at, at->rows);
    for (int line = 0; line < count && !walk->outcome; line++) {
        if (!at->roots[line]) continue;
        best_response_values(walk, at, at->roots[line], values);
        for (size_t row = 0; row < (size_t)at->rows * walk->holdings; row += walk->holdings)
            for (size_t i = 0; i < walk->holdings; i++)
                lines[line].values[row + i] += weight * at->unblocked[i] * values[row + i];
    }
}

static void chance_node(walk *walk, int round, const pd_suit_symmetry *symmetry, pd_betting_line *lines, int count) {
    if (!count || walk->outcome) return;
    const pd_game *game = walk->game;
    int shown = pd_board_size(game, round - 1), size = game->board_cards[round];
    pd_cardset unseen = pd_deck(game->ranks, game->suits) & ~pd_cardset_of(walk->board, shown);
    double probability = 1; /* of one deal, given both players' cards */
    for (int card = 0; card < size; card++) probability *= (card + 1.0) / (pd_cardset_size(unseen) - 4 - card);

    pd_cardset deal = pd_first_subset(unseen, size);
    do {
        int weight = pd_isomorphic_deals(symmetry, deal);
        if (!weight) continue;
        pd_list_cards(deal, walk->board + shown);
        pd_suit_symmetry left = pd_symmetry_fixing(*symmetry, deal);
        visit_board(walk, round, &left, (float)(weight * probability), lines, count);
    } while (!walk->outcome && pd_next_subset(unseen, &deal));
    finish_batch(walk, lines, count);

    if (symmetry->permutations == 1) return;
    pd_holding_classes classes;
    pd_find_holding_classes(symmetry, pd_deck(game->ranks, game->suits), &classes);
    for (int line = 0; line < count; line++)
        for (int row = 0; row < game->rounds - round; row++)
            pd_average_isomorphic_holdings(&classes, lines[line].values + (size_t)row * walk->holdings);
}

/* Room for the worst case, in which the strategy reaches everything. Pages that it does not reach are never touched. */
static bool allocate_rounds(walk *walk, size_t lines) {
    for (int round = 1; round < walk->game->rounds - 1; round++) {
        round_memory *at = &walk->rounds[round];
        size_t raises = walk->game->max_raises[round], nodes = 6 * raises + 3, next = lines * (2 * raises + 1);
        at->rows = walk->game->rounds - round;
        size_t vectors = lines * nodes + (next + nodes + 1) * (size_t)at->rows + 1;
        at->roots = malloc(lines * sizeof *at->roots);
        at->nodes = malloc(lines * nodes * sizeof *at->nodes);
        at->vectors = malloc(vectors * walk->holdings * sizeof *at->vectors);
        at->next = malloc(next * sizeof *at->next);
        if (!pd_open_keys(&at->buckets, walk->holdings) || !at->roots || !at->nodes || !at->vectors || !at->next)
            return false;
        lines = next;
    }
    return true;
}

pd_response_outcome pd_best_response_on_flop(const pd_policy *policy, pd_simd path, pd_betting_line *lines, int count,
                                             const uint8_t *flop) {
    if (!count) return PD_RESPONDED;
    walk *walk = calloc(1, sizeof *walk);
    if (!walk) return PD_OUT_OF_MEMORY;
    const pd_game *game = walk->game = &lines->betting.game;
    walk->policy = policy, walk->holdings = (size_t)pd_holdings_in(game);
    memcpy(walk->board, flop, (size_t)pd_board_size(game, 1));
    if (pd_open_batch(&walk->batch, policy, path, game) && allocate_rounds(walk, (size_t)count)) {
        pd_suit_symmetry all = pd_deck_symmetry(pd_deck(game->ranks, game->suits));
        pd_suit_symmetry left = pd_symmetry_fixing(all, pd_cardset_of(flop, pd_board_size(game, 1)));
        visit_board(walk, 1, &left, 1, lines, count);
        finish_batch(walk, lines, count);
    } else {
        walk->outcome = PD_OUT_OF_MEMORY;
    }
    pd_response_outcome outcome = walk->outcome;
    for (round_memory *at = walk->rounds; at < walk->rounds + PD_MAX_ROUNDS; at++)
        pd_close_keys(&at->buckets), free(at->roots), free(at->nodes), free(at->vectors), free(at->next);
    pd_close_batch(&walk->batch);
    free(walk);
    return outcome;
}
