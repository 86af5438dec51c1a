#include "rl/tables.h"

#include "game/payoffs.h"

static int seat_at(const pd_rl_table *table, int position) {
    int players = table->betting.game.players, seat = position + (int)(table->hand % (uint32_t)players);
    return seat >= players ? seat - players : seat;
}

static int position_of(const pd_rl_table *table, int seat) {
    int players = table->betting.game.players, position = seat - (int)(table->hand % (uint32_t)players);
    return position < 0 ? position + players : position;
}

static bool show_opponents(const pd_rl_table *table, const pd_seat *opponents) {
    for (int seat = 1; seat < table->betting.game.players; seat++) {
        const pd_policy *policy = &opponents[seat - 1].policy;
        if (!policy->observe || (policy->endings_suffice && !table->betting.finished)) continue;
        pd_view view;
        pd_look(&view, &table->betting, &table->deal, table->hand, position_of(table, seat));
        if (!policy->observe(policy->self, &view)) return false;
    }
    return true;
}

/* Plays until the learner's turn or the end of the hand, and shows the opponents each state on the way. */
static bool play_opponents(pd_rl_table *table, const pd_seat *opponents) {
    pd_betting *betting = &table->betting;
    while (show_opponents(table, opponents)) {
        int seat = seat_at(table, betting->actor);
        if (betting->finished || seat == 0) return true;
        pd_view view;
        pd_action action;
        pd_look(&view, betting, &table->deal, table->hand, betting->actor);
        if (!pd_act(&opponents[seat - 1].policy, &view, opponents[seat - 1].key, &action)) return false;
        pd_apply(betting, action);
    }
    return false;
}

static bool await_learner(const pd_rl_tables *all, size_t index) {
    pd_rl_table *table = &all->tables[index];
    size_t opponent_count = all->encoder->game.players - 1u;
    table->legal = 0;
    if (all->opponents && !play_opponents(table, all->opponents + index * opponent_count)) return false;
    table->seat = all->opponents ? 0 : (uint8_t)seat_at(table, table->betting.actor);
    table->position = all->opponents ? (uint8_t)position_of(table, 0) : table->betting.actor;
    pd_action actions[PD_MAX_SLOTS];
    table->legal = pd_action_slots(&all->encoder->bets, &table->betting, actions);
    return true;
}

bool pd_rl_deal(pd_rl_tables *all, size_t index) {
    pd_rl_table *table = &all->tables[index];
    table->hand = all->next_hand++;
    pd_deal_hand(&all->shuffler, &all->encoder->game, &table->deal);
    pd_start_betting(&table->betting, &all->encoder->game);
    if (!await_learner(all, index)) return false;
    table->legal |= 1u << PD_CALL;
    return true;
}

static void settle(pd_rl_table *table, double *rewards) {
    double chips[PD_MAX_PLAYERS], big_blind = table->betting.big_blind ? table->betting.big_blind : 1;
    pd_payoffs(&table->betting, &table->deal, chips);
    for (int position = 0; position < table->betting.game.players; position++)
        rewards[seat_at(table, position)] = chips[position] / big_blind;
    table->legal = 0;
}

bool pd_rl_play(pd_rl_tables *all, size_t index, int action, double *rewards) {
    pd_rl_table *table = &all->tables[index];
    pd_betting *betting = &table->betting;
    if (!betting->finished) {
        const pd_bet_size *sizes = all->encoder->bets.sizes;
        pd_apply(betting, action < PD_RAISE ? (pd_action){action, 0} : pd_sized_raise(betting, sizes[action - PD_RAISE]));
        if (!await_learner(all, index)) return false;
    }
    if (betting->finished) settle(table, rewards);
    return true;
}

static void observe(const pd_encoder *encoder, const pd_rl_table *table, int position, float *observation, bool *mask) {
    pd_encode(encoder, &table->betting, position, table->deal.hole[position], table->deal.board, observation);
    uint64_t legal = position == table->position ? table->legal : 0;
    for (int action = 0; action < encoder->action_count; action++) mask[action] = legal >> action & 1;
}

void pd_rl_observe(const pd_rl_tables *all, size_t index, int seat, float *observation, bool *mask) {
    const pd_rl_table *table = &all->tables[index];
    observe(all->encoder, table, position_of(table, seat), observation, mask);
}

size_t pd_rl_find_illegal(const pd_rl_tables *all, const int64_t *actions) {
    size_t index = 0;
    while (index < all->count && (uint64_t)actions[index] < PD_MAX_SLOTS && all->tables[index].legal >> actions[index] & 1)
        index++;
    return index;
}

bool pd_rl_step(pd_rl_tables *all, const int64_t *actions, const pd_timestep *out) {
    const pd_encoder *encoder = all->encoder;
    size_t players = encoder->game.players;
    for (size_t index = 0; index < all->count; index++) {
        const pd_rl_table *table = &all->tables[index];
        double *rewards = out->rewards + index * players;
        for (size_t seat = 0; seat < players; seat++) rewards[seat] = 0;
        if (actions && !pd_rl_play(all, index, (int)actions[index], rewards)) return false;
        out->dones[index] = actions && !table->legal;
        if ((!actions || !table->legal) && !pd_rl_deal(all, index)) return false;
        out->seats[index] = table->seat;
        out->hands[index] = table->hand;
        observe(encoder, table, table->position, out->observations + index * (size_t)encoder->size,
                out->masks + index * (size_t)encoder->action_count);
    }
    return true;
}
