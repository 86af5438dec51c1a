/* The exact best response to a list, in a game whose betting all comes before the flop.
 *
 * One walk of the public tree carries the range of hand classes with which the list reaches each state. The list is
 * deterministic, so that range is a set. At a terminal state, the responder's value with class h is
 *
 *     sum over the range of P(h, g) * (lose + (win - lose) * equity(h, g)).
 *
 * Values are summed over the list's actions, and maximised over the responder's. Arrays of values have 169 entries, in
 * chips. */
#include <string.h>

#include "strategies/fft/scoring.h"
#include "cards/matchups.h"

typedef struct {
    const pd_fft_public_tree *tree;
    const pd_fft_term *list;
    const double *deal_probability, *weighted_equity;
    int responder;
} responder_context;

/* The hand classes with which the list reaches a state. */
typedef struct {
    int size;
    uint8_t classes[PD_HAND_CLASSES];
} range;

/* For each of the responder's classes h, the sums over a range of P(h, g) and of P(h, g) * equity(h, g). */
typedef struct {
    double deal_probability[PD_HAND_CLASSES], weighted_equity[PD_HAND_CLASSES];
} range_totals;

static int action_with(const pd_fft_term *list, pd_fft_situation *situation, int hand_class) {
    int number;
    pd_fft_read_hole(situation, hand_class);
    pd_fft_read_board(situation, pd_fft_empty_board(hand_class));
    return pd_fft_action(list, situation, &number);
}

void pd_fft_chart(const pd_fft_public_tree *tree, const pd_fft_term *list, uint8_t *actions) {
    for (int at = 0; at < tree->situation_count; at++) {
        pd_fft_situation situation = tree->situations[at];
        for (int hand = 0; hand < PD_HAND_CLASSES; hand++) *actions++ = (uint8_t)action_with(list, &situation, hand);
    }
}

static void add(double *restrict sum, const double *restrict term) {
    for (int hand = 0; hand < PD_HAND_CLASSES; hand++) sum[hand] += term[hand];
}

static void sum_range(const responder_context *self, const range *hands, range_totals *totals) {
    memset(totals, 0, sizeof *totals);
    for (int i = 0; i < hands->size; i++) {
        add(totals->deal_probability, self->deal_probability + hands->classes[i] * PD_HAND_CLASSES);
        add(totals->weighted_equity, self->weighted_equity + hands->classes[i] * PD_HAND_CLASSES);
    }
}

static void terminal_values(const responder_context *self, const pd_fft_public_state *end, const range_totals *totals,
                            double *values) {
    double winning = self->responder ? -end->lose_payoff : end->win_payoff,
           losing = self->responder ? -end->win_payoff : end->lose_payoff;
    for (int hand = 0; hand < PD_HAND_CLASSES; hand++)
        values[hand] = losing * totals->deal_probability[hand] + (winning - losing) * totals->weighted_equity[hand];
}

/* Writes the responder's `values`. It also writes the range's `totals`, so that the caller need not sum them again. */
static void best_response(const responder_context *self, const pd_fft_public_state *state, const range *hands,
                          range_totals *totals, double *values);

static void at_list_node(const responder_context *self, const pd_fft_public_state *state, const range *hands,
                         range_totals *totals, double *values) {
    range taking[PD_KINDS] = {{0}};
    pd_fft_situation situation = self->tree->situations[state->situation];
    for (int i = 0; i < hands->size; i++) {
        int kind = action_with(self->list, &situation, hands->classes[i]);
        range *part = &taking[state->next[kind] == state->next[PD_CALL] ? PD_CALL : kind];
        part->classes[part->size++] = hands->classes[i];
    }
    memset(totals, 0, sizeof *totals);
    memset(values, 0, PD_HAND_CLASSES * sizeof *values);
    for (int kind = 0; kind < PD_KINDS; kind++) {
        if (!taking[kind].size) continue;
        range_totals part_totals;
        double part_values[PD_HAND_CLASSES];
        best_response(self, &self->tree->states[state->next[kind]], &taking[kind], &part_totals, part_values);
        add(totals->deal_probability, part_totals.deal_probability);
        add(totals->weighted_equity, part_totals.weighted_equity);
        add(values, part_values);
    }
}

static void at_responder_node(const responder_context *self, const pd_fft_public_state *state, const range *hands,
                              range_totals *totals, double *values) {
    best_response(self, &self->tree->states[state->next[PD_RAISE]], hands, totals, values);
    for (int kind = PD_CALL; kind >= PD_FOLD; kind--) {
        if (state->next[kind] == state->next[kind + 1]) continue;
        const pd_fft_public_state *next = &self->tree->states[state->next[kind]];
        double other[PD_HAND_CLASSES];
        if (next->actor < 0) terminal_values(self, next, totals, other);
        else best_response(self, next, hands, totals, other);
        for (int hand = 0; hand < PD_HAND_CLASSES; hand++)
            values[hand] = other[hand] > values[hand] ? other[hand] : values[hand];
    }
}

static void best_response(const responder_context *self, const pd_fft_public_state *state, const range *hands,
                          range_totals *totals, double *values) {
    if (state->actor < 0) {
        sum_range(self, hands, totals);
        terminal_values(self, state, totals, values);
    } else if (state->actor == self->responder) {
        at_responder_node(self, state, hands, totals, values);
    } else {
        at_list_node(self, state, hands, totals, values);
    }
}

double pd_fft_exploitability(const pd_fft_public_tree *tree, const pd_fft_term *list, const double *deal_probability,
                             const double *weighted_equity) {
    range everything = {.size = PD_HAND_CLASSES};
    for (int hand = 0; hand < PD_HAND_CLASSES; hand++) everything.classes[hand] = (uint8_t)hand;
    double total = 0;
    for (int responder = 0; responder < 2; responder++) {
        range_totals totals;
        double values[PD_HAND_CLASSES];
        best_response(&(responder_context){tree, list, deal_probability, weighted_equity, responder}, tree->states,
                      &everything, &totals, values);
        for (int hand = 0; hand < PD_HAND_CLASSES; hand++) total += values[hand];
    }
    return total / 2;
}
