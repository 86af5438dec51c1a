/* The inputs on the betting and the opponents. They are given the public betting only, so they can see no card.
 * Conditions are joined by & and |, because branches on them would often be mispredicted. */
#ifndef PD_STRATEGIES_PARETO_TABLE_INPUTS_H
#define PD_STRATEGIES_PARETO_TABLE_INPUTS_H

#include "strategies/pareto/opponent_stats.h"
#include "strategies/pareto/inputs.h"

enum { NOBODY = 15 }; /* a position that is in no mask */
enum { DEEP_STACK = 24, POT_SCALE = 10, INVESTED_SCALE = 4 }; /* in big blinds */

/* The positions that act before `position` in the rounds after the flop. */
static inline unsigned acting_before(const pd_game *game, int position) {
    unsigned below = (1u << position) - 1, skipped = (1u << game->first_player[1]) - 1;
    return position >= game->first_player[1] ? below & ~skipped : below | ~skipped;
}

static inline int last_raiser_in(const pd_betting *betting, int round) {
    return betting->in_round[round].last_raiser | NOBODY * !betting->in_round[round].raises;
}

static inline void read_price(const pd_betting *betting, float *in) {
    int us = betting->actor;
    int32_t behind = betting->ceiling[us] - betting->spent[us], owed = betting->bet - betting->spent[us];
    int32_t price = owed < behind ? owed : behind, bet = betting->game.raise_size[betting->round];
    float pot = (float)pd_pot(betting), big_blind = (float)betting->big_blind + !betting->big_blind;
    float spent = (float)betting->spent[us], shortfall = 1 - (float)behind / (DEEP_STACK * big_blind);

    in[IN_bets_to_call] = (float)price / ((float)price + (float)bet + !bet);
    in[IN_can_check] = price == 0;
    in[IN_facing_one_bet] = (price > 0) & (price <= bet);
    in[IN_facing_more_bets] = price > bet;
    in[IN_pot_odds] = (float)price / (pot + (float)price + !price);
    in[IN_pot_size] = pot / (pot + POT_SCALE * big_blind);
    in[IN_raises] = pd_squash(betting->raises);
    in[IN_unraised] = betting->raises == 0;
    in[IN_reraised] = betting->raises >= 2;
    in[IN_capped] = !pd_can_raise(betting);
    in[IN_invested] = spent / (spent + INVESTED_SCALE * big_blind);
    in[IN_short_stack] = shortfall > 0 ? shortfall : 0;
}

static inline void read_seats(const pd_betting *betting, unsigned opponents, float *in) {
    const float ninth = 1 / 9.f;
    const pd_round_summary *round = &betting->in_round[betting->round];
    unsigned before = acting_before(&betting->game, betting->actor), owing = opponents & betting->owing;
    int count = count_of(opponents);
    in[IN_opponents] = (float)count * ninth;
    in[IN_heads_up] = count == 1;
    in[IN_multiway] = count >= 3;
    in[IN_yet_to_act] = (float)count_of(owing) * ninth;
    in[IN_closes_action] = !owing;
    in[IN_already_in] = (float)count_of(opponents & betting->with_chips & ~owing) * ninth;
    in[IN_lateness] = (float)count_of(opponents & before) / (float)count;
    in[IN_acts_first] = !(opponents & before);
    in[IN_acts_last] = !(opponents & ~before);
    in[IN_we_raised] = pd_has(round->raised, betting->actor);
    in[IN_raiser_behind] = pd_has(opponents & ~before, last_raiser_in(betting, betting->round));
    in[IN_opponent_all_in] = (opponents & ~betting->with_chips) != 0;
}

/* The rival is the hand's last raiser if that is an opponent who is still in, and else the next opponent to act. */
static inline void read_opponent_stats(const pd_betting *betting, const pd_opponent_stats *stats, int seat,
                                       unsigned opponents, float *in) {
    int last_raiser = NOBODY;
    for (int round = 0; round < PD_MAX_ROUNDS; round++) {
        int raiser = betting->in_round[round].last_raiser;
        last_raiser = betting->in_round[round].raises ? raiser : last_raiser;
    }
    int us = betting->actor, players = betting->game.players, rotation = pd_rotation_of(seat, us, players);
    unsigned after_us = opponents >> us << us;
    int rival = pd_has(opponents, last_raiser) ? last_raiser : __builtin_ctz(after_us ? after_us : opponents);
    const float *rivals = stats->rate[pd_seat_at(rival, rotation, players)];

    /* Summed in order of position, so that the rounding is the same whichever seat is the first row. */
    typedef float rates __attribute__((vector_size(sizeof(float[PD_OPPONENT_STATS]))));
    rates field = {0}, one;
    for (unsigned left = opponents; left; left &= left - 1) {
        memcpy(&one, stats->rate[pd_seat_at(__builtin_ctz(left), rotation, players)], sizeof one);
        field += one;
    }
    field /= (float)count_of(opponents);
    memcpy(&in[IN_rival_looseness], rivals, sizeof(rates));
    memcpy(&in[IN_field_looseness], &field, sizeof(rates));
    in[IN_our_looseness] = stats->rate[seat][VPIP];
    in[IN_our_aggression] = stats->rate[seat][AGGRESSION];
}

static inline void read_preflop_seat(const pd_betting *betting, float *in) {
    const pd_game *game = &betting->game;
    int32_t blind = game->blind[betting->actor];
    in[IN_small_blind] = (blind > 0) & (blind < betting->big_blind);
    in[IN_big_blind] = (blind > 0) & (blind == betting->big_blind);
    in[IN_button] = pd_seat_at(betting->actor, 1, game->players) == game->first_player[1];
    in[IN_first_in] = !(betting->in_round[0].acted & betting->live);
}

static inline void read_history(const pd_betting *betting, unsigned opponents, float *in) {
    const pd_round_summary *round = &betting->in_round[betting->round];
    int us = betting->actor, raiser = last_raiser_in(betting, betting->round);
    int leader = last_raiser_in(betting, betting->round - 1);
    int raises_since_flop = betting->in_round[1].raises + betting->in_round[2].raises + betting->in_round[3].raises;
    unsigned after_raiser = betting->live & ~acting_before(&betting->game, raiser) & ~(1u << raiser);
    in[IN_we_raised_preflop] = last_raiser_in(betting, 0) == us;
    in[IN_we_led] = leader == us;
    in[IN_nobody_led] = leader == NOBODY;
    in[IN_leader_checked] = pd_has(opponents & round->checked, leader);
    in[IN_leader_to_act] = pd_has(opponents & betting->with_chips & ~round->acted, leader);
    in[IN_leader_bets_again] = pd_has(opponents, leader) & (leader == raiser);
    in[IN_preflop_raises] = pd_squash(betting->in_round[0].raises);
    in[IN_earlier_raises] = pd_squash((float)(raises_since_flop - betting->raises));
    in[IN_we_checked] = pd_has(round->checked, us);
    in[IN_check_raised] = pd_has(round->checked, raiser);
    in[IN_late_bet] = (betting->raises == 1) & !after_raiser;
}

static inline void read_combined_inputs(const pd_betting *betting, unsigned opponents, float *in) {
    float field_strength = in[IN_strength], unseen = betting->round == 1 ? 47 : 46;
    for (int more = count_of(opponents) - 1; more > 0; more--) field_strength *= in[IN_strength];
    in[IN_field_strength] = field_strength;
    in[IN_odds_to_draw] = (in[IN_outs] > 0) & (in[IN_outs] * MAX_OUTS >= in[IN_pot_odds] * unseen);
}

/* After the flop, the cards must have been read into `in` already. */
static inline void read_table(const pd_betting *betting, const pd_opponent_stats *stats, int seat, float *restrict in) {
    unsigned opponents = betting->live & ~(1u << betting->actor);
    read_price(betting, in);
    read_seats(betting, opponents, in);
    read_opponent_stats(betting, stats, seat, opponents, in);
    if (betting->round == 0) {
        read_preflop_seat(betting, in);
    } else {
        read_history(betting, opponents, in);
        read_combined_inputs(betting, opponents, in);
    }
}

#endif
