/* Wires the networks, and decides with them. */
#include <math.h>

#include "matchups.h"
#include "pareto/habits.h"
#include "pareto/inputs.h"

static pd_activity *weights_of(pd_wiring *wiring, int input) {
    int slot = 0;
    while (slot < wiring->count && wiring->input[slot] != input) slot++;
    if (slot == wiring->count) wiring->input[wiring->count++] = (uint8_t)input;
    return &wiring->weights[slot];
}

static void wire(pd_network *network, const pd_connection *connections, int inputs, int first_card_input) {
    memset(network, 0, sizeof *network);
    for (const pd_connection *link = connections; link < connections + PD_CONNECTIONS; link++) {
        float stretched = link->weight / (1 - fabsf(link->weight));
        pd_wiring *wiring = link->source < first_card_input ? &network->table : &network->cards;
        if (link->source < inputs) weights_of(wiring, link->source)->of[link->target] += stretched;
        else network->hidden_weights[link->source - inputs][link->target - PD_HIDDEN] += stretched;
    }
}

static inline pd_activity add_inputs(pd_activity sum, const pd_wiring *wiring, const float *in) {
    typedef float half __attribute__((vector_size(sizeof(pd_activity) / 2)));
    half sums[2], weights[2];
    memcpy(sums, &sum, sizeof sum);
    for (int slot = 0; slot < wiring->count; slot++) {
        memcpy(weights, &wiring->weights[slot], sizeof weights);
        sums[0] += in[wiring->input[slot]] * weights[0];
        sums[1] += in[wiring->input[slot]] * weights[1];
    }
    memcpy(&sum, sums, sizeof sum);
    return sum;
}

void pd_wire_networks(pd_networks *networks, const pd_connection *connections) {
    wire(&networks->preflop, connections, PD_PREFLOP_INPUTS, FIRST_PREFLOP_CARD_INPUT);
    wire(&networks->postflop, connections + PD_CONNECTIONS, PD_POSTFLOP_INPUTS, FIRST_POSTFLOP_CARD_INPUT);
    for (int first = 0; first < PD_RANKS; first++) {
        for (int second = 0; second < PD_RANKS; second++) {
            uint8_t hole[] = {pd_card(first, 0), pd_card(second, first <= second)};
            float in[PD_PREFLOP_INPUTS];
            pd_read_starting_hand(hole, in);
            networks->starting_hands[pd_hand_class(hole[0], hole[1])] =
                add_inputs((pd_activity){{0}}, &networks->preflop.cards, in);
        }
    }
}

static void read_cards(pd_pareto_player *player, const pd_view *view) {
    pd_cardset hole = pd_view_hole(view), board = pd_view_board(view);
    uint8_t last_card = view->board_size > 3 ? view->cards.board[view->board_size - 1] : PD_NO_CARD;
    if (hole == player->hole && board == player->board && last_card == player->last_card) return;
    player->hole = hole, player->board = board, player->last_card = last_card;
    pd_read_postflop_cards(hole, board, last_card, player->inputs);
    pd_mind *minds[] = {&player->mind, &player->understudy};
    for (int i = 0; i < 2 && minds[i]->networks; i++)
        minds[i]->from_cards = add_inputs((pd_activity){{0}}, &minds[i]->networks->postflop.cards, player->inputs);
}

/* Before the flop this leaves out the cards, whose effect is known from their class, and so spares those last read. */
static inline void read_inputs(pd_pareto_player *player, const pd_view *view) {
    _Static_assert((int)FIRST_PREFLOP_CARD_INPUT <= (int)FIRST_POSTFLOP_CARD_INPUT, "the table would overwrite cards");
    int players = view->betting->game.players;
    if (player->habits->players != players) pd_forget_habits(player->habits, players);
    if (view->betting->round > 0) read_cards(player, view);
    pd_read_table(view->betting, player->habits, player->seat, player->inputs);
}

static inline pd_activity think(const pd_mind *mind, const pd_view *view, const float *in) {
    const uint8_t *hole = view->cards.hole[view->position];
    bool preflop = view->betting->round == 0;
    const pd_network *network = preflop ? &mind->networks->preflop : &mind->networks->postflop;
    const pd_activity *cards = preflop ? &mind->networks->starting_hands[pd_hand_class(hole[0], hole[1])] : &mind->from_cards;
    pd_activity activity = add_inputs(*cards, &network->table, in);
    for (int hidden = 0; hidden < PD_HIDDEN; hidden++) {
        float level = activity.of[hidden];
        activity.of[hidden] = pd_squash((level + fabsf(level)) / 2); /* cut off at zero, with no branch */
        for (int kind = 0; kind < PD_KINDS; kind++)
            activity.of[PD_HIDDEN + kind] += activity.of[hidden] * network->hidden_weights[hidden][kind];
    }
    return activity;
}

/* The most active output, and of equals the most timid. An illegal fold or raise is a call. */
static inline int choice_of(pd_activity activity, const pd_betting *betting) {
    const float *output = &activity.of[PD_HIDDEN];
    bool raises = (output[PD_RAISE] > output[PD_FOLD]) & (output[PD_RAISE] > output[PD_CALL]);
    bool folds = !raises & (output[PD_FOLD] >= output[PD_CALL]);
    return PD_CALL + (raises & pd_can_raise(betting)) - (folds & pd_can_fold(betting));
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    pd_pareto_player *player = self;
    read_inputs(player, view);
    int kind = choice_of(think(&player->mind, view, player->inputs), view->betting);
    if (player->understudy.networks)
        player->disagreed |= kind != choice_of(think(&player->understudy, view, player->inputs), view->betting);
    decision->weight[kind] = 1;
    return true;
}

static bool observe(void *self, const pd_view *view) {
    pd_pareto_player *player = self;
    int players = view->betting->game.players;
    if (!view->betting->finished) return true;
    if (player->habits->players != players) pd_forget_habits(player->habits, players);
    pd_note_habits(player->habits, view->betting, pd_rotation_of(player->seat, view->position, players));
    return true;
}

pd_policy pd_pareto(pd_pareto_player *player) {
    return (pd_policy){.self = player, .decide = decide, .observe = observe, .endings_suffice = true};
}

int pd_pareto_explain(pd_pareto_player *player, const pd_view *view, float *inputs, pd_activity *activity) {
    read_inputs(player, view);
    *activity = think(&player->mind, view, player->inputs);
    memcpy(inputs, player->inputs, sizeof player->inputs);
    if (view->betting->round > 0) return PD_POSTFLOP_INPUTS;
    pd_read_starting_hand(view->cards.hole[view->position], inputs);
    return PD_PREFLOP_INPUTS;
}
