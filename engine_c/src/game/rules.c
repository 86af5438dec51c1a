#include "game/rules.h"

#include <string.h>

static int64_t smaller(int64_t a, int64_t b) { return a < b ? a : b; }
static int64_t larger(int64_t a, int64_t b) { return a > b ? a : b; }

static void pass_turn(pd_betting *betting, int from) {
    unsigned at_or_after = betting->owing >> from << from;
    betting->actor = (uint8_t)__builtin_ctz(at_or_after ? at_or_after : betting->owing);
}

static void open_round(pd_betting *betting, int round) {
    betting->round = (uint8_t)round;
    betting->raises = 0;
    betting->round_start = betting->move_count;
    betting->owing = betting->with_chips;
    pass_turn(betting, betting->game.first_player[round]);
}

static void go_to_showdown(pd_betting *betting) {
    betting->round = (uint8_t)(betting->game.rounds - 1);
    betting->finished = true;
}

static void spend(pd_betting *betting, int position, int64_t total) {
    int32_t spent = (int32_t)smaller(total, betting->ceiling[position]);
    betting->pot += spent - betting->spent[position];
    betting->spent[position] = spent;
    betting->bet = (int32_t)larger(betting->bet, spent);
    if (total >= betting->ceiling[position]) betting->with_chips &= (uint16_t) ~(1u << position);
}

/* Whether at most one player has chips, and has matched the others. Only the ACPC gives that player a turn. */
static bool nobody_to_bet_against(const pd_betting *betting) {
    if (pd_several(betting->with_chips)) return false;
    for (unsigned left = betting->with_chips ? betting->live : 0; left; left &= left - 1)
        if (betting->spent[__builtin_ctz(left)] > betting->spent[__builtin_ctz(betting->with_chips)]) return false;
    return true;
}

/* The smallest full bet that opens a round. */
static int32_t opening_bet(const pd_betting *betting, int round) {
    if (betting->game.casino.half_bet_rule) return betting->game.raise_size[round];
    return (int32_t)larger(1, betting->big_blind);
}

static void start_casino_betting(pd_betting *betting) {
    if (betting->game.casino.full_big_blind) betting->bet = betting->big_blind;
    betting->big_blind = betting->game.casino.min_bet;
    betting->least_raise = (int64_t)betting->bet + opening_bet(betting, 0);
    if (nobody_to_bet_against(betting)) go_to_showdown(betting);
    else open_round(betting, 0);
}

void pd_start_betting(pd_betting *betting, const pd_game *game) {
    /* Not the game too: a longer memset becomes a string instruction, which is slow to start. */
    memset(&betting->finished, 0, offsetof(pd_betting, spent) - offsetof(pd_betting, finished));
    memset(betting->spent, 0, sizeof betting->spent);
    memset(betting->ceiling, 0, sizeof betting->ceiling);
    betting->game = *game;
    betting->live = (uint16_t)((1u << game->players) - 1);
    int32_t bet = 0, big_blind = 0;
    unsigned with_chips = 0;
    for (int position = 0; position < game->players; position++) {
        int32_t ceiling = (int32_t)larger(0, game->stack[position] - game->ante[position]);
        int32_t blind = game->blind[position], posted = (int32_t)smaller(blind, ceiling);
        betting->ceiling[position] = ceiling;
        betting->spent[position] = posted;
        betting->pot += posted + pd_ante_paid(betting, position);
        bet = (int32_t)larger(bet, posted);
        big_blind = (int32_t)larger(big_blind, blind);
        with_chips |= (unsigned)(blind < ceiling) << position;
    }
    betting->bet = bet;
    betting->big_blind = big_blind;
    betting->with_chips = (uint16_t)with_chips;
    betting->least_raise = larger(1, 2 * (int64_t)betting->big_blind);
    if (game->casino.enabled) start_casino_betting(betting);
    else if (betting->with_chips) open_round(betting, 0);
    else go_to_showdown(betting);
}

int32_t pd_least_raise(const pd_betting *betting) {
    const pd_game *game = &betting->game;
    bool tracked = game->no_limit || game->casino.half_bet_rule;
    int64_t full = tracked ? betting->least_raise : (int64_t)betting->bet + game->raise_size[betting->round];
    return (int32_t)smaller(full, betting->ceiling[betting->actor]);
}

int32_t pd_most_raise(const pd_betting *betting) {
    return betting->game.no_limit ? betting->ceiling[betting->actor] : pd_least_raise(betting);
}

int32_t pd_pot_raise(const pd_betting *betting, double fraction) {
    double wanted = betting->bet + fraction * (double)(pd_pot(betting) + pd_to_call(betting, betting->actor));
    int32_t least = pd_least_raise(betting), most = pd_most_raise(betting);
    return wanted >= most ? most : wanted > least ? (int32_t)wanted : least;
}

int32_t pd_to_call(const pd_betting *betting, int position) {
    if (betting->finished || !pd_has(betting->live, position)) return 0;
    return (int32_t)smaller(betting->bet, betting->ceiling[position]) - betting->spent[position];
}

pd_action pd_nearest_legal(const pd_betting *betting, pd_action action) {
    if (action.kind == PD_FOLD && pd_can_fold(betting)) return (pd_action){PD_FOLD, 0};
    if (action.kind != PD_RAISE || !pd_can_raise(betting)) return (pd_action){PD_CALL, 0};
    if (!betting->game.no_limit) return (pd_action){PD_RAISE, 0};
    return (pd_action){PD_RAISE, (int32_t)smaller(larger(action.to, pd_least_raise(betting)), pd_most_raise(betting))};
}

unsigned pd_legal_kinds(const pd_betting *betting) {
    if (betting->finished) return 0;
    return (unsigned)pd_can_fold(betting) << PD_FOLD | 1u << PD_CALL | (unsigned)pd_can_raise(betting) << PD_RAISE;
}

bool pd_is_legal(const pd_betting *betting, pd_action action) {
    pd_action legal = pd_nearest_legal(betting, action);
    bool sized = legal.kind == PD_RAISE && betting->game.no_limit;
    return !betting->finished && legal.kind == action.kind && (!sized || legal.to == action.to);
}

static void advance(pd_betting *betting) {
    if (!pd_several(betting->live)) {
        betting->finished = true;
    } else if (betting->owing && !(betting->game.casino.enabled && nobody_to_bet_against(betting))) {
        pass_turn(betting, betting->actor);
    } else if (pd_several(betting->with_chips) && betting->round + 1 < betting->game.rounds) {
        betting->least_raise = (int64_t)betting->bet + opening_bet(betting, betting->round + 1);
        open_round(betting, betting->round + 1);
    } else {
        go_to_showdown(betting);
    }
}

/* The smallest total of the next raise, after a raise to `total`. */
static int64_t next_least_raise(const pd_betting *betting, int64_t total) {
    if (!betting->game.casino.half_bet_rule) return larger(betting->least_raise, 2 * total - betting->bet);
    int64_t size = betting->game.raise_size[betting->round], shortfall = betting->least_raise - total;
    return 2 * shortfall > size ? betting->least_raise : total + size;
}

void pd_apply(pd_betting *betting, pd_action action) {
    int actor = betting->actor;
    uint16_t others = (uint16_t) ~(1u << actor);
    pd_round_summary *summary = &betting->in_round[betting->round];
    summary->acted |= (uint16_t)~others;
    if (action.kind == PD_FOLD) {
        betting->live &= others;
        betting->with_chips &= others;
    } else if (action.kind == PD_CALL) {
        spend(betting, actor, betting->bet);
        summary->checked |= (uint16_t)(!betting->raises << actor);
    } else {
        int64_t total = betting->game.no_limit ? action.to : pd_least_raise(betting);
        betting->least_raise = next_least_raise(betting, total);
        spend(betting, actor, total);
        summary->raises = ++betting->raises;
        summary->raised |= (uint16_t)~others;
        summary->last_raiser = (uint8_t)actor;
        betting->owing = betting->with_chips; /* even a short all-in reopens the betting */
    }
    betting->owing &= others;
    betting->moves[betting->move_count++] =
        (pd_move){(uint8_t)action.kind, (uint8_t)actor, betting->round, betting->spent[actor]};
    advance(betting);
}

bool pd_is_showdown(const pd_betting *betting) { return betting->finished && pd_several(betting->live); }

int32_t pd_uncalled_bet(const pd_betting *betting, int *position) {
    int32_t most = 0, second = 0;
    *position = 0;
    for (int other = 0; other < betting->game.players; other++) {
        int32_t spent = betting->spent[other];
        if (spent > most) second = most, most = spent, *position = other;
        else if (spent > second) second = spent;
    }
    return most - second;
}

int pd_board_size(const pd_game *game, int round) {
    int size = 0;
    for (int earlier = 0; earlier <= round && earlier < game->rounds; earlier++) size += game->board_cards[earlier];
    return size;
}

void pd_copy_betting(pd_betting *to, const pd_betting *from) {
    memcpy(to, from, offsetof(pd_betting, moves) + from->move_count * sizeof(pd_move));
}
