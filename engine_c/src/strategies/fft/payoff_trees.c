/* Builds a payoff tree from one deal: it branches on each of our legal actions, and samples the opponent's. */
#include <math.h>

#include "strategies/fft/scoring.h"
#include "cards/matchups.h"
#include "game/payoffs.h"

typedef struct {
    pd_fft_payoff_trees *payoffs;
    const pd_fft_public_state *states;
    const pd_seat *opponent;
    pd_deal deal;
    uint32_t hand;
    double scale;
    int position;
    int boards[PD_MAX_ROUNDS]; /* -1 until first needed */
} builder;

/* Our next decision's node, or -1 and our gain if the hand ends first. */
typedef struct {
    int64_t node;
    int32_t gain;
} subtree;

static bool add_until_our_turn(builder *self, pd_betting *betting, int state, subtree *child);

static void play_move(pd_betting *betting, int kind) {
    pd_apply(betting, (pd_action){kind, 0});
    while (!betting->finished && !pd_can_fold(betting) && !pd_can_raise(betting))
        pd_apply(betting, (pd_action){PD_CALL, 0});
}

static int board_now(builder *self, const pd_betting *betting) {
    if (self->boards[betting->round] < 0) {
        pd_view view;
        pd_look(&view, betting, &self->deal, self->hand, self->position);
        self->boards[betting->round] = pd_fft_board(&betting->game, pd_view_hole(&view), pd_view_board(&view));
    }
    return self->boards[betting->round];
}

static bool add_decision(builder *self, const pd_betting *betting, int state, int64_t index) {
    const int32_t *next = self->states[state].next;
    const uint8_t *hole = self->deal.hole[self->position];
    pd_fft_node *node = &self->payoffs->nodes[index];
    node->hole = (uint8_t)pd_hand_class(hole[0], hole[1]);
    node->board = (uint8_t)board_now(self, betting);
    node->situation = (uint16_t)self->states[state].situation;

    static const int call_first[PD_KINDS] = {PD_CALL, PD_FOLD, PD_RAISE};
    subtree child[PD_KINDS];
    for (int i = 0; i < PD_KINDS; i++) {
        int kind = call_first[i];
        if (kind != PD_CALL && next[kind] == next[PD_CALL]) {
            child[kind] = child[PD_CALL];
        } else {
            pd_betting after;
            pd_copy_betting(&after, betting);
            play_move(&after, kind);
            if (!add_until_our_turn(self, &after, next[kind], &child[kind])) return false;
        }
        node->gain[kind] = child[kind].gain;
        node->step[kind] = child[kind].node < 0 ? 0 : (int32_t)(child[kind].node - index);
    }
    return true;
}

static bool add_until_our_turn(builder *self, pd_betting *betting, int state, subtree *child) {
    while (!betting->finished && betting->actor != self->position) {
        pd_view view;
        pd_action action;
        pd_look(&view, betting, &self->deal, self->hand, betting->actor);
        if (!pd_act(&self->opponent->policy, &view, self->opponent->key, &action)) return false;
        play_move(betting, action.kind);
        state = self->states[state].next[action.kind];
    }
    if (betting->finished) {
        double won[PD_MAX_PLAYERS];
        pd_payoffs(betting, &self->deal, won);
        *child = (subtree){-1, (int32_t)lround(won[self->position] * self->scale)};
        return true;
    }
    *child = (subtree){self->payoffs->node_count++, 0};
    return add_decision(self, betting, state, child->node);
}

bool pd_fft_add_deal(pd_fft_payoff_trees *payoffs, const pd_fft_public_tree *tree, const pd_game *game,
                     pd_shuffler *shuffler, uint32_t hand, const pd_seat *opponent, double scale) {
    builder self = {.payoffs = payoffs, .states = tree->states, .opponent = opponent, .hand = hand, .scale = scale};
    pd_deal_hand(shuffler, game, &self.deal);
    for (self.position = 0; self.position < 2; self.position++) {
        for (int round = 0; round < PD_MAX_ROUNDS; round++) self.boards[round] = -1;
        pd_betting betting;
        subtree child;
        pd_start_betting(&betting, game);
        if (!betting.finished && !pd_can_fold(&betting) && !pd_can_raise(&betting)) play_move(&betting, PD_CALL);
        if (!add_until_our_turn(&self, &betting, 0, &child)) return false;
        if (child.node >= 0) payoffs->roots[payoffs->root_count++] = child.node;
        payoffs->constant_gain += child.gain;
    }
    return true;
}
