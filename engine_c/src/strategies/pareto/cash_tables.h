/* The cash tables at which networks train. Stacks carry over between hands. */
#ifndef PD_STRATEGIES_PARETO_CASH_TABLES_H
#define PD_STRATEGIES_PARETO_CASH_TABLES_H

#include "strategies/pareto/guided.h"

/* python: begin */
/* A player that can be seated: `networks`, with an optional `challenger`, or any other `policy` if that is NULL. */
typedef struct {
    const pd_networks *networks, *challenger;
    pd_policy policy;
} pd_entrant;

/* A cash game for table stakes. The game's first stack is the buy-in, which a player who goes broke pays again. */
typedef struct {
    pd_game game;
    uint32_t hands; /* at each table */
    const pd_entrant *entrants;
    pd_decision_recorder *recorder; /* optional: it records at each table at which its networks sit */
} pd_cash_game;

/* Plays `tables` tables. Each has a row of `seatings`, which indexes the entrants, and a seed for its cards and its
 * players' random choices. `won` and `challenger_gain` have shape (tables, seats, seats), and are added to:
 * won[t][a][b] is the chips that seat a won from seat b.
 *
 * When a challenger would have played a hand differently, the hand is replayed with the challenger in that seat, and
 * the change in the seat's row is added to `challenger_gain`. Returns false if a policy abandons a hand. */
bool pd_play_cash_tables(const pd_cash_game *cash_game, size_t tables, const int32_t *seatings, const uint64_t *seeds,
                         double *won, double *challenger_gain);
/* python: end */

#endif
