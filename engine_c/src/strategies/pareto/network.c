/* Compiles a genome's connections into sparse layers, and runs the forward pass. */
#include <math.h>

#include "cards/evaluator/paths.h"
#include "cards/matchups.h"
#include "strategies/pareto/card_inputs.h"
#include "strategies/pareto/table_inputs.h"

/* A layer is summed this many slots at a time. Unused slots have zero weight. */
enum { STEP = 4 };
_Static_assert(PD_SLOTS >= (PD_CONNECTIONS + STEP - 1) / STEP * STEP, "the last step would overrun the layer");

static pd_activations *weights_of(pd_sparse_layer *layer, int input) {
    int slot = 0;
    while (slot < layer->count && layer->input[slot] != input) slot++;
    if (slot == layer->count) layer->input[layer->count++] = (uint8_t)input;
    return &layer->weights[slot];
}

static void compile_network(pd_network *network, const pd_connection *connections, int inputs, int first_card_input) {
    memset(network, 0, sizeof *network);
    for (const pd_connection *link = connections; link < connections + PD_CONNECTIONS; link++) {
        float applied = pd_applied_weight(link->weight);
        pd_sparse_layer *layer = link->source < first_card_input ? &network->table : &network->cards;
        if (link->source < inputs) weights_of(layer, link->source)->of[link->target] += applied;
        else network->hidden_weights[link->source - inputs].of[link->target] += applied;
    }
}

/* A vector with a lane for each target. It is passed by address, since its calling convention depends on the
 * instruction set. */
typedef float lanes __attribute__((vector_size(sizeof(pd_activations)), aligned(sizeof(float)), may_alias));

static inline void add_inputs(lanes *sum, const pd_sparse_layer *layer, const float *in) {
    const lanes *weights = (const lanes *)layer->weights;
    for (int slot = 0; slot < layer->count; slot += STEP) {
        const uint8_t *input = &layer->input[slot];
        *sum += (in[input[0]] * weights[slot] + in[input[1]] * weights[slot + 1]) +
                (in[input[2]] * weights[slot + 2] + in[input[3]] * weights[slot + 3]);
    }
}

static inline void weigh_card_inputs(pd_activations *activations, const pd_network *network, const float *in) {
    lanes sum = {0};
    add_inputs(&sum, &network->cards, in);
    *(lanes *)activations = sum;
}

void pd_compile_networks(pd_networks *networks, const pd_connection *connections) {
    compile_network(&networks->preflop, connections, PD_PREFLOP_INPUTS, FIRST_PREFLOP_CARD_INPUT);
    compile_network(&networks->postflop, connections + PD_CONNECTIONS, PD_POSTFLOP_INPUTS, FIRST_POSTFLOP_CARD_INPUT);
    for (int first = 0; first < PD_RANKS; first++) {
        for (int second = 0; second < PD_RANKS; second++) {
            uint8_t hole[] = {pd_card(first, 0), pd_card(second, first <= second)};
            float in[PD_PREFLOP_INPUTS] = {0};
            read_starting_hand(hole, in);
            weigh_card_inputs(&networks->starting_hands[pd_hand_class(hole[0], hole[1])], &networks->preflop, in);
        }
    }
}

static void read_cards(pd_pareto_player *player, const pd_view *view) {
    pd_cardset hole = pd_view_hole(view), board = pd_view_board(view);
    uint8_t last_card = view->board_size > 3 ? view->cards.board[view->board_size - 1] : PD_NO_CARD;
    if (hole == player->hole && board == player->board && last_card == player->last_card) return;
    player->hole = hole, player->board = board, player->last_card = last_card;
    read_postflop_cards(hole, board, last_card, player->inputs);
    pd_network_state *states[] = {&player->incumbent, &player->challenger};
    for (int i = 0; i < 2 && states[i]->networks; i++)
        weigh_card_inputs(&states[i]->from_cards, &states[i]->networks->postflop, player->inputs);
}

/* Before the flop, card inputs are not read: their contribution is precomputed for each hand class. */
static inline void read_inputs(pd_pareto_player *player, const pd_view *view) {
    _Static_assert((int)FIRST_PREFLOP_CARD_INPUT <= (int)FIRST_POSTFLOP_CARD_INPUT, "the table would overwrite cards");
    int players = view->betting->game.players;
    if (player->stats->players != players) pd_reset_opponent_stats(player->stats, players);
    if (view->betting->round > 0) read_cards(player, view);
    read_table(view->betting, player->stats, player->seat, player->inputs);
}

static inline pd_activations forward(const pd_network_state *state, const pd_view *view, const float *in) {
    const uint8_t *hole = view->cards.hole[view->position];
    bool preflop = view->betting->round == 0;
    const pd_network *network = preflop ? &state->networks->preflop : &state->networks->postflop;
    const pd_activations *cards =
        preflop ? &state->networks->starting_hands[pd_hand_class(hole[0], hole[1])] : &state->from_cards;
    lanes sum = *(const lanes *)cards;
    add_inputs(&sum, &network->table, in);

    typedef int32_t masks __attribute__((vector_size(sizeof(lanes))));
    const masks is_hidden = {-1, -1, -1, -1, -1, 0, 0, 0};
    lanes positive = (lanes)((masks)sum & (sum > 0) & is_hidden), hidden = positive / (1 + positive);
    const lanes *weights = (const lanes *)network->hidden_weights;
    lanes from_hidden =
        (hidden[0] * weights[0] + hidden[1] * weights[1]) + (hidden[2] * weights[2] + hidden[3] * weights[3]);
    pd_activations activations;
    *(lanes *)&activations = ((lanes)((masks)sum & ~is_hidden) + hidden + hidden[4] * weights[4]) + from_hidden;
    return activations;
}

/* The largest output, with ties going to the more passive action. An illegal fold or raise is a call. */
static inline int chosen_action(pd_activations activations, const pd_betting *betting) {
    const float *output = &activations.of[PD_HIDDEN];
    bool raises = (output[PD_RAISE] > output[PD_FOLD]) & (output[PD_RAISE] > output[PD_CALL]);
    bool folds = !raises & (output[PD_FOLD] >= output[PD_CALL]);
    return PD_CALL + (raises & pd_can_raise(betting)) - (folds & pd_can_fold(betting));
}

static inline bool decide(void *self, const pd_view *view, pd_decision *decision) {
    pd_pareto_player *player = self;
    read_inputs(player, view);
    int kind = chosen_action(forward(&player->incumbent, view, player->inputs), view->betting);
    if (player->challenger.networks)
        player->disagreed |= kind != chosen_action(forward(&player->challenger, view, player->inputs), view->betting);
    decision->weight[kind] = 1;
    return true;
}

/* The same code is inlined and compiled for each instruction set. Both add in one order, so their results are equal. */
__attribute__((flatten)) static bool decide_portably(void *self, const pd_view *view, pd_decision *decision) {
    return decide(self, view, decision);
}

#ifdef PD_X86
__attribute__((flatten, target("avx2,popcnt")))
#endif
static bool decide_with_avx2(void *self, const pd_view *view, pd_decision *decision) {
    return decide(self, view, decision);
}

static bool observe(void *self, const pd_view *view) {
    pd_pareto_player *player = self;
    int players = view->betting->game.players;
    if (!view->betting->finished) return true;
    if (player->stats->players != players) pd_reset_opponent_stats(player->stats, players);
    pd_update_opponent_stats(player->stats, view->betting, pd_rotation_of(player->seat, view->position, players),
                             EVERY_SEAT);
    return true;
}

pd_policy pd_pareto(pd_pareto_player *player, pd_simd path) {
    pd_policy policy = {.self = player, .decide = decide_portably, .observe = observe, .endings_suffice = true};
    if (path >= PD_AVX2) policy.decide = decide_with_avx2;
    return policy;
}

int pd_pareto_explain(pd_pareto_player *player, const pd_view *view, float *inputs, pd_activations *activations) {
    read_inputs(player, view);
    *activations = forward(&player->incumbent, view, player->inputs);
    memcpy(inputs, player->inputs, sizeof player->inputs);
    if (view->betting->round > 0) return PD_POSTFLOP_INPUTS;
    read_starting_hand(view->cards.hole[view->position], inputs);
    return PD_PREFLOP_INPUTS;
}
