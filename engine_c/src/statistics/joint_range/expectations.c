/* Probabilities and expectations that must be exact, or at least unbiased, because AIVAT's own bias depends on them. */
#include <stdlib.h>

#include "cards/evaluator.h"
#include "statistics/joint_range/support.h"

enum { CARD_BITS = 64, BLOCK = 256 };
static const double LEAST_DISJOINT_SHARE = 1e-12;

/* The weight of some holdings, in all and by card, from which card removal follows by inclusion and exclusion. */
typedef struct {
    double total, with_card[CARD_BITS];
} weight_sums;

static void add_holding(weight_sums *sums, pd_cardset holding, double weight) {
    sums->total += weight;
    for (; holding; holding &= holding - 1) sums->with_card[__builtin_ctzll(holding)] += weight;
}

/* The weight that shares no card with `holding`. `identical` is the weight that the sums have for that holding itself. */
static double disjoint_weight(const weight_sums *sums, pd_cardset holding, double identical) {
    double weight = sums->total - identical;
    for (; holding; holding &= holding - 1) weight -= sums->with_card[__builtin_ctzll(holding)] - identical;
    return weight > 0 ? weight : 0; /* rounding can leave it just below zero */
}

/* The weight of all pairs that avoid `dead`. If `by_holding` is not NULL, it gets that of each of `player`'s holdings. */
static double pair_weight(const pd_joint_range *joint, const pd_support *supports, pd_cardset dead, int player,
                          double *by_holding) {
    const double *own = joint->weights[player], *other = joint->weights[!player];
    weight_sums sums = {0};
    for (int n = 0; n < supports[!player].count; n++) {
        int i = supports[!player].index[n];
        if (!(joint->holdings[i] & dead)) add_holding(&sums, joint->holdings[i], other[i]);
    }
    double total = 0;
    for (int n = 0; n < supports[player].count; n++) {
        int i = supports[player].index[n];
        if (joint->holdings[i] & dead) continue;
        double weight = own[i] * disjoint_weight(&sums, joint->holdings[i], other[i]);
        if (by_holding) by_holding[i] = weight;
        total += weight;
    }
    return total;
}

/* Returns whether any pair of holdings has weight. */
static bool find_supports(const pd_joint_range *joint, pd_support *supports) {
    for (int player = 0; player < 2; player++) pd_find_support(joint, player, &supports[player]);
    return pair_weight(joint, supports, 0, 0, NULL) > 0;
}

void pd_holding_probabilities(const pd_joint_range *joint, int player, double *probabilities) {
    pd_support supports[2];
    for (int each = 0; each < 2; each++) pd_find_support(joint, each, &supports[each]);
    for (int i = 0; i < joint->count; i++) probabilities[i] = 0;
    double total = pair_weight(joint, supports, 0, player, probabilities);
    for (int i = 0; total > 0 && i < joint->count; i++) probabilities[i] /= total;
}

static pd_cardset draw_holding(const pd_joint_range *joint, const pd_support *support, pd_random *random) {
    double target = pd_random_unit(random) * support->cumulative[support->count - 1];
    int low = 0;
    for (int span = support->count; span > 1; span -= span / 2)
        low += support->cumulative[low + span / 2 - 1] <= target ? span / 2 : 0;
    return joint->holdings[support->index[low]];
}

/* Whether enough pairs of holdings are disjoint for rejection sampling to end. Where none is, rounding can still leave
 * pair_weight just above zero. */
static bool can_be_sampled(const pd_joint_range *joint, const pd_support *supports) {
    double all_pairs = supports[0].cumulative[supports[0].count - 1] * supports[1].cumulative[supports[1].count - 1];
    return pair_weight(joint, supports, 0, 0, NULL) > LEAST_DISJOINT_SHARE * all_pairs;
}

/* Draws a pair of holdings by rejection, and returns `size` further cards. */
static pd_cardset draw_deal(const pd_joint_range *joint, const pd_support *supports, const pd_cardset *unseen, int count,
                            int size, pd_random *random, pd_cardset *holes) {
    do
        for (int player = 0; player < 2; player++) holes[player] = draw_holding(joint, &supports[player], random);
    while (holes[0] & holes[1]);
    return pd_draw_cards(random, unseen, count, holes[0] | holes[1], size);
}

int pd_next_deals(const pd_joint_range *joint, int size, int samples, uint64_t seed, pd_cardset *deals, double *probabilities) {
    pd_support supports[2];
    if (!find_supports(joint, supports)) return 0;
    pd_cardset rest = joint->deck & ~joint->board, unseen[PD_DECK], holes[2];
    int unseen_count = pd_split_cardset(rest, unseen), count = 0;
    if (pd_choose(unseen_count, size) > PD_MOST_ENUMERATED_DEALS) {
        if (!can_be_sampled(joint, supports)) return 0;
        pd_random random = pd_random_stream(seed, 0);
        for (; count < samples; count++) {
            deals[count] = draw_deal(joint, supports, unseen, unseen_count, size, &random, holes);
            probabilities[count] = 1.0 / samples;
        }
        return count;
    }
    /* Every pair of holdings leaves equally many deals, so a deal's probability is in proportion to the pairs it leaves. */
    double total = 0;
    pd_cardset deal = pd_first_subset(rest, size);
    do {
        double weight = pair_weight(joint, supports, deal, 0, NULL);
        if (weight > 0) deals[count] = deal, probabilities[count++] = weight, total += weight;
    } while (pd_next_subset(rest, &deal));
    for (int i = 0; i < count; i++) probabilities[i] /= total;
    return count;
}

static int compare_items(const void *a, const void *b) {
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

/* The weight of the pairs that player 0 wins on the board with `runout`, less that of the pairs that it loses. */
static double winning_weight(const pd_joint_range *joint, const pd_support *supports, pd_cardset runout) {
    enum { PLAYER_SHIFT = 16, VALUE_SHIFT = 32 };
    uint64_t items[2 * PD_HOLDINGS]; /* a hand's value, its player, and its holding's index */
    size_t count = 0;
    for (uint64_t player = 0; player < 2; player++) {
        for (int n = 0; n < supports[player].count; n++) {
            uint16_t i = supports[player].index[n];
            if (joint->holdings[i] & runout) continue;
            uint64_t value = pd_evaluate(joint->holdings[i] | joint->board | runout);
            items[count++] = value << VALUE_SHIFT | player << PLAYER_SHIFT | i;
        }
    }
    qsort(items, count, sizeof *items, compare_items);
    weight_sums weaker[2] = {{0}};
    double wins[2] = {0};
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first; end < count && items[end] >> VALUE_SHIFT == items[first] >> VALUE_SHIFT; end++) {
            int i = (uint16_t)items[end], player = items[end] >> PLAYER_SHIFT & 1;
            wins[player] += joint->weights[player][i] * disjoint_weight(&weaker[!player], joint->holdings[i], 0);
        }
        for (size_t n = first; n < end; n++) {
            int i = (uint16_t)items[n], player = items[n] >> PLAYER_SHIFT & 1;
            add_holding(&weaker[player], joint->holdings[i], joint->weights[player][i]);
        }
    }
    return wins[0] - wins[1];
}

static double sampled_margin(const pd_joint_range *joint, const pd_support *supports, int to_come, int samples, uint64_t seed) {
    pd_cardset unseen[PD_DECK], hands[2 * BLOCK];
    uint32_t values[2 * BLOCK];
    int unseen_count = pd_split_cardset(joint->deck & ~joint->board, unseen), margin = 0;
    pd_random random = pd_random_stream(seed, 0);
    for (int done = 0; done < samples; done += BLOCK) {
        int count = samples - done < BLOCK ? samples - done : BLOCK;
        for (pd_cardset *pair = hands; pair < hands + 2 * count; pair += 2) {
            pd_cardset board = joint->board | draw_deal(joint, supports, unseen, unseen_count, to_come, &random, pair);
            pair[0] |= board, pair[1] |= board;
        }
        pd_evaluate_sets(hands, 2 * (size_t)count, values);
        for (int i = 0; i < 2 * count; i += 2) margin += (values[i] > values[i + 1]) - (values[i] < values[i + 1]);
    }
    return (double)margin / samples;
}

double pd_showdown_margin(const pd_joint_range *joint, int to_come, int samples, uint64_t seed) {
    pd_support supports[2];
    if (!find_supports(joint, supports)) return 0;
    pd_cardset rest = joint->deck & ~joint->board, runout = pd_first_subset(rest, to_come);
    if (pd_choose(pd_cardset_size(rest), to_come) > PD_MOST_ENUMERATED_DEALS)
        return can_be_sampled(joint, supports) ? sampled_margin(joint, supports, to_come, samples, seed) : 0;
    double margin = 0, total = 0;
    do margin += winning_weight(joint, supports, runout), total += pair_weight(joint, supports, runout, 0, NULL);
    while (pd_next_subset(rest, &runout));
    return total > 0 ? margin / total : 0;
}
