/* Turns a deal and an opponent into the tree of our own choices. */
#include <math.h>

#include "strategies/fft/scoring.h"
#include "cards/matchups.h"
#include "game/payoffs.h"

typedef struct {
    pd_fft_forest *forest;
    const pd_fft_spot *spots;
    const pd_seat *opponent;
    pd_deal deal;
    uint32_t hand;
    double scale;
    int position;
    int boards[PD_MAX_ROUNDS]; /* -1 until first needed */
} planter;

/* A node, or with none (-1), the gain at the end of the hand. */
typedef struct {
    int64_t node;
    int32_t gain;
} outcome;

static bool follow(planter *self, pd_betting *betting, int spot, outcome *reached);

static void play_move(pd_betting *betting, int kind) {
    pd_apply(betting, (pd_action){kind, 0});
    while (!betting->finished && !pd_can_fold(betting) && !pd_can_raise(betting)) pd_apply(betting, (pd_action){PD_CALL, 0});
}

static int board_now(planter *self, const pd_betting *betting) {
    if (self->boards[betting->round] < 0) {
        pd_view view;
        pd_look(&view, betting, &self->deal, self->hand, self->position);
        self->boards[betting->round] = pd_fft_board(&betting->game, pd_view_hole(&view), pd_view_board(&view));
    }
    return self->boards[betting->round];
}

static bool branch(planter *self, const pd_betting *betting, int spot, int64_t index) {
    const int32_t *next = self->spots[spot].next;
    const uint8_t *hole = self->deal.hole[self->position];
    pd_fft_node *node = &self->forest->nodes[index];
    node->hole = (uint8_t)pd_hand_class(hole[0], hole[1]);
    node->board = (uint8_t)board_now(self, betting);
    node->situation = (uint16_t)self->spots[spot].situation;

    static const int call_first[PD_KINDS] = {PD_CALL, PD_FOLD, PD_RAISE};
    outcome reached[PD_KINDS];
    for (int i = 0; i < PD_KINDS; i++) {
        int kind = call_first[i];
        if (kind != PD_CALL && next[kind] == next[PD_CALL]) {
            reached[kind] = reached[PD_CALL];
        } else {
            pd_betting after;
            pd_copy_betting(&after, betting);
            play_move(&after, kind);
            if (!follow(self, &after, next[kind], &reached[kind])) return false;
        }
        node->gain[kind] = reached[kind].gain;
        node->step[kind] = reached[kind].node < 0 ? 0 : (int32_t)(reached[kind].node - index);
    }
    return true;
}

static bool follow(planter *self, pd_betting *betting, int spot, outcome *reached) {
    while (!betting->finished && betting->actor != self->position) {
        pd_view view;
        pd_action action;
        pd_look(&view, betting, &self->deal, self->hand, betting->actor);
        if (!pd_act(&self->opponent->policy, &view, self->opponent->key, &action)) return false;
        play_move(betting, action.kind);
        spot = self->spots[spot].next[action.kind];
    }
    if (betting->finished) {
        double won[PD_MAX_PLAYERS];
        pd_payoffs(betting, &self->deal, won);
        *reached = (outcome){-1, (int32_t)lround(won[self->position] * self->scale)};
        return true;
    }
    *reached = (outcome){self->forest->node_count++, 0};
    return branch(self, betting, spot, reached->node);
}

bool pd_fft_plant(pd_fft_forest *forest, const pd_fft_tree *tree, const pd_game *game, pd_shuffler *shuffler,
                  uint32_t hand, const pd_seat *opponent, double scale) {
    planter self = {.forest = forest, .spots = tree->spots, .opponent = opponent, .hand = hand, .scale = scale};
    pd_deal_hand(shuffler, game, &self.deal);
    for (self.position = 0; self.position < 2; self.position++) {
        for (int round = 0; round < PD_MAX_ROUNDS; round++) self.boards[round] = -1;
        pd_betting betting;
        outcome reached;
        pd_start_betting(&betting, game);
        if (!betting.finished && !pd_can_fold(&betting) && !pd_can_raise(&betting)) play_move(&betting, PD_CALL);
        if (!follow(&self, &betting, 0, &reached)) return false;
        if (reached.node >= 0) forest->roots[forest->root_count++] = reached.node;
        forest->unearned += reached.gain;
    }
    return true;
}
