#include "solving/cfr_br/runouts.h"

#include <stdlib.h>
#include <string.h>

#include "cards/cardsets.h"
#include "random.h"

/* Weighted sums over the last boards: of scaled strength, of its square, and of the weights. */
typedef struct {
    double sum, squares, all;
} moments;

/* The holdings that a board leaves, class after class. */
typedef struct {
    int classes;
    bool starting; /* the classes are starting hands, which a board can split; later classes only ever merge */
    int32_t *end;
    pd_cardset *holdings;
    moments *moments;
} partition;

static void free_partition(partition *hands) { free(hands->end), free(hands->holdings), free(hands->moments); }
static int start_of(const partition *hands, int class) { return class ? hands->end[class - 1] : 0; }

/* A counting sort of the holdings by class. */
static bool sort_into(partition *hands, const pd_cardset *holdings, const int32_t *class_of, int count) {
    hands->end = calloc((size_t)hands->classes + 1, sizeof *hands->end);
    hands->holdings = malloc((size_t)count * sizeof *holdings);
    hands->moments = calloc((size_t)hands->classes, sizeof *hands->moments);
    if (!hands->end || !hands->holdings || !hands->moments) return false;
    for (int i = 0; i < count; i++) hands->end[class_of[i] + 1]++;
    for (int class = 0; class < hands->classes; class++) hands->end[class + 1] += hands->end[class];
    for (int i = 0; i < count; i++) hands->holdings[hands->end[class_of[i]]++] = holdings[i];
    return true;
}

static void add_transition(pd_runout *runout, const partition *before, int from, int to, int holdings) {
    float fraction = (float)holdings / (float)(before->end[from] - start_of(before, from));
    int last = runout->transition_count - 1;
    if (last >= 0 && runout->transitions[last].from == from && runout->transitions[last].to == to)
        runout->transitions[last].fraction += fraction;
    else runout->transitions[runout->transition_count++] = (pd_transition){from, to, fraction};
    runout->size[to] += (float)holdings;
}

static bool allocate_tables(pd_runout *runout, const partition *before, int classes) {
    size_t transitions = (size_t)(before->starting ? before->end[before->classes - 1] : before->classes);
    runout->transitions = malloc(transitions * sizeof *runout->transitions);
    runout->size = calloc((size_t)classes, sizeof *runout->size);
    runout->bucket = calloc((size_t)classes, sizeof *runout->bucket);
    return runout->transitions && runout->size && runout->bucket;
}

static void add_moments(moments *total, moments part, double weight) {
    total->sum += weight * part.sum, total->squares += weight * part.squares, total->all += weight * part.all;
}

static bool partition_on_last_board(pd_runout *runout, const pd_card_abstraction *abstraction, partition *before,
                                    pd_cardset board) {
    const pd_clusters *clusters = &abstraction->clusters[runout->round];
    runout->classes = clusters->buckets;
    if (!allocate_tables(runout, before, runout->classes)) return false;
    for (int class = 0; class < runout->classes; class++) runout->bucket[class] = class;
    for (int from = 0; from < before->classes; from++) {
        for (int i = start_of(before, from), end = before->end[from]; i < end;) {
            pd_cardset hole = before->holdings[i++];
            if (hole & board) continue;
            int alike = 1;
            for (; !before->starting && i < end; i++) alike += !(before->holdings[i] & board);
            double strength = pd_scaled_strength(&abstraction->game, hole, board);
            add_transition(runout, before, from, pd_last_round_bucket(clusters, (float)strength), alike);
            add_moments(&before->moments[from], (moments){strength, strength * strength, 1},
                        runout->probability * (double)alike);
        }
    }
    return true;
}

/* Holdings share a class if they have the same ranks, and the same cards of any suit in which they can make a flush. */
static bool partition_on_board(pd_runout *runout, const partition *before, pd_cardset board, int to_come,
                               partition *hands) {
    size_t most = (size_t)before->end[before->classes - 1], slots = 4;
    while (slots < 2 * most) slots *= 2;
    uint64_t *keys = malloc(most * sizeof *keys);
    pd_cardset *holdings = malloc(most * sizeof *holdings);
    int32_t *class_of = malloc(most * sizeof *class_of), *numbers = calloc(slots, sizeof *numbers), count = 0;
    bool made = keys && holdings && class_of && numbers && allocate_tables(runout, before, (int)most);
    for (int from = 0; made && from < before->classes; from++) {
        for (int i = start_of(before, from); i < before->end[from]; i++) {
            pd_cardset hole = before->holdings[i];
            if (hole & board) continue;
            uint64_t key = pd_ranks_and_flush_key(hole, pd_long_suits(hole | board, 5 - to_come));
            size_t slot = pd_scramble(key) & (slots - 1);
            while (numbers[slot] && keys[numbers[slot] - 1] != key) slot = (slot + 1) & (slots - 1);
            if (!numbers[slot]) keys[hands->classes] = key, numbers[slot] = ++hands->classes;
            holdings[count] = hole, class_of[count++] = numbers[slot] - 1;
            add_transition(runout, before, from, numbers[slot] - 1, 1);
        }
    }
    runout->classes = hands->classes;
    made = made && sort_into(hands, holdings, class_of, count);
    free(keys), free(holdings), free(class_of), free(numbers);
    return made;
}

/* One over the probability that a deal of `size` cards misses both players' holdings, taken as independent. */
static float card_removal_factor(const pd_game *game, int unseen, int size) {
    double misses = pd_choose(unseen - game->hole_cards, size) / pd_choose(unseen, size);
    return (float)(1 / (misses * misses));
}

static bool fill(pd_runout *runout, const pd_card_abstraction *abstraction, partition *before, uint8_t *cards);

static bool deal_next(pd_runout *runout, const pd_card_abstraction *abstraction, partition *hands, uint8_t *cards) {
    const pd_game *game = &abstraction->game;
    int shown = pd_board_size(game, runout->round), size = game->board_cards[runout->round + 1], ways[PD_MAX_DEALS];
    pd_cardset board = pd_cardset_of(cards, shown), unseen = pd_deck(game->ranks, game->suits) & ~board;
    pd_cardset deals[PD_MAX_DEALS];
    int count = pd_distinct_deals(game, board, unseen, size, deals, ways), left = pd_cardset_size(unseen);
    if (!count || !(runout->next = calloc((size_t)count, sizeof *runout->next))) return false;
    runout->next_count = count;
    for (int deal = 0; deal < count; deal++) {
        pd_runout *next = &runout->next[deal];
        next->round = runout->round + 1;
        next->probability = (float)(ways[deal] / pd_choose(left, size)) * card_removal_factor(game, left, size);
        uint8_t *card = cards + shown;
        for (pd_cardset rest = deals[deal]; rest; rest &= rest - 1)
            *card++ = pd_card(__builtin_ctzll(rest) % 16, __builtin_ctzll(rest) / 16);
        if (!fill(next, abstraction, hands, cards)) return false;
        for (int round = next->round; round < game->rounds; round++)
            if (next->most_classes[round] > runout->most_classes[round])
                runout->most_classes[round] = next->most_classes[round];
    }
    return true;
}

static void assign_buckets(pd_runout *runout, const pd_card_abstraction *abstraction, const partition *hands,
                           pd_cardset board) {
    for (int class = 0; class < hands->classes; class++) {
        moments ahead = hands->moments[class];
        float features[PD_HAND_FEATURES];
        float now = pd_scaled_strength(&abstraction->game, hands->holdings[start_of(hands, class)], board);
        pd_features_from_moments(now, ahead.sum / ahead.all, ahead.squares / ahead.all, features);
        runout->bucket[class] = pd_bucket(&abstraction->clusters[runout->round], features);
    }
}

static bool fill(pd_runout *runout, const pd_card_abstraction *abstraction, partition *before, uint8_t *cards) {
    const pd_game *game = &abstraction->game;
    int shown = pd_board_size(game, runout->round), to_come = pd_board_size(game, PD_MAX_ROUNDS) - shown;
    pd_cardset board = pd_cardset_of(cards, shown);
    runout->texture = pd_texture(abstraction, runout->round, cards);
    partition hands = {0};
    bool last = runout->round == game->rounds - 1;
    bool made = last ? partition_on_last_board(runout, abstraction, before, board)
                     : partition_on_board(runout, before, board, to_come, &hands) &&
                           deal_next(runout, abstraction, &hands, cards);
    runout->most_classes[runout->round] = runout->classes;
    if (made && !last) {
        assign_buckets(runout, abstraction, &hands, board);
        for (pd_transition *transition = runout->transitions;
             transition < runout->transitions + runout->transition_count; transition++) {
            double holdings =
                transition->fraction * (double)(before->end[transition->from] - start_of(before, transition->from));
            add_moments(&before->moments[transition->from], hands.moments[transition->to],
                        runout->probability * holdings / runout->size[transition->to]);
        }
    }
    free_partition(&hands);
    return made;
}

static bool partition_starting_hands(const pd_card_abstraction *abstraction, partition *hands) {
    const pd_game *game = &abstraction->game;
    pd_cardset deck = pd_deck(game->ranks, game->suits), next = pd_first_subset(deck, game->hole_cards);
    int count = (int)pd_choose(pd_cardset_size(deck), game->hole_cards);
    pd_cardset *holdings = malloc((size_t)count * sizeof *holdings);
    int32_t *class_of = malloc((size_t)count * sizeof *class_of);
    bool made = holdings && class_of;
    for (int i = 0; made && i < count; i++, pd_next_subset(deck, &next))
        holdings[i] = next, class_of[i] = abstraction->starting_hand[i];
    made = made && sort_into(hands, holdings, class_of, count);
    free(holdings), free(class_of);
    return made;
}

static void free_contents(pd_runout *runout) {
    for (int next = 0; next < runout->next_count; next++) free_contents(&runout->next[next]);
    free(runout->next), free(runout->transitions), free(runout->size), free(runout->bucket);
}

void pd_free_runout(pd_runout *runout) {
    if (runout) free_contents(runout);
    free(runout);
}

pd_runout *pd_build_runout(const pd_card_abstraction *abstraction, int round, const uint8_t *board) {
    const pd_game *game = &abstraction->game;
    pd_runout *runout = calloc(1, sizeof *runout);
    if (!runout) return NULL;
    int shown = pd_board_size(game, round);
    uint8_t cards[PD_MAX_BOARD];
    memcpy(cards, board, (size_t)shown);
    runout->round = round;
    runout->probability = card_removal_factor(game, game->ranks * game->suits, shown);
    partition hands = {.classes = abstraction->starting_hands, .starting = true};
    bool made = partition_starting_hands(abstraction, &hands) && fill(runout, abstraction, &hands, cards);
    free_partition(&hands);
    if (!made) pd_free_runout(runout);
    return made ? runout : NULL;
}
