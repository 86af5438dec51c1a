#include "strategies/pushfold.h"

#include "cards/cardsets.h"

/* Designed here. These bots reach the flop only by checking in the big blind. */
static const double STRENGTH_TO_PUSH_AFTER_THE_FLOP = 0.85;

static int64_t smaller(int64_t a, int64_t b) { return a < b ? a : b; }
static double at_least_one(int64_t number) { return number > 1 ? (double)number : 1; }

/* without -mpopcnt, the builtin is a library call */
static int count_of(unsigned positions) { return pd_cardset_size(positions); }

static unsigned entered(const pd_view *view) {
    const pd_betting *betting = view->betting;
    unsigned positions = 0;
    for (int move = 0; move < betting->move_count; move++) positions |= 1u << betting->moves[move].position;
    return positions & betting->live & ~(1u << view->position);
}

static int behind(const pd_view *view) { return count_of(view->betting->owing) - 1; }

static double blinds_and_antes(const pd_game *game) {
    int64_t total = 0;
    for (int position = 0; position < game->players; position++)
        total += (int64_t)game->blind[position] + game->ante[position];
    return at_least_one(total);
}

static double effective_stack(const pd_view *view) {
    const int32_t *stack = view->betting->game.stack;
    unsigned opponents = entered(view);
    if (!opponents) opponents = view->betting->live & ~(1u << view->position);
    int32_t largest = 0;
    for (; opponents; opponents &= opponents - 1)
        if (stack[__builtin_ctz(opponents)] > largest) largest = stack[__builtin_ctz(opponents)];
    return (double)smaller(stack[view->position], largest);
}

static double chip_lead(const pd_view *view) {
    const pd_game *game = &view->betting->game;
    int64_t own = game->stack[view->position], others = -own;
    for (int position = 0; position < game->players; position++) others += game->stack[position];
    return (double)own * (game->players - 1) / at_least_one(others);
}

static double price(const pd_view *view) {
    const pd_betting *betting = view->betting;
    unsigned all_in = entered(view) | 1u << view->position;
    int64_t stake = (int64_t)effective_stack(view), pot = 0;
    for (int position = 0; position < betting->game.players; position++) {
        int64_t paid = (int64_t)betting->spent[position] + pd_ante_paid(betting, position);
        pot += smaller(stake, pd_has(all_in, position) ? betting->game.stack[position] : paid);
    }
    return (double)(stake - betting->spent[view->position] - pd_ante_paid(betting, view->position)) / at_least_one(pot);
}

static bool is_late(const pd_view *view) {
    const pd_game *game = &view->betting->game;
    int turn = view->position - game->first_player[0];
    return (turn < 0 ? turn + game->players : turn) >= game->players / 2;
}

static inline double measure(const pd_view *view, pd_factor factor) {
    const pd_betting *betting = view->betting;
    const pd_game *game = &betting->game;
    switch (factor) {
    case PD_RAISES: return betting->raises;
    case PD_ENTERED: return count_of(entered(view));
    case PD_LEVEL: return game->level;
    case PD_PLAYERS: return game->players;
    case PD_BEHIND: return behind(view);
    case PD_LATE: return is_late(view);
    case PD_M: return game->stack[view->position] / blinds_and_antes(game);
    case PD_EFFECTIVE_M: return effective_stack(view) / blinds_and_antes(game);
    case PD_DEPTH: return effective_stack(view) / at_least_one(betting->big_blind);
    case PD_CHIP_LEAD: return chip_lead(view);
    case PD_PRICE: return price(view);
    case PD_KEY_NUMBER:
        return game->stack[view->position] * at_least_one(behind(view)) * (1 + count_of(entered(view))) /
               blinds_and_antes(game);
    default: return 0;
    }
}

double pd_factor_value(const pd_view *view, pd_factor factor) { return measure(view, factor); }

/* Skips through a long axis eight cuts at a time, and then counts the rest without branching on the value. */
static inline int bin_of(const pd_axis *axis, double value) {
    enum { FEW = 8 };
    int first = 0, below = 0;
    while (first + FEW < axis->cuts && value > axis->cut[first + FEW - 1]) first += FEW;
    for (int cut = first; cut < axis->cuts && cut < first + FEW; cut++) below += value > axis->cut[cut];
    return first + below;
}

int pd_chart_for(const pd_push_strategy *strategy, const pd_view *view) {
    for (const pd_chart_lookup *lookup = strategy->lookups;; lookup++) {
        int cell = 0;
        for (const pd_axis *axis = lookup->axis; axis < lookup->axis + lookup->axes; axis++)
            cell = cell * (axis->cuts + 1) + bin_of(axis, measure(view, axis->factor));
        if (lookup->cells[cell] >= 0) return lookup->cells[cell];
    }
}

static int push_frequency(const pd_push_strategy *strategy, const pd_view *view) {
    if (view->betting->round) return PD_ALWAYS * (pd_view_strength(view) >= STRENGTH_TO_PUSH_AFTER_THE_FLOP);
    const uint8_t *hole = view->cards.hole[view->position];
    return strategy->charts[pd_chart_for(strategy, view) * PD_HAND_CLASSES + pd_hand_class(hole[0], hole[1])];
}

static bool push_or_fold(void *self, const pd_view *view, pd_decision *decision) {
    int pushes = push_frequency(self, view);
    if (pushes == 0) { /* the common case, which needs no arithmetic */
        decision->weight[PD_FOLD] = 1;
        return true;
    }
    pd_add_raise(decision, INT32_MAX, INT32_MAX, pushes * (1.0 / PD_ALWAYS));
    decision->weight[PD_FOLD] = 1 - decision->weight[PD_RAISE];
    return true;
}

pd_policy pd_push_or_fold(pd_push_strategy *strategy) { return (pd_policy){.self = strategy, .decide = push_or_fold}; }
