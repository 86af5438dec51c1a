/* Follows one round of real betting through a betting graph, whatever the sizes of its bets.
 *
 * A bet between two sizes of the graph is taken for one or the other, with the pseudo-harmonic probabilities
 * (bet_abstraction.h). So a real line stands for several paths. Nothing is drawn at random here: the player weights each
 * path by its probability, and by how likely its own hand was to take its own actions along it. By Kuhn's theorem that
 * plays exactly as drawing a path would, and it makes the strategy a known function of the cards and the betting.
 * Each round starts again from the context nearest to the real pot, so errors of translation do not add up. */
#ifndef PD_SOLVING_BLUEPRINT_TRANSLATION_H
#define PD_SOLVING_BLUEPRINT_TRANSLATION_H

#include "solving/blueprint/betting_graph.h"

enum { PD_MAX_PATHS = 16, PD_MAX_PATH_STEPS = 24 };

typedef struct {
    int32_t node;
    uint8_t action, position;
} pd_path_step;

typedef struct {
    double probability;
    int32_t node; /* PD_GRAPH_END if the graph's round ended before the real one; the player then checks or calls */
    int step_count;
    pd_path_step steps[PD_MAX_PATH_STEPS];
} pd_graph_path;

typedef struct {
    int count;
    pd_graph_path paths[PD_MAX_PATHS];
} pd_translated_round;

/* Translates the moves made so far in `round`, which has begun, for the player in position `viewer`. */
void pd_translate_round(const pd_betting_graph *graph, const pd_betting *betting, int round, int viewer,
                        pd_translated_round *translated);

/* The legal action that plays an edge in a real state: a raise keeps its fraction of the pot. */
pd_action pd_real_action(const pd_graph_edge *edge, const pd_betting *real);

#endif
