/* The player of Noble, "Finding robust Texas Hold'em poker strategies using Pareto coevolution and deterministic
 * crowding" (2002). The game is always limit hold'em.
 *
 * A player is two sparse networks, one for before the flop and one for after it. Each has 50 connections, from its
 * inputs (69 or 109, each from 0 to 1) and 5 hidden neurons, to those neurons and 3 outputs. A stored weight w is
 * applied as w / (1 - |w|). A hidden neuron with summed input x has the activation max(x, 0) / (1 + max(x, 0)). Outputs
 * are linear, and the largest of fold, call and raise is the action. */
#ifndef PD_STRATEGIES_PARETO_NETWORK_H
#define PD_STRATEGIES_PARETO_NETWORK_H

#include "cards/evaluator.h"
#include "play/table.h"

/* python: begin */
enum { PD_PREFLOP_INPUTS = 69, PD_POSTFLOP_INPUTS = 109, PD_CONNECTIONS = 50, PD_HIDDEN = 5, PD_NEURONS = 8 };

/* Sources are a network's inputs, then its hidden neurons. Targets are those neurons, then fold, call and raise. */
typedef struct {
    int32_t source, target;
    float weight; /* between -1 and 1, exclusive */
} pd_connection;

/* One number for each target. */
typedef struct {
    float of[PD_NEURONS];
} pd_activations;

/* The inputs that have a connection, each with its weight to every target. */
enum { PD_SLOTS = 52 };
typedef struct {
    int count;
    uint8_t input[PD_SLOTS];
    pd_activations weights[PD_SLOTS];
} pd_sparse_layer;

/* Card inputs change only once a round, so they are summed separately from the inputs on the betting. */
typedef struct {
    pd_sparse_layer cards, table;
    pd_activations hidden_weights[PD_HIDDEN];
} pd_network;

typedef struct {
    pd_network preflop, postflop;
    pd_activations starting_hands[169]; /* what the cards add before the flop, by pd_hand_class */
} pd_networks;

/* `connections` holds the pre-flop network's and then the post-flop one's. No hidden neuron may feed another. */
void pd_compile_networks(pd_networks *networks, const pd_connection *connections);

/* Four running statistics for each seat; see opponent_stats.h. */
enum { PD_OPPONENT_STATS = 4 };
typedef struct {
    int players;
    float taken[PD_MAX_PLAYERS][PD_OPPONENT_STATS], opportunities[PD_MAX_PLAYERS][PD_OPPONENT_STATS],
        rate[PD_MAX_PLAYERS][PD_OPPONENT_STATS];
} pd_opponent_stats;

/* A player's networks, with the cached contribution of the current post-flop card inputs. */
typedef struct {
    const pd_networks *networks;
    pd_activations from_cards;
} pd_network_state;

/* A seated player. Initialise it to zero, apart from `incumbent.networks` and `stats`. */
typedef struct {
    pd_network_state incumbent;
    pd_network_state challenger; /* optional: it is evaluated too, and `disagreed` is set if its action differs */
    bool disagreed;
    pd_opponent_stats *stats; /* these are public, so the players at one table may share them */
    int seat;          /* its own row of `stats` */
    pd_cardset hole, board;
    uint8_t last_card; /* with `hole` and `board`, the cards that the post-flop `inputs` were read from */
    float inputs[PD_POSTFLOP_INPUTS];
} pd_pareto_player;

/* The policy of a player that updates its own opponent statistics. */
pd_policy pd_pareto(pd_pareto_player *player, pd_simd path);

/* Writes the inputs and the activations of the network that decides `view`. Returns the number of inputs. */
int pd_pareto_explain(pd_pareto_player *player, const pd_view *view, float *inputs, pd_activations *activations);

typedef struct {
    const char *name, *meaning;
} pd_input_label;

pd_input_label pd_pareto_input(bool postflop, int input);
/* python: end */

static inline float pd_applied_weight(float stored) { return stored / (1 - __builtin_fabsf(stored)); }

#endif
