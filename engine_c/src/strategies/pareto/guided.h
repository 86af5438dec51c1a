/* Guided mutation, designed here: a child is the result of a local search on its parent's recorded decisions.
 *
 * The parent plays at the cash tables. At each of its decisions the hand is played out again with each other action, on
 * the same cards, which gives a sample Q(i, a) of each action's value. The search then mutates one connection at a time,
 * and keeps a mutation if it raises
 *
 *     sum over decisions i and actions a of p(i, a) Q(i, a)  -  penalty * sum over connections of |applied weight|
 *
 * p(i, .) is a smooth stand-in for taking the largest output. It lets a mutation count before it changes any action, so
 * the search does not stop at always folding. The penalty removes connections that only fit the noise of the sample.
 * Each connection has its own mutation step, which grows after a success and shrinks after a failure. */
#ifndef PD_STRATEGIES_PARETO_GUIDED_H
#define PD_STRATEGIES_PARETO_GUIDED_H

#include "play/table.h"
#include "strategies/pareto/network.h"

/* python: begin */
enum { PD_DECISION_BLOCK = 8 };

/* Decisions of one network. `capacity` is a multiple of PD_DECISION_BLOCK, and both arrays start zeroed. */
typedef struct {
    uint32_t count, capacity;
    float *inputs; /* [input][capacity] */
    float *values; /* [action][capacity], in big blinds. An illegal action is played as a call, and has its value. */
} pd_decision_sample;

typedef struct {
    const pd_networks *networks; /* whose decisions are recorded */
    /* The probability that the later decisions of a pre-flop call or raise that was not chosen are recorded too. The
     * post-flop network then learns even while the pre-flop one folds everything. */
    double exploration;
    pd_decision_sample samples[2]; /* before the flop, and after it */
} pd_decision_recorder;

/* Tries this many mutations on a network's PD_CONNECTIONS connections, in place. Returns false if memory ran out. */
bool pd_search_connections(pd_connection *connections, int inputs, const pd_decision_sample *sample, int mutations,
                           double penalty, uint64_t seed);
/* python: end */

/* One hand at a table at which `player` holds `seat`. */
typedef struct {
    const pd_game *game;
    const pd_deal *deal;
    uint32_t hand;
    const pd_seat *seats;
    int rotation, seat;
    pd_pareto_player *player;
} pd_recorded_hand;

/* Plays the hand into `betting` as pd_play_hand does, and records the player's decisions while there is room. */
bool pd_record_hand(pd_decision_recorder *recorder, const pd_recorded_hand *hand, pd_betting *betting);

#endif
