/* Carries stacks from hand to hand round the table loop, and keeps account of who won from whom. */
#include "strategies/pareto/habits.h"
#include "game/payoffs.h"
#include "random.h"

typedef struct {
    pd_game game; /* with this hand's stacks */
    pd_seat seats[PD_MAX_PLAYERS];
    pd_pareto_player players[PD_MAX_PLAYERS]; /* used by the seats that networks hold */
    double chips[PD_MAX_PLAYERS];             /* a split pot may leave a fraction, which is kept but cannot be bet */
    pd_habits habits, understudies_habits;
    unsigned understudied; /* one bit a seat */
    pd_deal deal;
    uint32_t hand;
    int rotation;
} cash_table;

/* The networks share the table's habits, which are noted once for them all. */
static pd_policy seat_networks(pd_pareto_player *player, cash_table *table, int seat, const pd_networks *networks,
                               const pd_networks *understudy) {
    *player = (pd_pareto_player){
        .mind.networks = networks, .understudy.networks = understudy, .habits = &table->habits, .seat = seat};
    pd_policy policy = pd_pareto(player, pd_best_simd());
    policy.observe = NULL;
    return policy;
}

static void sit_down(cash_table *table, const pd_card_room *room, const int32_t *seating, uint64_t seed) {
    memset(table, 0, sizeof *table);
    table->game = room->game;
    pd_forget_habits(&table->habits, room->game.players);
    pd_forget_habits(&table->understudies_habits, room->game.players);
    for (int seat = 0; seat < room->game.players; seat++) {
        const pd_entrant *entrant = &room->entrants[seating[seat]];
        table->seats[seat] = (pd_seat){entrant->policy, pd_random_stream(seed, (uint64_t)seat).state};
        table->understudied |= (unsigned)(entrant->understudy != NULL) << seat;
        if (entrant->networks)
            table->seats[seat].policy =
                seat_networks(&table->players[seat], table, seat, entrant->networks, entrant->understudy);
    }
}

static void bring_stacks(cash_table *table, int32_t buy_in) {
    for (int position = 0; position < table->game.players; position++) {
        double *chips = &table->chips[pd_seat_at(position, table->rotation, table->game.players)];
        if (*chips < 1) *chips += buy_in;
        table->game.stack[position] = *chips < INT32_MAX ? (int32_t)*chips : INT32_MAX;
    }
}

/* What each seat won in a hand. Each loss is shared among the winners in proportion to what they won. */
typedef struct {
    double gain[PD_MAX_PLAYERS], share_of_losses[PD_MAX_PLAYERS];
    unsigned winners;
} outcome;

static bool play(const cash_table *table, pd_betting *betting, outcome *result) {
    int players = table->game.players;
    double values[PD_MAX_PLAYERS], total = 0;
    if (!pd_play_hand(&table->game, &table->deal, table->hand, table->seats, table->rotation, betting)) return false;
    pd_payoffs(betting, &table->deal, values);
    result->winners = 0;
    for (int position = 0; position < players; position++) {
        int seat = pd_seat_at(position, table->rotation, players);
        double value = values[position], size = __builtin_fabs(value);
        result->gain[seat] = value;
        result->share_of_losses[seat] = (size - value) / 2;
        result->winners |= (unsigned)(value > 0) << seat;
        total += (size - value) / 2;
    }
    double per_chip = total > 0 ? 1 / total : 0;
    for (int seat = 0; seat < players; seat++) result->share_of_losses[seat] *= per_chip;
    return true;
}

/* Adds `sign` times what `seat` won from each other seat to `row`. */
static void add_row(const outcome *result, int seat, int players, double sign, double *row) {
    if (pd_has(result->winners, seat)) {
        for (int other = 0; other < players; other++)
            row[other] += sign * result->gain[seat] * result->share_of_losses[other];
        return;
    }
    for (unsigned left = result->winners; left; left &= left - 1)
        row[__builtin_ctz(left)] -= sign * result->gain[__builtin_ctz(left)] * result->share_of_losses[seat];
}

/* An understudy brings its own reputation. With its principal's, any bluffer would seem to do well. */
static void swap_reputations(cash_table *table, int seat) {
    float principals[PD_HABITS];
    float *known = table->habits.rate[seat], *understudys = table->understudies_habits.rate[seat];
    memcpy(principals, known, sizeof principals);
    memcpy(known, understudys, sizeof principals);
    memcpy(understudys, principals, sizeof principals);
}

static bool replay_with_understudy(cash_table *table, int seat, const outcome *original, double *row) {
    pd_pareto_player understudy;
    pd_betting betting;
    outcome replayed;
    pd_policy principal = table->seats[seat].policy;
    table->seats[seat].policy = seat_networks(&understudy, table, seat, table->players[seat].understudy.networks, NULL);
    swap_reputations(table, seat);
    if (!play(table, &betting, &replayed)) return false;
    swap_reputations(table, seat);
    table->seats[seat].policy = principal;
    pd_note_habits(&table->understudies_habits, &betting, table->rotation, 1u << seat);
    add_row(&replayed, seat, table->game.players, 1, row);
    add_row(original, seat, table->game.players, -1, row);
    return true;
}

static bool try_understudies(cash_table *table, const pd_betting *betting, const outcome *original, double *gained) {
    int players = table->game.players;
    unsigned disagreed = 0;
    for (int seat = 0; seat < players; seat++) disagreed |= (unsigned)table->players[seat].disagreed << seat;
    for (unsigned left = disagreed; left; left &= left - 1) {
        int seat = __builtin_ctz(left);
        if (!replay_with_understudy(table, seat, original, gained + seat * players)) return false;
    }
    pd_note_habits(&table->understudies_habits, betting, table->rotation, table->understudied & ~disagreed);
    for (int seat = 0; seat < players; seat++) table->players[seat].disagreed = false;
    return true;
}

static bool play_table(const pd_card_room *room, const int32_t *seating, uint64_t seed, double *won, double *gained) {
    int players = room->game.players;
    cash_table table;
    pd_shuffler shuffler;
    double taken[PD_MAX_PLAYERS][PD_MAX_PLAYERS] = {{0}}; /* by winners, from losers */
    sit_down(&table, room, seating, seed);
    pd_seed_shuffler(&shuffler, (uint32_t)seed);
    for (; table.hand < room->hands; table.hand++, table.rotation = pd_seat_at(table.rotation, 1, players)) {
        pd_betting betting;
        outcome result;
        bring_stacks(&table, room->game.stack[0]);
        pd_deal_hand(&shuffler, &table.game, &table.deal);
        if (!play(&table, &betting, &result)) return false;
        if (table.understudied && !try_understudies(&table, &betting, &result, gained)) return false;
        pd_note_habits(&table.habits, &betting, table.rotation, EVERY_SEAT);
        for (int seat = 0; seat < players; seat++) table.chips[seat] += result.gain[seat];
        for (unsigned left = result.winners; left; left &= left - 1)
            add_row(&result, __builtin_ctz(left), players, 1, taken[__builtin_ctz(left)]);
    }
    for (int seat = 0; seat < players; seat++)
        for (int other = 0; other < players; other++)
            won[seat * players + other] += taken[seat][other] - taken[other][seat];
    return true;
}

bool pd_play_cash_tables(const pd_card_room *room, size_t tables, const int32_t *seatings, const uint64_t *seeds,
                         double *won, double *gained) {
    size_t players = room->game.players, matrix = players * players;
    for (size_t i = 0; i < tables; i++)
        if (!play_table(room, seatings + i * players, seeds[i], won + i * matrix, gained + i * matrix)) return false;
    return true;
}
