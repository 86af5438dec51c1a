/* The betting of a whole game with similar states merged, so that a blueprint fits in a small file.
 *
 * Each round after the first starts from a context. A context remembers how many players are left, who raised last in
 * the previous rounds and how often, and the stack-to-pot ratio within a factor of about 1.25 (in limit, the pot).
 * All betting lines with one context share one subgraph, which the rules engine builds from the first of them. A game
 * of three or more players has coarser contexts, and states within a round merge too if a call has about the same price.
 * This is an abstraction with imperfect recall, designed here. With `perfect_recall` nothing merges, and it is a tree.
 *
 * Players are numbered by their order among those who began the round. A player's value at a node is the chips that
 * it will take from the pot, less those that it will still put in. These values sum to the pot, so an edge into a
 * merged node multiplies them by the ratio of the two pots, and the game stays zero-sum. That is fair only where all
 * players have put in as much, as at the start of a round. Merging within a round would change who owes what, so with
 * three or more players the trainer counts the real chips of each line. Stacks must be equal. */
#ifndef PD_SOLVING_BLUEPRINT_BETTING_GRAPH_H
#define PD_SOLVING_BLUEPRINT_BETTING_GRAPH_H

#include "solving/bet_abstraction.h"

/* python: begin */
enum { PD_GRAPH_END = -1, PD_MAX_GRAPH_ACTIONS = 16 };

typedef struct {
    int32_t next;     /* a node, or PD_GRAPH_END where the betting of the hand is over */
    uint16_t live;    /* one bit for each player of this round who has not folded */
    uint8_t kind;     /* PD_FOLD, PD_CALL or PD_RAISE */
    bool ends_round, all_in;
    float paid;       /* the chips that the action costs */
    float scale;      /* the pot over that of `next`; at PD_GRAPH_END, the pot itself */
    double fraction;  /* a raise's size as a fraction of the pot; 0 for other actions */
} pd_graph_edge;

typedef struct {
    uint8_t round, actor, edge_count;
    int32_t first_edge; /* a run of edges: the fold if it is legal, the call, then the raises from the smallest */
    float pot;
} pd_graph_node;

typedef struct {
    uint64_t key;
    int32_t root;
    uint8_t round, players, first_actor;
    int8_t raiser[2];  /* of the previous round and the one before it; -1 for nobody who is still in */
    uint8_t raises[2]; /* in those rounds */
    double depth;      /* the stack-to-pot ratio; in limit, the pot in big blinds */
} pd_graph_context;

typedef struct {
    bool perfect_recall;
    int32_t node_count, edge_count, context_count;
    pd_graph_node *nodes; /* the root is node 0 */
    pd_graph_edge *edges;
    pd_graph_context *contexts;
} pd_betting_graph;

/* On entry the three counts say how much room the arrays have. Returns false if that is too little, or if a decision has
 * more than PD_MAX_GRAPH_ACTIONS actions. */
bool pd_build_betting_graph(pd_betting_graph *graph, const pd_game *game, const pd_bet_abstraction *bets);
/* python: end */

/* The root of the context nearest to a real state at the start of a round, or PD_GRAPH_END if there is none. */
int32_t pd_round_root(const pd_betting_graph *graph, const pd_betting *betting);

/* The number of a position among `players`, which has one bit for each position that began the round. */
static inline int pd_player_number(unsigned players, int position) {
    return __builtin_popcount(players & ((1u << position) - 1));
}

#endif
