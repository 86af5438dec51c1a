#include "strategies/sartre/commitment.h"

#include <stdlib.h>

#include "solving/bet_abstraction.h"

/* The thresholds of commitment.h. The last is the top share of hands that calls a pot-sized bet without a close case. */
static const double COMMITTED_POTS = 1.5, HUGE_BET_POTS = 3, SHARE_THAT_CALLS_A_POT = 0.025;
/* By how many steps of each feature a close case may differ from the decision. */
enum { CLOSE_STRENGTH = 4, CLOSE_PRICE = 3, CLOSE_DEPTH = 4, CLOSE_DRAW = 2 };
static const double SIXTH_ROOT_OF_TWO = 1.122462048309373, FOURTH_ROOT_OF_TWO = 1.189207115002721;
_Static_assert(PD_PRICE_STEPS == 6 && PD_DEPTH_STEPS == 4, "each logarithmic feature needs its root of two");

/* The raise sizes that a case can store, as percentages of the pot. Files hold their indices, so they never change. */
static const uint16_t PERCENTAGES[PD_SARTRE_SIZES] = {
    5,   10,  15,  20,  25,  30,  33,  35,  40,  45,  50,  55,  60,   65,   67,   70,   75,
    80,  85,  90,  95,  100, 105, 110, 115, 120, 125, 130, 140, 150,  160,  170,  180,  190,
    200, 225, 250, 275, 300, 350, 400, 500, 600, 800, 1000, 1500, 2000, 3000, 5000, 10000};

double pd_sartre_pot_fraction(int size) { return PERCENTAGES[(unsigned)(size & ~PD_SARTRE_ALL_IN) % PD_SARTRE_SIZES] / 100.0; }

/* Logarithms are found by multiplying, since maths libraries round differently and a file must play the same anywhere. */
static double root_of_two(int steps) { return steps == PD_PRICE_STEPS ? SIXTH_ROOT_OF_TWO : FOURTH_ROOT_OF_TWO; }

/* The nearest whole number to steps * log2(1 + 2 * ratio). pd_sartre_ratio is its inverse. */
static uint8_t logarithmic_feature(double ratio, int steps) {
    double factor = root_of_two(steps), boundary = (1 + factor) / 2;
    int feature = 0;
    for (; boundary < 1 + 2 * ratio && feature < UINT8_MAX; boundary *= factor) feature++;
    return (uint8_t)feature;
}

double pd_sartre_ratio(int feature, int steps) {
    double power = 1;
    for (; feature > 0; feature--) power *= root_of_two(steps);
    return (power - 1) / 2;
}

/* Chips beyond what the actor can match, or beyond what any opponent can, are not at stake. */
static int32_t effective_stack(const pd_betting *betting) {
    int32_t deepest = pd_deepest_opponent(betting), own = betting->ceiling[betting->actor];
    return deepest < own ? deepest : own;
}

void pd_sartre_read_stakes(const pd_betting *betting, uint8_t *features) {
    int32_t price = pd_to_call(betting, betting->actor), matched = betting->spent[betting->actor] + price;
    double pot = (double)pd_pot(betting) + price, behind = effective_stack(betting) - matched;
    /* The part of a bet that the actor is too short to call is not in the pot that it can win. */
    for (int position = 0; position < betting->game.players; position++)
        if (betting->spent[position] > matched) pot -= betting->spent[position] - matched;
    /* The pot before the bet is at least two big blinds, or a call of the big blind would count as a huge bet. */
    double pot_before_bet = pot - 2.0 * price > 2.0 * betting->big_blind ? pot - 2.0 * price : 2.0 * betting->big_blind;
    features[PD_FEATURE_FACING_A_BET] = price > 0;
    features[PD_FEATURE_PRICE] = price ? logarithmic_feature(price / (pot_before_bet > 1 ? pot_before_bet : 1), PD_PRICE_STEPS) : 0;
    features[PD_FEATURE_DEPTH] = logarithmic_feature(behind / (pot > 1 ? pot : 1), PD_DEPTH_STEPS);
}

uint8_t pd_sartre_size_of(const pd_betting *betting, int32_t total) {
    double pot = (double)pd_pot(betting) + pd_to_call(betting, betting->actor), raised = (double)total - betting->bet;
    int size = 0;
    while (size + 1 < PD_SARTRE_SIZES && 200 * raised > pot * (PERCENTAGES[size] + PERCENTAGES[size + 1])) size++;
    return (uint8_t)(size | (total >= effective_stack(betting) ? PD_SARTRE_ALL_IN : 0));
}

static double price_of(const pd_sartre_point *point) { return pd_sartre_ratio(point->features[PD_FEATURE_PRICE], PD_PRICE_STEPS); }
static double depth_of(const pd_sartre_point *point) { return pd_sartre_ratio(point->features[PD_FEATURE_DEPTH], PD_DEPTH_STEPS); }

bool pd_call_commits(const pd_sartre_point *decision) {
    return decision->features[PD_FEATURE_FACING_A_BET] && (depth_of(decision) <= COMMITTED_POTS || price_of(decision) >= HUGE_BET_POTS);
}

static int difference(const pd_sartre_point *one, const pd_sartre_point *other, int feature) {
    return one->features[feature] - other->features[feature];
}

static bool has_close_hand(const pd_sartre_point *decision, const pd_sartre_point *recorded) {
    return abs(difference(recorded, decision, PD_FEATURE_STRENGTH)) <= CLOSE_STRENGTH &&
           difference(recorded, decision, PD_FEATURE_FLUSH_DRAW) <= CLOSE_DRAW &&
           difference(recorded, decision, PD_FEATURE_STRAIGHT_DRAW) <= CLOSE_DRAW;
}

bool pd_is_close_case(const pd_sartre_point *decision, const pd_sartre_point *recorded) {
    return has_close_hand(decision, recorded) && recorded->features[PD_FEATURE_FACING_A_BET] &&
           difference(decision, recorded, PD_FEATURE_PRICE) <= CLOSE_PRICE && difference(recorded, decision, PD_FEATURE_DEPTH) <= CLOSE_DEPTH;
}

bool pd_is_strong_enough_to_call(const pd_sartre_point *decision) {
    double price = price_of(decision) < 1 ? price_of(decision) : 1;
    return (1 - pd_sartre_least_strength(decision->features[PD_FEATURE_STRENGTH])) * price * price <= SHARE_THAT_CALLS_A_POT;
}

int pd_size_voted_for(const pd_sartre_point *decision, const pd_sartre_point *recorded, int size) {
    double fraction = pd_sartre_pot_fraction(size);
    bool all_in = (size & PD_SARTRE_ALL_IN) && difference(decision, recorded, PD_FEATURE_DEPTH) <= CLOSE_DEPTH;
    bool commits = all_in || fraction >= HUGE_BET_POTS || depth_of(decision) - fraction <= COMMITTED_POTS * (1 + 2 * fraction);
    if (commits && !has_close_hand(decision, recorded)) return -1;
    return all_in ? PD_SARTRE_SIZES : (size & ~PD_SARTRE_ALL_IN) % PD_SARTRE_SIZES;
}
