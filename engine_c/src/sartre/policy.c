/* Turns what the cases say into a decision. */
#include <string.h>

#include "random.h"
#include "sartre.h"

/* Clears what this retrieval cannot tell apart, so that such decisions are worked out once. */
static pd_sartre_cards all_that_matters(const pd_sartre_index *index, pd_sartre_cards cards) {
    bool by_category = index->keys;
    for (int feature = PD_AT_MADE_HAND; feature <= PD_AT_SUITED; feature++) by_category |= index->weight[feature] != 0;
    if (!by_category) cards.category = 0;
    if (index->keys) cards.strength = 0;
    return cards;
}

/* Of the actions that some case took, the one with the highest score. A tie goes to the call, and then to the raise. */
static int best_action(const pd_sartre_advice *advice, const float *score) {
    static const int by_preference[PD_KINDS] = {PD_CALL, PD_RAISE, PD_FOLD};
    int best = -1;
    for (int i = 0; i < PD_KINDS; i++) {
        int kind = by_preference[i];
        if (advice->triple[kind] > 0 && (best < 0 || score[kind] > score[best])) best = kind;
    }
    return best < 0 ? PD_CALL : best;
}

/* A similar case may have had a choice that is not open here, and then counts as a call. */
static void make_a_call(pd_sartre_advice *advice, int kind) {
    float *triple = advice->triple, *outcome = advice->outcome;
    if (!(triple[kind] > 0)) return;
    if (!(triple[PD_CALL] > 0)) outcome[PD_CALL] = outcome[kind];
    triple[PD_CALL] += triple[kind];
    triple[kind] = 0;
}

static void work_out(const pd_sartre *sartre, const pd_betting *betting, const pd_sartre_line *line,
                     pd_sartre_cards cards, pd_sartre_memo *memo) {
    pd_sartre_point point = pd_sartre_point_of(line, cards);
    uint64_t key = pd_sartre_key_of(line, cards);
    pd_sartre_advice advice;
    pd_sartre_advise(&sartre->rounds[line->round], &point, &key, 1, &advice);
    if (!pd_can_fold(betting)) make_a_call(&advice, PD_FOLD);
    if (!pd_can_raise(betting)) make_a_call(&advice, PD_RAISE);
    if (sartre->reuse == PD_REUSE_PROBABILISTIC) {
        memo->fold = advice.triple[PD_FOLD];
        memo->raise = advice.triple[PD_RAISE];
    } else {
        int best = best_action(&advice, sartre->reuse == PD_REUSE_MAJORITY ? advice.triple : advice.outcome);
        memo->fold = best == PD_FOLD;
        memo->raise = best == PD_RAISE;
    }
}

/* The path alone does not settle the features where stacks differ from hand to hand. */
static uint64_t hash_of(const pd_betting *betting, const pd_sartre_line *line) {
    uint64_t hash = line->path + pd_can_raise(betting);
    for (int feature = 0; feature < PD_AT_STRENGTH; feature++) hash = hash * 0x100000001b3u + line->at[feature];
    return pd_scramble(hash);
}

/* Writes the chance of each kind of action, `stride` apart. */
static void recall(pd_sartre *sartre, const pd_betting *betting, const pd_sartre_line *line, uint64_t line_hash,
                   pd_sartre_cards cards, float *weights, size_t stride) {
    /* Neighbouring strengths, which a best response asks for together, get neighbouring places. */
    uint64_t key = pd_scramble(line_hash ^ ((uint64_t)cards.category << 8 | cards.texture)) + cards.strength;
    pd_sartre_memo *memo = &sartre->memos[key % PD_SARTRE_MEMOS];
    if (memo->key != key) {
        work_out(sartre, betting, line, cards, memo);
        memo->key = key;
    }
    float call = 1 - memo->fold - memo->raise;
    weights[PD_FOLD * stride] = memo->fold;
    weights[PD_CALL * stride] = call > 1e-6f ? call : 0; /* less is only rounding */
    weights[PD_RAISE * stride] = memo->raise;
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    pd_sartre *sartre = self;
    const pd_betting *betting = view->betting;
    pd_sartre_line line;
    float weights[PD_KINDS];
    pd_sartre_read_line(betting, &line);
    pd_sartre_cards cards = pd_sartre_read_cards(&betting->game, pd_view_hole(view), pd_view_board(view));
    cards = all_that_matters(&sartre->rounds[line.round], cards);
    recall(sartre, betting, &line, hash_of(betting, &line), cards, weights, 1);
    for (int kind = 0; kind < PD_KINDS; kind++) decision->weight[kind] = weights[kind];
    return true;
}

/* A holding's key is the bytes of its pd_sartre_cards. */
static void classify(void *self, const pd_range *range, uint64_t *keys) {
    const pd_sartre_index *index = &((pd_sartre *)self)->rounds[range->round];
    pd_cardset board = pd_cardset_of(range->board, pd_board_size(range->game, range->round));
    for (int i = 0; i < range->count; i++) {
        pd_cardset hole = pd_cardset_of(range->holes[i], 2);
        pd_sartre_cards cards = all_that_matters(index, pd_sartre_cards_of(range->game, hole, board, range->strength[i]));
        keys[i] = 0;
        memcpy(&keys[i], &cards, sizeof cards);
    }
}

static bool decide_classes(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    pd_sartre_line line;
    pd_sartre_read_line(betting, &line);
    uint64_t line_hash = hash_of(betting, &line);
    for (size_t i = 0; i < count; i++) {
        pd_sartre_cards cards;
        memcpy(&cards, &keys[i], sizeof cards);
        recall(self, betting, &line, line_hash, cards, weights + i, count);
    }
    return true;
}

pd_policy pd_sartre_policy(pd_sartre *sartre) {
    static const pd_classes classes = {classify, decide_classes};
    return (pd_policy){.self = sartre, .decide = decide, .classes = &classes};
}
