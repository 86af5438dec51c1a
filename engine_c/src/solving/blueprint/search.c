#include "solving/blueprint/search.h"

#include "play/holdings.h"
#include "random.h"

static uint64_t public_state(const pd_view *view) {
    const pd_betting *betting = view->betting;
    uint64_t hash = 1;
    for (int position = 0; position < 2; position++)
        hash = pd_scramble(pd_scramble(hash + (uint64_t)betting->ceiling[position]) + (uint64_t)betting->game.blind[position]);
    for (int move = 0; move < betting->move_count; move++)
        hash = pd_scramble(hash + (uint64_t)betting->moves[move].spent * PD_KINDS + betting->moves[move].kind);
    for (int card = 0; card < view->board_size; card++) hash = pd_scramble(hash + view->cards.board[card] + 1);
    return pd_scramble(hash + (uint64_t)betting->pot);
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    pd_searching_player *player = self;
    const uint8_t *hole = view->cards.hole[view->position];
    if (view->betting->round >= player->first_round && hole[0] < PD_DECK && hole[1] < PD_DECK && hole[0] != hole[1]) {
        if (player->state != public_state(view)) {
            player->state = 0;
            if (!player->search(player->searcher, view->betting, view->cards.board, &player->solved)) return false;
            player->state = public_state(view);
        }
        double total = 0;
        for (int i = 0; i < player->solved.count; i++) {
            pd_action action = player->solved.actions[i];
            double probability = player->solved.probabilities[i * PD_HOLDINGS + pd_holding_index(hole[0], hole[1])];
            if (action.kind == PD_RAISE) pd_add_raise(decision, action.to, action.to, probability);
            else decision->weight[action.kind] = probability;
            total += probability;
        }
        if (total > 0) return true;
    }
    return player->blueprint.decide(player->blueprint.self, view, decision);
}

static void classify(void *self, const pd_range *range, uint64_t *keys) {
    const pd_searching_player *player = self;
    if (range->round >= player->first_round) pd_classify_by_cards(NULL, range, keys);
    else player->blueprint.classes->classify(player->blueprint.self, range, keys);
}

static bool decide_keys(void *self, const pd_betting *betting, const uint64_t *keys, size_t count, float *weights) {
    const pd_searching_player *player = self;
    if (betting->round < player->first_round)
        return player->blueprint.classes->decide(player->blueprint.self, betting, keys, count, weights);
    pd_policy policy = {.self = self, .decide = decide};
    return pd_decide_by_cards(&policy, betting, keys, count, weights);
}

static const pd_classes INFOSETS_THEN_CARDS = {classify, decide_keys};

pd_policy pd_searching_policy(pd_searching_player *player) {
    return (pd_policy){.self = player, .decide = decide, .classes = &INFOSETS_THEN_CARDS};
}
