#include "strategies/sbb/inputs.h"

#include <math.h>

#include "game/payoffs.h"
#include "cards/potential.h"
#include "cards/strength.h"

enum {
    STRENGTH,
    POTENTIAL,
    POT_ODDS,
    POSITION,
    ROUND,
    CHIPS,
    LAST_ACTION,
    HAND_AGGRESSIVENESS,
    LONG_TERM_AGGRESSIVENESS,
    TIGHT_LOOSE,
    PASSIVE_AGGRESSIVE,
    BLUFFING,
    SHORT_TERM_AGGRESSIVENESS,
    OWN_AGGRESSIVENESS
};

/* Inputs run from 0 to SCALE. NEUTRAL stands in until there is data. WEAK_BELOW bounds the weak starting hands. */
static const double SCALE = 10, NEUTRAL = 0.5, WEAK_BELOW = 0.6;

/* One player's actions in one hand. */
typedef struct {
    int calls, raises, all;
    double last; /* 0 for a fold, a half for a call, 1 for a raise */
} hand_actions;

static hand_actions count_actions(const pd_betting *betting, int position) {
    int made[PD_KINDS] = {0}, last = PD_CALL;
    for (const pd_move *move = betting->moves; move < betting->moves + betting->move_count; move++)
        if (move->position == position) made[last = move->kind]++;
    return (hand_actions){made[PD_CALL], made[PD_RAISE], made[PD_FOLD] + made[PD_CALL] + made[PD_RAISE], last / 2.0};
}

static double aggressiveness(hand_actions actions) { return (actions.calls / 2.0 + actions.raises) / actions.all; }

static void add(pd_sbb_mean *mean, double value) { mean->sum += value, mean->count++; }
static double mean_or(pd_sbb_mean mean, double unknown) { return mean.count ? mean.sum / mean.count : unknown; }

static void push(pd_sbb_window *window, double value) { window->latest[window->count++ % PD_SBB_RECENT_HANDS] = value; }

static double recent_mean(const pd_sbb_window *window) {
    pd_sbb_mean mean = {0, 0};
    for (uint64_t i = 0; i < window->count && i < PD_SBB_RECENT_HANDS; i++) add(&mean, window->latest[i]);
    return mean_or(mean, NEUTRAL);
}

double pd_sbb_max_loss(const pd_game *game) {
    double stake = (double)(game->blind[0] > game->blind[1] ? game->blind[0] : game->blind[1]) + game->ante[0];
    for (int round = 0; round < game->rounds; round++)
        stake += (double)game->max_raises[round] * game->raise_size[round];
    return stake > 0 ? stake : 1;
}

void pd_sbb_update_history(pd_sbb_team *team, const pd_view *view) {
    const pd_betting *betting = view->betting;
    pd_sbb_history *history = &team->history;
    int them = !view->position;
    hand_actions ours = count_actions(betting, view->position), theirs = count_actions(betting, them);
    double won[PD_MAX_PLAYERS];
    if (pd_payoffs(betting, &view->cards, won))
        add(&history->score, NEUTRAL + won[view->position] / (2 * pd_sbb_max_loss(&betting->game)));
    if (ours.all) push(&history->our_recent, aggressiveness(ours));
    if (theirs.all) {
        push(&history->their_recent, aggressiveness(theirs));
        add(&history->aggressiveness, aggressiveness(theirs));
    }
    add(&history->looseness, betting->round > 0 || pd_has(betting->live, them));
    int stayed = theirs.calls + theirs.raises;
    add(&history->raising, stayed ? (double)theirs.raises / stayed : NEUTRAL);
    const uint8_t *shown = view->cards.hole[them];
    if (pd_is_showdown(betting) && shown[0] != PD_NO_CARD && shown[1] != PD_NO_CARD)
        add(&history->bluffing, pd_hand_strength(pd_cardset_of(shown, 2), 0, pd_deck(PD_RANKS, PD_SUITS)) < WEAK_BELOW);
    team->history_read = false;
}

static void read_history(const pd_sbb_history *history, double *inputs) {
    inputs[CHIPS] = SCALE * mean_or(history->score, NEUTRAL);
    inputs[LONG_TERM_AGGRESSIVENESS] = SCALE * mean_or(history->aggressiveness, NEUTRAL);
    inputs[TIGHT_LOOSE] = SCALE * mean_or(history->looseness, NEUTRAL);
    inputs[PASSIVE_AGGRESSIVE] = SCALE * mean_or(history->raising, NEUTRAL);
    inputs[BLUFFING] = SCALE * mean_or(history->bluffing, 0);
    inputs[SHORT_TERM_AGGRESSIVENESS] = SCALE * recent_mean(&history->their_recent);
    inputs[OWN_AGGRESSIVENESS] = SCALE * recent_mean(&history->our_recent);
}

static pd_card_values card_values(pd_sbb_team *team, const pd_view *view) {
    pd_card_values *values = team->cache ? &team->cache->by_round[view->betting->round] : NULL;
    if (values && !isnan(values->potential)) return *values;
    pd_cardset hole = pd_view_hole(view), board = pd_view_board(view);
    if (!values) {
        values = &team->last_values;
        if (hole == team->last_hole && board == team->last_board) return *values;
        team->last_hole = hole, team->last_board = board;
        values->strength = pd_view_strength(view);
    }
    values->potential = pd_effective_potential(hole, board);
    return *values;
}

void pd_sbb_read_inputs(pd_sbb_team *team, const pd_view *view) {
    const pd_betting *betting = view->betting;
    double *inputs = team->inputs, price = pd_to_call(betting, view->position);
    pd_card_values cards = card_values(team, view);
    hand_actions theirs = count_actions(betting, !view->position);
    inputs[STRENGTH] = SCALE * cards.strength;
    inputs[POTENTIAL] = SCALE * cards.potential;
    inputs[POT_ODDS] = price > 0 ? SCALE * price / ((double)pd_pot(betting) + price) : 0;
    inputs[POSITION] = betting->game.first_player[betting->round] == view->position ? 0 : SCALE;
    inputs[ROUND] = SCALE * betting->round / (PD_MAX_ROUNDS - 1);
    inputs[LAST_ACTION] = SCALE * theirs.last;
    inputs[HAND_AGGRESSIVENESS] = theirs.all ? SCALE * theirs.raises / theirs.all : 0;
    if (!team->history_read) read_history(&team->history, inputs);
    team->history_read = true;
}
