#include "solving/bet_abstraction.h"

#include <math.h>

static const pd_action FOLD = {PD_FOLD, 0}, CALL = {PD_CALL, 0};

static uint64_t offered_sizes(const pd_bet_abstraction *abstraction, const pd_betting *betting) {
    if (!pd_can_raise(betting)) return 0;
    int level = betting->raises < PD_RAISE_LEVELS ? betting->raises : PD_RAISE_LEVELS - 1;
    return abstraction->offered[betting->round][betting->actor][level];
}

static bool offers_every_size(uint64_t offered) { return offered >> PD_EVERY_SIZE_BIT & 1; }

static double pot_after_call(const pd_betting *betting) {
    return (double)(pd_pot(betting) + pd_to_call(betting, betting->actor));
}

/* The total that every player had matched when this round began. */
static int32_t bet_before_round(const pd_betting *betting) {
    int32_t bet = 0;
    for (int move = 0; move < betting->round_start; move++)
        if (betting->moves[move].spent > bet) bet = betting->moves[move].spent;
    return bet;
}

int32_t pd_deepest_opponent(const pd_betting *betting) {
    int32_t deepest = 0;
    for (int position = 0; position < betting->game.players; position++)
        if (position != betting->actor && pd_has(betting->live, position) && betting->ceiling[position] > deepest)
            deepest = betting->ceiling[position];
    return deepest;
}

static double wanted_total(const pd_betting *betting, pd_bet_size size) {
    if (size.unit == PD_SIZE_POT) return betting->bet + round(size.amount * pot_after_call(betting));
    if (size.unit != PD_SIZE_MULTIPLE) return size.unit == PD_SIZE_ALL_IN ? INFINITY : 0;
    int32_t before = bet_before_round(betting), this_round = betting->bet - before;
    return before + round(size.amount * (this_round ? this_round : betting->big_blind));
}

pd_action pd_sized_raise(const pd_betting *betting, pd_bet_size size) {
    double total = wanted_total(betting, size);
    bool all_in = fmax(total, pd_least_raise(betting)) >= pd_deepest_opponent(betting);
    return pd_nearest_legal(betting, (pd_action){PD_RAISE, all_in ? INT32_MAX : (int32_t)total});
}

/* Writes the distinct raises from the smallest, and returns their number. */
static int sorted_raises(const pd_bet_abstraction *abstraction, const pd_betting *betting, uint64_t offered,
                         pd_action *raises) {
    int count = 0;
    for (; offered; offered &= offered - 1) {
        pd_action raise = pd_sized_raise(betting, abstraction->sizes[__builtin_ctzll(offered)]);
        int place = count;
        while (place && raises[place - 1].to > raise.to) place--;
        if (place && raises[place - 1].to == raise.to) continue;
        for (int later = count++; later > place; later--) raises[later] = raises[later - 1];
        raises[place] = raise;
    }
    return count;
}

int32_t pd_abstract_actions(const pd_bet_abstraction *abstraction, const pd_betting *betting, pd_action *actions,
                            int32_t room) {
    if (betting->finished) return 0;
    pd_action listed[PD_MAX_SLOTS];
    int32_t count = 0;
    if (pd_can_fold(betting)) listed[count++] = FOLD;
    listed[count++] = CALL;
    uint64_t offered = offered_sizes(abstraction, betting);
    if (!offers_every_size(offered)) count += sorted_raises(abstraction, betting, offered, listed + count);
    for (int32_t i = 0; i < count && i < room; i++) actions[i] = listed[i];
    if (!offers_every_size(offered)) return count;

    int32_t least = pd_least_raise(betting);
    int64_t total = (int64_t)count + pd_most_raise(betting) - least + 1;
    for (int32_t i = count; i < total && i < room; i++)
        actions[i] = pd_nearest_legal(betting, (pd_action){PD_RAISE, least + (i - count)});
    return total < INT32_MAX ? (int32_t)total : INT32_MAX;
}

uint64_t pd_action_slots(const pd_bet_abstraction *abstraction, const pd_betting *betting, pd_action *actions) {
    if (betting->finished) return 0;
    actions[PD_FOLD] = FOLD;
    actions[PD_CALL] = CALL;
    uint64_t offered = offered_sizes(abstraction, betting), available = 0;
    pd_action *raises = actions + PD_RAISE;
    for (int size = abstraction->size_count - 1; size >= 0; size--) {
        if (!(offered >> size & 1)) continue;
        raises[size] = pd_sized_raise(betting, abstraction->sizes[size]);
        bool repeated = false;
        for (uint64_t later = available; later && !repeated; later &= later - 1)
            repeated = raises[__builtin_ctzll(later)].to == raises[size].to;
        if (!repeated) available |= (uint64_t)1 << size;
    }
    return available << PD_RAISE | 1u << PD_CALL | (unsigned)pd_can_fold(betting) << PD_FOLD;
}

double pd_pseudo_harmonic(double smaller, double larger, double bet) {
    if (bet <= smaller) return 1;
    if (bet >= larger) return 0;
    return (larger - bet) * (1 + smaller) / ((larger - smaller) * (1 + bet));
}

double pd_pot_fraction(const pd_betting *betting, pd_action action) {
    if (action.kind != PD_RAISE) return 0;
    return fmax(0, fmin(action.to, pd_deepest_opponent(betting)) - betting->bet) / fmax(1, pot_after_call(betting));
}

static pd_translation exactly(pd_action action) { return (pd_translation){action, action, 1}; }

static bool is_all_in(const pd_betting *betting, pd_action raise) {
    return raise.to >= pd_most_raise(betting) || raise.to >= pd_deepest_opponent(betting);
}

/* The size of a raise as translation compares it. An all-in is larger than any other. */
static double size_to_translate(const pd_betting *real, pd_action raise) {
    return is_all_in(real, raise) ? INFINITY : pd_pot_fraction(real, raise);
}

pd_translation pd_translate_among(const pd_action *known, int32_t count, const pd_betting *abstract, const pd_betting *real,
                                  pd_action raise) {
    double bet = size_to_translate(real, raise);
    int above = 0;
    while (above < count && pd_pot_fraction(abstract, known[above]) < bet) above++;
    if (above == count) return exactly(known[count - 1]);
    double larger = pd_pot_fraction(abstract, known[above]);
    if (above == 0 || larger == bet) return exactly(known[above]);
    double probability = pd_pseudo_harmonic(pd_pot_fraction(abstract, known[above - 1]), larger, bet);
    return (pd_translation){known[above - 1], known[above], probability};
}

pd_translation pd_translate(const pd_bet_abstraction *abstraction, const pd_betting *abstract, const pd_betting *real,
                            pd_action action, bool may_call) {
    if (action.kind != PD_RAISE) return exactly(pd_nearest_legal(abstract, action));
    uint64_t offered = offered_sizes(abstraction, abstract);
    if (!offered) return exactly(CALL);
    if (!abstract->game.no_limit) return exactly(pd_nearest_legal(abstract, action));

    if (offers_every_size(offered)) {
        double total = abstract->bet + round(size_to_translate(real, action) * fmax(1, pot_after_call(abstract)));
        return exactly(pd_nearest_legal(abstract, (pd_action){PD_RAISE, (int32_t)fmin(total, INT32_MAX)}));
    }
    pd_action known[PD_MAX_SLOTS] = {CALL};
    int count = 1 + sorted_raises(abstraction, abstract, offered, known + 1), first = may_call ? 0 : 1;
    return pd_translate_among(known + first, count - first, abstract, real, action);
}

bool pd_same_chips(const pd_betting *abstract, const pd_betting *real) {
    for (int position = 0; position < real->game.players; position++)
        if (abstract->spent[position] != real->spent[position] || abstract->ceiling[position] != real->ceiling[position])
            return false;
    return abstract->pot == real->pot && abstract->live == real->live;
}

pd_action pd_untranslate(const pd_betting *abstract, const pd_betting *real, pd_action action) {
    if (action.kind != PD_RAISE || !pd_can_raise(real) || pd_same_chips(abstract, real)) return pd_nearest_legal(real, action);
    pd_bet_size size = {is_all_in(abstract, action) ? PD_SIZE_ALL_IN : PD_SIZE_POT, pd_pot_fraction(abstract, action)};
    return pd_sized_raise(real, size);
}
