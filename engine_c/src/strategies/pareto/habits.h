/* The opponent model: running rates of what each seat does, from the betting of finished hands. */
#ifndef PD_STRATEGIES_PARETO_HABITS_H
#define PD_STRATEGIES_PARETO_HABITS_H

#include "strategies/pareto/pareto.h"

enum { LOOSENESS, PREFLOP_RAISING, AGGRESSION, FOLDING };
enum { EVERY_SEAT = (1 << PD_MAX_PLAYERS) - 1 };

/* Takes every seat for an ordinary player. */
void pd_forget_habits(pd_habits *habits, int players);
/* Updates the rows of `seats`, one bit each. Position p was held by seat (p + rotation) mod players. */
void pd_note_habits(pd_habits *habits, const pd_betting *finished, int rotation, unsigned seats);

static inline int pd_seat_at(int position, int rotation, int players) {
    return position + rotation - (position + rotation >= players ? players : 0);
}

/* The rotation that puts `seat` in `position`. */
static inline int pd_rotation_of(int seat, int position, int players) {
    return seat - position + (seat < position ? players : 0);
}

#endif
