/* The exact best response to a list, where all the betting comes before the flop. */
#include <string.h>

#include "strategies/fft/scoring.h"
#include "cards/matchups.h"

typedef struct {
    const pd_fft_tree *tree;
    const pd_fft_term *list;
    const double *chance, *share;
    int responder;
} duel;

/* The classes with which the list comes to a spot. */
typedef struct {
    int size;
    uint8_t classes[PD_HAND_CLASSES];
} range;

/* For each of the responder's classes: the chance of meeting a range, and that times the equity against it. */
typedef struct {
    double chance[PD_HAND_CLASSES], share[PD_HAND_CLASSES];
} standing;

static int action_with(const pd_fft_term *list, pd_fft_situation *situation, int hand_class) {
    int number;
    pd_fft_read_hole(situation, hand_class);
    pd_fft_read_board(situation, pd_fft_empty_board(hand_class));
    return pd_fft_action(list, situation, &number);
}

void pd_fft_chart(const pd_fft_tree *tree, const pd_fft_term *list, uint8_t *actions) {
    for (int at = 0; at < tree->situation_count; at++) {
        pd_fft_situation situation = tree->situations[at];
        for (int hand = 0; hand < PD_HAND_CLASSES; hand++) *actions++ = (uint8_t)action_with(list, &situation, hand);
    }
}

static void add(double *restrict sum, const double *restrict term) {
    for (int hand = 0; hand < PD_HAND_CLASSES; hand++) sum[hand] += term[hand];
}

static void measure(const duel *self, const range *held, standing *against) {
    memset(against, 0, sizeof *against);
    for (int i = 0; i < held->size; i++) {
        add(against->chance, self->chance + held->classes[i] * PD_HAND_CLASSES);
        add(against->share, self->share + held->classes[i] * PD_HAND_CLASSES);
    }
}

static void settle(const duel *self, const pd_fft_spot *end, const standing *against, double *values) {
    double winning = self->responder ? -end->behind : end->ahead, losing = self->responder ? -end->ahead : end->behind;
    for (int hand = 0; hand < PD_HAND_CLASSES; hand++)
        values[hand] = losing * against->chance[hand] + (winning - losing) * against->share[hand];
}

/* Gives the standing against `held` as well, which the caller would otherwise have to add up again. */
static void respond(const duel *self, const pd_fft_spot *spot, const range *held, standing *against, double *values);

static void let_the_list_act(const duel *self, const pd_fft_spot *spot, const range *held, standing *against, double *values) {
    range taking[PD_KINDS] = {{0}};
    pd_fft_situation situation = self->tree->situations[spot->situation];
    for (int i = 0; i < held->size; i++) {
        int kind = action_with(self->list, &situation, held->classes[i]);
        range *part = &taking[spot->next[kind] == spot->next[PD_CALL] ? PD_CALL : kind];
        part->classes[part->size++] = held->classes[i];
    }
    memset(against, 0, sizeof *against);
    memset(values, 0, PD_HAND_CLASSES * sizeof *values);
    for (int kind = 0; kind < PD_KINDS; kind++) {
        if (!taking[kind].size) continue;
        standing against_part;
        double part_values[PD_HAND_CLASSES];
        respond(self, &self->tree->spots[spot->next[kind]], &taking[kind], &against_part, part_values);
        add(against->chance, against_part.chance);
        add(against->share, against_part.share);
        add(values, part_values);
    }
}

static void take_the_best(const duel *self, const pd_fft_spot *spot, const range *held, standing *against, double *values) {
    respond(self, &self->tree->spots[spot->next[PD_RAISE]], held, against, values);
    for (int kind = PD_CALL; kind >= PD_FOLD; kind--) {
        if (spot->next[kind] == spot->next[kind + 1]) continue;
        const pd_fft_spot *next = &self->tree->spots[spot->next[kind]];
        double other[PD_HAND_CLASSES];
        if (next->actor < 0) settle(self, next, against, other);
        else respond(self, next, held, against, other);
        for (int hand = 0; hand < PD_HAND_CLASSES; hand++) values[hand] = other[hand] > values[hand] ? other[hand] : values[hand];
    }
}

static void respond(const duel *self, const pd_fft_spot *spot, const range *held, standing *against, double *values) {
    if (spot->actor < 0) {
        measure(self, held, against);
        settle(self, spot, against, values);
    } else if (spot->actor == self->responder) {
        take_the_best(self, spot, held, against, values);
    } else {
        let_the_list_act(self, spot, held, against, values);
    }
}

double pd_fft_exploitability(const pd_fft_tree *tree, const pd_fft_term *list, const double *chance,
                             const double *share) {
    range everything = {.size = PD_HAND_CLASSES};
    for (int hand = 0; hand < PD_HAND_CLASSES; hand++) everything.classes[hand] = (uint8_t)hand;
    double total = 0;
    for (int responder = 0; responder < 2; responder++) {
        standing against;
        double values[PD_HAND_CLASSES];
        respond(&(duel){tree, list, chance, share, responder}, tree->spots, &everything, &against, values);
        for (int hand = 0; hand < PD_HAND_CLASSES; hand++) total += values[hand];
    }
    return total / 2;
}
