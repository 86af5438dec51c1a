/* Noble's (2002) player, a sparse network for before the flop and one for after it, and the tables that it trains at.
 * Every game here is limit hold'em: a full deck, two hole cards, and a board of three, one and one. */
#ifndef PD_STRATEGIES_PARETO_PARETO_H
#define PD_STRATEGIES_PARETO_PARETO_H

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
} pd_activity;

/* The inputs that are connected, with what each adds to every target. */
enum { PD_SLOTS = 52 };
typedef struct {
    int count;
    uint8_t input[PD_SLOTS];
    pd_activity weights[PD_SLOTS];
} pd_wiring;

/* Inputs on the cards change once a round, so they are wired apart from those on the table. */
typedef struct {
    pd_wiring cards, table;
    pd_activity hidden_weights[PD_HIDDEN];
} pd_network;

typedef struct {
    pd_network preflop, postflop;
    pd_activity starting_hands[169]; /* what the cards add before the flop, by pd_hand_class */
} pd_networks;

/* `connections` holds the pre-flop network's and then the post-flop one's. No hidden neuron may feed another. */
void pd_wire_networks(pd_networks *networks, const pd_connection *connections);

/* How often each seat has done four things. Hands fade, so that about the last hundred count. */
enum { PD_HABITS = 4 };
typedef struct {
    int players;
    float done[PD_MAX_PLAYERS][PD_HABITS], chances[PD_MAX_PLAYERS][PD_HABITS], rate[PD_MAX_PLAYERS][PD_HABITS];
} pd_habits;

/* A network, and its activity from the cards that its player last read. */
typedef struct {
    const pd_networks *networks;
    pd_activity from_cards;
} pd_mind;

/* It starts zeroed, but for `mind.networks` and `habits`. */
typedef struct {
    pd_mind mind;
    pd_mind understudy; /* if it has networks, they are asked too, and `disagreed` is set when they would differ */
    bool disagreed;
    pd_habits *habits; /* all that they count is public, so the players at one table may share them */
    int seat;          /* its own row of `habits` */
    pd_cardset hole, board;
    uint8_t last_card; /* with `hole` and `board`, the cards that the post-flop `inputs` were read from */
    float inputs[PD_POSTFLOP_INPUTS];
} pd_pareto_player;

/* The policy of a player that keeps its own habits up to date. */
pd_policy pd_pareto(pd_pareto_player *player, pd_simd path);

/* Writes every input of the network that decides `view`, and the activity of its neurons. Returns how many inputs. */
int pd_pareto_explain(pd_pareto_player *player, const pd_view *view, float *inputs, pd_activity *activity);

typedef struct {
    const char *name, *meaning;
} pd_input_label;

pd_input_label pd_pareto_input(bool postflop, int input);

/* Someone who may be seated: networks, or else any other policy. */
typedef struct {
    const pd_networks *networks, *understudy;
    pd_policy policy;
} pd_entrant;

/* A cash game for table stakes. The game's first stack is the buy-in, which a player who goes broke pays again. */
typedef struct {
    pd_game game;
    uint32_t hands; /* at each table */
    const pd_entrant *entrants;
} pd_card_room;

/* Plays `tables` tables, each with a row of `seatings` that indexes the entrants, and a seed for its cards and draws.
 * Adds to a matrix in `won` for each table: won[a][b] is the chips that seat a won from seat b.
 * When an understudy would have played a hand differently, the hand is played again with it in that seat, and the
 * change in the seat's row is added to the table's matrix in `gained`. Returns false if a policy abandons a hand. */
bool pd_play_cash_tables(const pd_card_room *room, size_t tables, const int32_t *seatings, const uint64_t *seeds,
                         double *won, double *gained);
/* python: end */

#endif
