/* Plays cash games in which stacks carry over between hands, and records who won from whom. */
#include "strategies/pareto/cash_tables.h"

#include "game/payoffs.h"
#include "random.h"
#include "strategies/pareto/opponent_stats.h"

typedef struct {
    pd_game game; /* with this hand's stacks */
    pd_seat seats[PD_MAX_PLAYERS];
    pd_pareto_player players[PD_MAX_PLAYERS]; /* used by the seats that networks hold */
    double chips[PD_MAX_PLAYERS];             /* a split pot may leave a fraction, which is kept but cannot be bet */
    pd_opponent_stats stats, challenger_stats;
    unsigned challenged;            /* one bit a seat */
    pd_decision_recorder *recorder; /* NULL unless its networks sit here, in `recorded_seat` */
    int recorded_seat;
    pd_deal deal;
    uint32_t hand;
    int rotation;
} cash_table;

/* All the networks at a table share one set of statistics, which the table updates, so they need not observe. */
static pd_policy seat_networks(pd_pareto_player *player, cash_table *table, int seat, const pd_networks *networks,
                               const pd_networks *challenger) {
    *player = (pd_pareto_player){
        .incumbent.networks = networks, .challenger.networks = challenger, .stats = &table->stats, .seat = seat};
    pd_policy policy = pd_pareto(player, pd_best_simd());
    policy.observe = NULL;
    return policy;
}

static void seat_players(cash_table *table, const pd_cash_game *cash_game, const int32_t *seating, uint64_t seed) {
    memset(table, 0, sizeof *table);
    table->game = cash_game->game;
    pd_reset_opponent_stats(&table->stats, cash_game->game.players);
    pd_reset_opponent_stats(&table->challenger_stats, cash_game->game.players);
    for (int seat = 0; seat < cash_game->game.players; seat++) {
        const pd_entrant *entrant = &cash_game->entrants[seating[seat]];
        table->seats[seat] = (pd_seat){entrant->policy, pd_random_stream(seed, (uint64_t)seat).state};
        table->challenged |= (unsigned)(entrant->challenger != NULL) << seat;
        if (cash_game->recorder && cash_game->recorder->networks == entrant->networks)
            table->recorder = cash_game->recorder, table->recorded_seat = seat;
        if (entrant->networks)
            table->seats[seat].policy =
                seat_networks(&table->players[seat], table, seat, entrant->networks, entrant->challenger);
    }
}

static void set_stacks(cash_table *table, int32_t buy_in) {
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

static bool play_and_record(cash_table *table, pd_betting *betting) {
    if (!table->recorder) return pd_play_hand(&table->game, &table->deal, table->hand, table->seats, table->rotation, betting);
    int seat = table->recorded_seat;
    pd_recorded_hand hand = {&table->game, &table->deal, table->hand, table->seats, table->rotation, seat, &table->players[seat]};
    return pd_record_hand(table->recorder, &hand, betting);
}

static bool play(cash_table *table, pd_betting *betting, outcome *result) {
    int players = table->game.players;
    double values[PD_MAX_PLAYERS], total = 0;
    if (!play_and_record(table, betting)) return false;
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

/* A challenger plays with its own statistics. With the incumbent's table image, any bluffer would seem to do well. */
static void swap_stats(cash_table *table, int seat) {
    float saved[PD_OPPONENT_STATS];
    float *incumbents = table->stats.rate[seat], *challengers = table->challenger_stats.rate[seat];
    memcpy(saved, incumbents, sizeof saved);
    memcpy(incumbents, challengers, sizeof saved);
    memcpy(challengers, saved, sizeof saved);
}

static bool replay_with_challenger(cash_table *table, int seat, const outcome *original, double *row) {
    pd_pareto_player challenger;
    pd_betting betting;
    outcome replayed;
    pd_policy incumbent = table->seats[seat].policy;
    table->seats[seat].policy = seat_networks(&challenger, table, seat, table->players[seat].challenger.networks, NULL);
    swap_stats(table, seat);
    if (!play(table, &betting, &replayed)) return false;
    swap_stats(table, seat);
    table->seats[seat].policy = incumbent;
    pd_update_opponent_stats(&table->challenger_stats, &betting, table->rotation, 1u << seat);
    add_row(&replayed, seat, table->game.players, 1, row);
    add_row(original, seat, table->game.players, -1, row);
    return true;
}

static bool try_challengers(cash_table *table, const pd_betting *betting, const outcome *original,
                            double *challenger_gain) {
    int players = table->game.players;
    unsigned disagreed = 0;
    for (int seat = 0; seat < players; seat++) disagreed |= (unsigned)table->players[seat].disagreed << seat;
    for (unsigned left = disagreed; left; left &= left - 1) {
        int seat = __builtin_ctz(left);
        if (!replay_with_challenger(table, seat, original, challenger_gain + seat * players)) return false;
    }
    pd_update_opponent_stats(&table->challenger_stats, betting, table->rotation, table->challenged & ~disagreed);
    for (int seat = 0; seat < players; seat++) table->players[seat].disagreed = false;
    return true;
}

static bool play_table(const pd_cash_game *cash_game, const int32_t *seating, uint64_t seed, double *won,
                       double *challenger_gain) {
    int players = cash_game->game.players;
    cash_table table;
    pd_shuffler shuffler;
    double transfers[PD_MAX_PLAYERS][PD_MAX_PLAYERS] = {{0}}; /* [winner][loser] */
    seat_players(&table, cash_game, seating, seed);
    pd_seed_shuffler(&shuffler, (uint32_t)seed);
    for (; table.hand < cash_game->hands; table.hand++, table.rotation = pd_seat_at(table.rotation, 1, players)) {
        pd_betting betting;
        outcome result;
        set_stacks(&table, cash_game->game.stack[0]);
        pd_deal_hand(&shuffler, &table.game, &table.deal);
        if (!play(&table, &betting, &result)) return false;
        if (table.challenged && !try_challengers(&table, &betting, &result, challenger_gain)) return false;
        pd_update_opponent_stats(&table.stats, &betting, table.rotation, EVERY_SEAT);
        for (int seat = 0; seat < players; seat++) table.chips[seat] += result.gain[seat];
        for (unsigned left = result.winners; left; left &= left - 1)
            add_row(&result, __builtin_ctz(left), players, 1, transfers[__builtin_ctz(left)]);
    }
    for (int seat = 0; seat < players; seat++)
        for (int other = 0; other < players; other++)
            won[seat * players + other] += transfers[seat][other] - transfers[other][seat];
    return true;
}

bool pd_play_cash_tables(const pd_cash_game *cash_game, size_t tables, const int32_t *seatings, const uint64_t *seeds,
                         double *won, double *challenger_gain) {
    size_t players = cash_game->game.players, matrix = players * players;
    for (size_t i = 0; i < tables; i++)
        if (!play_table(cash_game, seatings + i * players, seeds[i], won + i * matrix, challenger_gain + i * matrix))
            return false;
    return true;
}
