#include "solving/discounted_cfr.h"

#include <math.h>
#include <string.h>

/* The discounts that the paper recommends: for positive regrets, negative regrets and the average strategy. */
static const double ALPHA = 1.5, BETA = 0, GAMMA = 2;

typedef enum { UPDATE_REGRETS, BEST_RESPONSE, EVALUATE_AVERAGE } traversal_mode;

typedef struct {
    const pd_dcfr *solver;
    int traverser;
    traversal_mode mode;
    double positive_discount, negative_discount, strategy_weight;
} traversal;

/* Writes the counterfactual value of each of the traverser's holdings. `reach` has the reach probability of each of the
   opponent's holdings, times that of the board. */
static void traverse(const traversal *pass, int32_t node, int64_t board, const double *reach, double *values,
                     double *scratch);

static void terminal_node(const traversal *pass, const pd_tree_node *node, int64_t board, const double *reach,
                          double *values) {
    const pd_dcfr *solver = pass->solver;
    int holdings = solver->holdings;
    double base = (pass->traverser ? -node->base : node->base) / solver->big_blind,
           stake = node->stake / solver->big_blind;
    memset(values, 0, (size_t)holdings * sizeof *values);
    for (int theirs = 0; theirs < holdings; theirs++) {
        if (reach[theirs] == 0) continue;
        const double *dealt = solver->deal_probabilities + (int64_t)theirs * holdings;
        double fixed = base * reach[theirs], at_stake = stake * reach[theirs];
        for (int ours = 0; base != 0 && ours < holdings; ours++) values[ours] += fixed * dealt[ours];
        if (node->type == PD_TREE_FOLD) continue;
        const double *they_win = solver->showdown_matrix + (board * holdings + theirs) * holdings;
        for (int ours = 0; ours < holdings; ours++) values[ours] -= at_stake * they_win[ours];
    }
}

/* Sums the values at `node`, the first of `round`, over each deal of that round's cards. */
static void chance_node(const traversal *pass, int32_t node, int round, int64_t board, const double *reach,
                        double *values, double *scratch) {
    const pd_dcfr *solver = pass->solver;
    int holdings = solver->holdings;
    double *child_reach = scratch, *child_values = scratch + holdings;
    memset(values, 0, (size_t)holdings * sizeof *values);
    for (int64_t next = board * solver->deals[round]; next < (board + 1) * solver->deals[round]; next++) {
        const uint8_t *unblocked = solver->unblocked[round] + next * holdings;
        for (int i = 0; i < holdings; i++) child_reach[i] = unblocked[i] * solver->board_probability[round] * reach[i];
        traverse(pass, node, next, child_reach, child_values, scratch + 2 * holdings);
        for (int i = 0; i < holdings; i++) values[i] += unblocked[i] * child_values[i];
    }
}

/* Both arrays are [action][holding]. Given the strategy sum in place of regrets, it writes the average strategy. */
static void regret_matching(const double *regrets, int actions, int holdings, double *strategy) {
    for (int holding = 0; holding < holdings; holding++) {
        double total = 0;
        for (int i = holding; i < actions * holdings; i += holdings)
            total += strategy[i] = regrets[i] > 0 ? regrets[i] : 0;
        for (int i = holding; i < actions * holdings; i += holdings)
            strategy[i] = total > 0 ? strategy[i] / total : 1.0 / actions;
    }
}

static void update_regrets(const traversal *pass, int actions, const double *action_values, const double *values,
                           double *regrets) {
    int holdings = pass->solver->holdings;
    for (int action = 0; action < actions; action++, regrets += holdings, action_values += holdings) {
        for (int i = 0; i < holdings; i++) {
            double regret = regrets[i] + action_values[i] - values[i];
            regrets[i] = regret * (regret > 0 ? pass->positive_discount : pass->negative_discount);
        }
    }
}

static void decision_node(const traversal *pass, int32_t node, int64_t board, const double *reach, double *values,
                          double *scratch) {
    const pd_dcfr *solver = pass->solver;
    int holdings = solver->holdings, actions = solver->tree->nodes[node].child_count;
    int64_t entry = solver->first_entry[node] + board * actions * holdings;
    double *regrets = solver->regrets + entry, *strategy_sum = solver->strategy_sum + entry;
    double *strategy = scratch, *action_values = strategy + actions * holdings,
           *child_reach = action_values + actions * holdings;
    bool ours = solver->tree->nodes[node].actor == pass->traverser, maximise = ours && pass->mode == BEST_RESPONSE;
    regret_matching(pass->mode == UPDATE_REGRETS ? regrets : strategy_sum, actions, holdings, strategy);

    for (int i = 0; i < holdings; i++) values[i] = maximise ? -INFINITY : 0;
    for (int action = 0; action < actions; action++) {
        double *probability = strategy + action * holdings, *value = action_values + action * holdings;
        for (int i = 0; i < holdings; i++) child_reach[i] = ours ? reach[i] : reach[i] * probability[i];
        if (!ours && pass->mode == UPDATE_REGRETS)
            for (int i = 0; i < holdings; i++)
                strategy_sum[action * holdings + i] += pass->strategy_weight * child_reach[i];
        traverse(pass, pd_tree_child(solver->tree, node, action), board, child_reach, value, child_reach + holdings);
        for (int i = 0; i < holdings; i++)
            values[i] = maximise ? fmax(values[i], value[i]) : values[i] + (ours ? probability[i] : 1) * value[i];
    }
    if (ours && pass->mode == UPDATE_REGRETS) update_regrets(pass, actions, action_values, values, regrets);
}

static void traverse(const traversal *pass, int32_t node, int64_t board, const double *reach, double *values,
                     double *scratch) {
    const pd_betting_tree *tree = pass->solver->tree;
    const pd_tree_node *at = &tree->nodes[node];
    if (at->type == PD_TREE_DECISION) decision_node(pass, node, board, reach, values, scratch);
    else if (at->type == PD_TREE_CHANCE)
        chance_node(pass, pd_tree_child(tree, node, 0), at->round + 1, board, reach, values, scratch);
    else terminal_node(pass, at, board, reach, values);
}

/* Returns the traverser's expected value. */
static double traverse_game(const traversal *pass, double *scratch) {
    int holdings = pass->solver->holdings;
    double *reach = scratch, *values = scratch + holdings, total = 0;
    for (int i = 0; i < holdings; i++) reach[i] = 1;
    chance_node(pass, 0, 0, 0, reach, values, scratch + 2 * holdings);
    for (int i = 0; i < holdings; i++) total += values[i];
    return total;
}

/* The most vectors that any path from `node` holds at once. A node takes two for each child, and one more. */
static int64_t vectors_below(const pd_betting_tree *tree, int32_t node) {
    int64_t most = 0;
    for (int child = 0; child < tree->nodes[node].child_count; child++) {
        int64_t vectors = vectors_below(tree, pd_tree_child(tree, node, child));
        if (vectors > most) most = vectors;
    }
    return most + 2 * tree->nodes[node].child_count + 1;
}

int64_t pd_dcfr_scratch_size(const pd_dcfr *solver) {
    enum { VECTORS_ABOVE_THE_ROOT = 4 };
    return (VECTORS_ABOVE_THE_ROOT + vectors_below(solver->tree, 0)) * solver->holdings;
}

/* For an exponent that is a multiple of one half. Unlike pow, it gives the same bits with every C library. */
static double power(double base, double exponent) {
    double result = 1;
    for (; exponent >= 1; exponent--) result *= base;
    return exponent > 0 ? result * sqrt(base) : result;
}

static double discount(double t, double exponent) { return power(t, exponent) / (power(t, exponent) + 1); }

void pd_dcfr_iterate(const pd_dcfr *solver, int64_t done, int64_t iterations, double *scratch) {
    for (int64_t iteration = done + 1; iteration <= done + iterations; iteration++) {
        double t = (double)iteration;
        traversal pass = {solver, 0, UPDATE_REGRETS, discount(t, ALPHA), discount(t, BETA), power(t, GAMMA)};
        for (; pass.traverser < 2; pass.traverser++) traverse_game(&pass, scratch);
    }
}

double pd_dcfr_value(const pd_dcfr *solver, int position, bool best_response, double *scratch) {
    traversal pass = {
        .solver = solver, .traverser = position, .mode = best_response ? BEST_RESPONSE : EVALUATE_AVERAGE};
    return traverse_game(&pass, scratch);
}
