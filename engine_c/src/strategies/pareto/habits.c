#include "strategies/pareto/habits.h"

/* Before any hand is seen, a seat counts as having had five chances at each habit, and taken this many of them. */
static const float FIRST_CHANCES = 5, FIRST_DONE[PD_HABITS] = {1.5f, 0.5f, 2, 2};
/* Each hand, the counts move this share of the way back to those first ones. */
static const float FADING = 0.01f;

void pd_forget_habits(pd_habits *habits, int players) {
    habits->players = players;
    for (int seat = 0; seat < players; seat++) {
        for (int habit = 0; habit < PD_HABITS; habit++) {
            habits->done[seat][habit] = FIRST_DONE[habit];
            habits->chances[seat][habit] = FIRST_CHANCES;
            habits->rate[seat][habit] = FIRST_DONE[habit] / FIRST_CHANCES;
        }
    }
}

typedef struct {
    int done[PD_HABITS], chances[PD_HABITS];
} tally;

static void count_moves(const pd_betting *betting, tally *by_position) {
    const pd_move *move = betting->moves, *end = move + betting->move_count;
    for (; move < end && move->round == 0; move++) {
        tally *own = &by_position[move->position];
        bool raised = move->kind == PD_RAISE;
        bool paid = (move->kind != PD_FOLD) & (move->spent > betting->game.blind[move->position]);
        own->done[LOOSENESS] |= paid;
        own->done[PREFLOP_RAISING] |= raised;
        own->done[AGGRESSION] += raised;
        own->chances[AGGRESSION] += paid | raised;
    }
    for (unsigned rounds_with_a_bet = 0; move < end; move++) {
        tally *own = &by_position[move->position];
        bool raised = move->kind == PD_RAISE, facing = pd_has(rounds_with_a_bet, move->round);
        own->done[AGGRESSION] += raised;
        own->chances[AGGRESSION] += raised | (facing & (move->kind == PD_CALL));
        own->done[FOLDING] += move->kind == PD_FOLD;
        own->chances[FOLDING] += facing;
        rounds_with_a_bet |= (unsigned)raised << move->round;
    }
}

void pd_note_habits(pd_habits *habits, const pd_betting *finished, int rotation, unsigned seats) {
    int players = finished->game.players;
    tally by_position[PD_MAX_PLAYERS];
    for (int position = 0; position < PD_MAX_PLAYERS; position++)
        by_position[position] = (tally){.chances = {[LOOSENESS] = 1, [PREFLOP_RAISING] = 1}};
    count_moves(finished, by_position);
    for (int position = 0; position < players; position++) {
        int seat = pd_seat_at(position, rotation, players);
        if (!pd_has(seats, seat)) continue;
        float *done = habits->done[seat], *chances = habits->chances[seat];
        for (int habit = 0; habit < PD_HABITS; habit++) {
            done[habit] += FADING * (FIRST_DONE[habit] - done[habit]) + (float)by_position[position].done[habit];
            chances[habit] += FADING * (FIRST_CHANCES - chances[habit]) + (float)by_position[position].chances[habit];
            habits->rate[seat][habit] = done[habit] / chances[habit];
        }
    }
}
