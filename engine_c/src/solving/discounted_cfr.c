#include "solving/discounted_cfr.h"

#include <math.h>
#include <string.h>

typedef enum { LEARN, RESPOND, FOLLOW } purpose;

typedef struct {
    const pd_whole_game *game;
    int seat;
    purpose purpose;
    double keep_positive, sum_weight;
} pass;

static void walk(const pass *pass, const pd_node *node, int64_t board, const double *reach, double *values, double *scratch);

static void settle(const pass *pass, const pd_node *node, int64_t board, const double *reach, double *values) {
    int hands = pass->game->hands;
    double base = pass->seat ? -node->base : node->base;
    memset(values, 0, (size_t)hands * sizeof *values);
    for (int theirs = 0; theirs < hands; theirs++) {
        if (reach[theirs] == 0) continue;
        const double *meetings = pass->game->meetings + (int64_t)theirs * hands;
        double fixed = base * reach[theirs], at_stake = node->stake * reach[theirs];
        for (int ours = 0; base != 0 && ours < hands; ours++) values[ours] += fixed * meetings[ours];
        if (node->type == PD_NODE_FOLD) continue;
        const double *leads = pass->game->leads + (board * hands + theirs) * hands;
        for (int ours = 0; ours < hands; ours++) values[ours] -= at_stake * leads[ours];
    }
}

static void deal(const pass *pass, const pd_node *node, int round, int64_t board, const double *reach, double *values,
                 double *scratch) {
    const pd_whole_game *game = pass->game;
    int hands = game->hands;
    double *after = scratch, *won = scratch + hands;
    memset(values, 0, (size_t)hands * sizeof *values);
    for (int64_t next = board * game->deals[round]; next < (board + 1) * game->deals[round]; next++) {
        const uint8_t *open = game->open[round] + next * hands;
        for (int hand = 0; hand < hands; hand++) after[hand] = open[hand] * game->chance[round] * reach[hand];
        walk(pass, node, next, after, won, scratch + 2 * hands);
        for (int hand = 0; hand < hands; hand++) values[hand] += open[hand] * won[hand];
    }
}

static void match_regrets(const double *regrets, int actions, int hands, double *chances) {
    for (int hand = 0; hand < hands; hand++) {
        double total = 0;
        for (int i = hand; i < actions * hands; i += hands) total += chances[i] = regrets[i] > 0 ? regrets[i] : 0;
        for (int i = hand; i < actions * hands; i += hands) chances[i] = total > 0 ? chances[i] / total : 1.0 / actions;
    }
}

static void decide(const pass *pass, const pd_node *node, int64_t board, const double *reach, double *values,
                   double *scratch) {
    const pd_whole_game *game = pass->game;
    const pd_node *children[PD_KINDS];
    int hands = game->hands, actions = 0;
    for (int kind = 0; kind < PD_KINDS; kind++)
        if (node->child[kind]) children[actions++] = &game->nodes[node->child[kind]];
    int64_t entry = game->first_entry[node - game->nodes] + board * actions * hands;
    double *regrets = game->regrets + entry, *sums = game->sums + entry;
    double *chances = scratch, *won = chances + PD_KINDS * hands, *after = won + PD_KINDS * hands;
    bool ours = node->actor == pass->seat, best = ours && pass->purpose == RESPOND;
    match_regrets(pass->purpose == LEARN ? regrets : sums, actions, hands, chances);

    for (int hand = 0; hand < hands; hand++) values[hand] = best ? -INFINITY : 0;
    for (int action = 0; action < actions; action++) {
        double *chance = chances + action * hands, *value = won + action * hands;
        for (int hand = 0; hand < hands; hand++) after[hand] = ours ? reach[hand] : reach[hand] * chance[hand];
        if (!ours && pass->purpose == LEARN)
            for (int hand = 0; hand < hands; hand++) sums[action * hands + hand] += pass->sum_weight * after[hand];
        walk(pass, children[action], board, after, value, scratch + PD_WHOLE_SCRATCH * hands);
        for (int hand = 0; hand < hands; hand++)
            values[hand] = best ? fmax(values[hand], value[hand]) : values[hand] + (ours ? chance[hand] : 1) * value[hand];
    }
    if (!ours || pass->purpose != LEARN) return;
    for (int action = 0; action < actions; action++, regrets += hands, won += hands) {
        for (int hand = 0; hand < hands; hand++) {
            double regret = regrets[hand] + won[hand] - values[hand];
            regrets[hand] = regret * (regret > 0 ? pass->keep_positive : 0.5);
        }
    }
}

static void walk(const pass *pass, const pd_node *node, int64_t board, const double *reach, double *values, double *scratch) {
    if (node->type == PD_NODE_DECISION) decide(pass, node, board, reach, values, scratch);
    else if (node->type != PD_NODE_DEAL) settle(pass, node, board, reach, values);
    else deal(pass, &pass->game->nodes[node->child[PD_CALL]], node->round + 1, board, reach, values, scratch);
}

static double walk_game(const pass *pass, double *scratch) {
    int hands = pass->game->hands;
    double *reach = scratch, *values = scratch + hands, total = 0;
    for (int hand = 0; hand < hands; hand++) reach[hand] = 1;
    deal(pass, pass->game->nodes, 0, 0, reach, values, scratch + 2 * hands);
    for (int hand = 0; hand < hands; hand++) total += values[hand];
    return total;
}

void pd_solve_whole(const pd_whole_game *game, int64_t done, int64_t iterations, double *scratch) {
    for (int64_t iteration = done + 1; iteration <= done + iterations; iteration++) {
        double age = (double)iteration, grown = age * sqrt(age);
        for (int seat = 0; seat < 2; seat++) walk_game(&(pass){game, seat, LEARN, grown / (grown + 1), age * age}, scratch);
    }
}

double pd_whole_value(const pd_whole_game *game, int seat, bool best, double *scratch) {
    return walk_game(&(pass){game, seat, best ? RESPOND : FOLLOW, 0, 0}, scratch);
}
