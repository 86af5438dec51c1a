#include "strategies/pareto/opponent_stats.h"

/* The prior: five opportunities for each statistic, of which this many were taken. */
static const float PRIOR_OPPORTUNITIES = 5, PRIOR_TAKEN[PD_OPPONENT_STATS] = {1.5f, 0.5f, 2, 2};
/* After each hand, the counts move this fraction of the way back to the prior. */
static const float DECAY = 0.01f;

void pd_reset_opponent_stats(pd_opponent_stats *stats, int players) {
    stats->players = players;
    for (int seat = 0; seat < players; seat++) {
        for (int stat = 0; stat < PD_OPPONENT_STATS; stat++) {
            stats->taken[seat][stat] = PRIOR_TAKEN[stat];
            stats->opportunities[seat][stat] = PRIOR_OPPORTUNITIES;
            stats->rate[seat][stat] = PRIOR_TAKEN[stat] / PRIOR_OPPORTUNITIES;
        }
    }
}

typedef struct {
    int taken[PD_OPPONENT_STATS], opportunities[PD_OPPONENT_STATS];
} tally;

static void count_moves(const pd_betting *betting, tally *by_position) {
    const pd_move *move = betting->moves, *end = move + betting->move_count;
    for (; move < end && move->round == 0; move++) {
        tally *own = &by_position[move->position];
        bool raised = move->kind == PD_RAISE;
        bool paid = (move->kind != PD_FOLD) & (move->spent > betting->game.blind[move->position]);
        own->taken[VPIP] |= paid;
        own->taken[PFR] |= raised;
        own->taken[AGGRESSION] += raised;
        own->opportunities[AGGRESSION] += paid | raised;
    }
    for (unsigned rounds_with_a_bet = 0; move < end; move++) {
        tally *own = &by_position[move->position];
        bool raised = move->kind == PD_RAISE, facing = pd_has(rounds_with_a_bet, move->round);
        own->taken[AGGRESSION] += raised;
        own->opportunities[AGGRESSION] += raised | (facing & (move->kind == PD_CALL));
        own->taken[FOLD_TO_BET] += move->kind == PD_FOLD;
        own->opportunities[FOLD_TO_BET] += facing;
        rounds_with_a_bet |= (unsigned)raised << move->round;
    }
}

void pd_update_opponent_stats(pd_opponent_stats *stats, const pd_betting *finished, int rotation, unsigned seats) {
    int players = finished->game.players;
    tally by_position[PD_MAX_PLAYERS];
    for (int position = 0; position < PD_MAX_PLAYERS; position++)
        by_position[position] = (tally){.opportunities = {[VPIP] = 1, [PFR] = 1}};
    count_moves(finished, by_position);
    for (int position = 0; position < players; position++) {
        int seat = pd_seat_at(position, rotation, players);
        if (!pd_has(seats, seat)) continue;
        float *taken = stats->taken[seat], *opportunities = stats->opportunities[seat];
        for (int stat = 0; stat < PD_OPPONENT_STATS; stat++) {
            taken[stat] += DECAY * (PRIOR_TAKEN[stat] - taken[stat]) + (float)by_position[position].taken[stat];
            opportunities[stat] +=
                DECAY * (PRIOR_OPPORTUNITIES - opportunities[stat]) + (float)by_position[position].opportunities[stat];
            stats->rate[seat][stat] = taken[stat] / opportunities[stat];
        }
    }
}
