/* The inputs on the betting and the opponents. They are given the public betting only, so they can see no card.
 * Conditions are joined by & and |, because branches on them would often be mispredicted. */
#include "pareto/habits.h"
#include "pareto/inputs.h"

enum { NOBODY = 15 }; /* a position that is in no mask */

static inline int count_of(unsigned positions) {
#define TWO_BITS(n) n, n + 1, n + 1, n + 2
#define FOUR_BITS(n) TWO_BITS(n), TWO_BITS(n + 1), TWO_BITS(n + 1), TWO_BITS(n + 2)
#define SIX_BITS(n) FOUR_BITS(n), FOUR_BITS(n + 1), FOUR_BITS(n + 1), FOUR_BITS(n + 2)
#define EIGHT_BITS(n) SIX_BITS(n), SIX_BITS(n + 1), SIX_BITS(n + 1), SIX_BITS(n + 2)
    static const uint8_t COUNTS[1 << PD_MAX_PLAYERS] = {EIGHT_BITS(0), EIGHT_BITS(1), EIGHT_BITS(1), EIGHT_BITS(2)};
    return COUNTS[positions];
}

/* The positions that act before `position` in the rounds after the flop. */
static inline unsigned acting_before(const pd_game *game, int position) {
    unsigned below = (1u << position) - 1, skipped = (1u << game->first_player[1]) - 1;
    return position >= game->first_player[1] ? below & ~skipped : below | ~skipped;
}

typedef struct {
    unsigned acted, raised, checked;
    int last_raiser;
} this_round;

static inline this_round scan_this_round(const pd_betting *betting) {
    this_round round = {.last_raiser = NOBODY};
    for (int i = betting->round_start; i < betting->move_count; i++) {
        pd_move move = betting->moves[i];
        unsigned raised = move.kind == PD_RAISE;
        round.acted |= 1u << move.position;
        round.raised |= raised << move.position;
        round.checked |= (unsigned)!round.raised << move.position;
        round.last_raiser = raised ? move.position : round.last_raiser;
    }
    return round;
}

typedef struct {
    int preflop_raises, later_raises;
    int preflop_raiser, leader; /* the last to raise before the flop, and in the round before this one */
    int last_raiser;
} earlier_rounds;

static inline earlier_rounds scan_earlier_rounds(const pd_betting *betting) {
    earlier_rounds earlier = {0, 0, NOBODY, NOBODY, NOBODY};
    /* Raises are few, so they are picked out with no branch, and then looked at. */
    uint8_t raises[PD_MAX_MOVES];
    int count = 0;
    for (int i = 0; i < betting->round_start; i++) {
        raises[count] = (uint8_t)i;
        count += betting->moves[i].kind == PD_RAISE;
    }
    for (int i = 0; i < count; i++) {
        pd_move move = betting->moves[raises[i]];
        earlier.preflop_raises += move.round == 0;
        earlier.preflop_raiser = move.round == 0 ? move.position : earlier.preflop_raiser;
        earlier.leader = move.round + 1 == betting->round ? move.position : NOBODY;
        earlier.last_raiser = move.position;
    }
    earlier.later_raises = count - earlier.preflop_raises;
    return earlier;
}

static inline void read_price(const pd_betting *betting, float *in) {
    int us = betting->actor;
    int32_t behind = betting->ceiling[us] - betting->spent[us], owed = betting->bet - betting->spent[us];
    int32_t price = owed < behind ? owed : behind, bet = betting->game.raise_size[betting->round];
    float pot = (float)pd_pot(betting), big_blind = (float)betting->big_blind + !betting->big_blind;
    float spent = (float)betting->spent[us], shortfall = 1 - (float)behind / (24 * big_blind);

    in[IN_bets_to_call] = (float)price / ((float)price + (float)bet + !bet);
    in[IN_can_check] = price == 0;
    in[IN_facing_one_bet] = (price > 0) & (price <= bet);
    in[IN_facing_more_bets] = price > bet;
    in[IN_pot_odds] = (float)price / (pot + (float)price + !price);
    in[IN_pot_size] = pot / (pot + 10 * big_blind);
    in[IN_raises] = pd_squash(betting->raises);
    in[IN_unraised] = betting->raises == 0;
    in[IN_reraised] = betting->raises >= 2;
    in[IN_capped] = !pd_can_raise(betting);
    in[IN_invested] = spent / (spent + 4 * big_blind);
    in[IN_short_stack] = shortfall > 0 ? shortfall : 0;
}

static inline void read_seats(const pd_betting *betting, this_round round, unsigned opponents, float *in) {
    const float ninth = 1 / 9.f;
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
    in[IN_we_raised] = pd_has(round.raised, betting->actor);
    in[IN_raiser_behind] = pd_has(opponents & ~before, round.last_raiser);
    in[IN_opponent_all_in] = (opponents & ~betting->with_chips) != 0;
}

/* The rival is the hand's last raiser if that is an opponent who is still in, and else the next opponent to act. */
static inline void read_habits(const pd_betting *betting, const pd_habits *habits, int seat, int last_raiser,
                               unsigned opponents, float *in) {
    int us = betting->actor, players = betting->game.players, rotation = pd_rotation_of(seat, us, players);
    unsigned after_us = opponents >> us << us;
    int rival = pd_has(opponents, last_raiser) ? last_raiser : __builtin_ctz(after_us ? after_us : opponents);
    const float *rivals = habits->rate[pd_seat_at(rival, rotation, players)];

    /* Summed in order of position, so that the rounding is the same whichever seat is the first row. */
    typedef float rates __attribute__((vector_size(sizeof(float[PD_HABITS]))));
    rates field = {0}, one;
    for (unsigned left = opponents; left; left &= left - 1) {
        memcpy(&one, habits->rate[pd_seat_at(__builtin_ctz(left), rotation, players)], sizeof one);
        field += one;
    }
    field /= (float)count_of(opponents);
    memcpy(&in[IN_rival_looseness], rivals, sizeof(rates));
    memcpy(&in[IN_field_looseness], &field, sizeof(rates));
    in[IN_our_looseness] = habits->rate[seat][LOOSENESS];
    in[IN_our_aggression] = habits->rate[seat][AGGRESSION];
}

static inline void read_preflop_seat(const pd_betting *betting, this_round round, float *in) {
    const pd_game *game = &betting->game;
    int32_t blind = game->blind[betting->actor];
    in[IN_small_blind] = (blind > 0) & (blind < betting->big_blind);
    in[IN_big_blind] = (blind > 0) & (blind == betting->big_blind);
    in[IN_button] = pd_seat_at(betting->actor, 1, game->players) == game->first_player[1];
    in[IN_first_in] = !(round.acted & betting->live);
}

static inline void read_history(const pd_betting *betting, this_round round, earlier_rounds earlier, unsigned opponents,
                                float *in) {
    int us = betting->actor, leader = earlier.leader;
    unsigned after_raiser = betting->live & ~acting_before(&betting->game, round.last_raiser) & ~(1u << round.last_raiser);
    in[IN_we_raised_preflop] = earlier.preflop_raiser == us;
    in[IN_we_led] = leader == us;
    in[IN_nobody_led] = leader == NOBODY;
    in[IN_leader_checked] = pd_has(opponents & round.checked, leader);
    in[IN_leader_to_act] = pd_has(opponents & betting->with_chips & ~round.acted, leader);
    in[IN_leader_bets_again] = pd_has(opponents, leader) & (leader == round.last_raiser);
    in[IN_preflop_raises] = pd_squash((float)earlier.preflop_raises);
    in[IN_earlier_raises] = pd_squash((float)earlier.later_raises);
    in[IN_we_checked] = pd_has(round.checked, us);
    in[IN_check_raised] = pd_has(round.checked, round.last_raiser);
    in[IN_late_bet] = (betting->raises == 1) & !after_raiser;
}

static inline void weigh_cards(const pd_betting *betting, unsigned opponents, float *in) {
    float field_strength = in[IN_strength], unseen = betting->round == 1 ? 47 : 46;
    for (int more = count_of(opponents) - 1; more > 0; more--) field_strength *= in[IN_strength];
    in[IN_field_strength] = field_strength;
    in[IN_odds_to_draw] = (in[IN_outs] > 0) & (in[IN_outs] * MOST_OUTS >= in[IN_pot_odds] * unseen);
}

void pd_read_table(const pd_betting *betting, const pd_habits *habits, int seat, float *restrict in) {
    unsigned opponents = betting->live & ~(1u << betting->actor);
    this_round round = scan_this_round(betting);
    int last_raiser = round.last_raiser;
    read_price(betting, in);
    read_seats(betting, round, opponents, in);
    if (betting->round == 0) {
        read_preflop_seat(betting, round, in);
    } else {
        earlier_rounds earlier = scan_earlier_rounds(betting);
        read_history(betting, round, earlier, opponents, in);
        weigh_cards(betting, opponents, in);
        if (last_raiser == NOBODY) last_raiser = earlier.last_raiser;
    }
    read_habits(betting, habits, seat, last_raiser, opponents, in);
}
