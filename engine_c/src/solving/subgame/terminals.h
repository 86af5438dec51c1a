/* The values at folds and showdowns, with a different node in each lane. Part of kernel.h.
 *
 * A hand's value is base * C + stake * (W - L). C is the reach of the opponent's hands that share no card with it, and
 * W and L are the parts of C that it beats and loses to. Running sums of reach, in total and by card, give all three
 * in time linear in the number of hands (Johanson, Waugh, Bowling and Zinkevich, 2011). */

typedef struct {
    vector total, by_card[PD_DECK];
} reach_sums;

typedef struct {
    vector base, stake;
} lane_payoffs;

INLINE lane_payoffs payoffs_of(const pd_step *step, int player) {
    lane_payoffs payoffs = {0};
    for (int lane = 0; lane < LANES; lane++) {
        payoffs.base[lane] = player ? -step->operands[lane].base : step->operands[lane].base;
        payoffs.stake[lane] = step->operands[lane].stake;
    }
    return payoffs;
}

INLINE void add_reach(reach_sums *sums, const pd_board_hand *hand, vector reach) {
    int high = hand->high, low = hand->low;
    sums->total += reach;
    sums->by_card[high] += reach;
    sums->by_card[low] += reach;
}

/* The reach so far that shares no card with the hand. The opponent's copy of the hand itself is taken off twice. */
INLINE vector unblocked(const reach_sums *sums, const pd_board_hand *hand) {
    return sums->total - sums->by_card[hand->high] - sums->by_card[hand->low];
}

INLINE void fold_values(const pd_round_context *context, const pd_step *step, const vector *reach, vector *values) {
    int player = context->pass->player;
    const pd_board_range own = context->board->ranges[player], opponent = context->board->ranges[1 - player];
    vector base = payoffs_of(step, player).base;
    reach_sums sums = {0};
    for (int i = 0; i < opponent.count; i++) add_reach(&sums, &opponent.hands[i], reach[i]);
    for (int i = 0; i < own.count; i++) values[i] = base * (unblocked(&sums, &own.hands[i]) + reach[own.hands[i].as_opponent]);
}

/* Sweeps from the weakest hands up. The unblocked reach is W before a hand's own tie group and C - L after it, so their
 * sum less the final C is W - L. The opponent's copy of the hand cancels out of that. */
INLINE void showdown_values(const pd_round_context *context, const pd_step *step, const vector *reach, vector *values) {
    int player = context->pass->player, groups = context->board->tie_groups;
    const pd_board_range own = context->board->ranges[player], opponent = context->board->ranges[1 - player];
    reach_sums sums = {0};
    for (int group = 0, start = 0, added = 0; group < groups; group++) {
        int end = own.tie_ends[group], opponent_end = opponent.tie_ends[group];
        for (int i = start; i < end; i++) values[i] = unblocked(&sums, &own.hands[i]);
        for (; added < opponent_end; added++) add_reach(&sums, &opponent.hands[added], reach[added]);
        for (; start < end; start++) values[start] += unblocked(&sums, &own.hands[start]);
    }
    lane_payoffs payoffs = payoffs_of(step, player);
    for (int i = 0; i < own.count; i++) {
        vector all = unblocked(&sums, &own.hands[i]);
        values[i] = payoffs.base * (all + reach[own.hands[i].as_opponent]) + payoffs.stake * (values[i] - all);
    }
}

/* Rounding would let isomorphic hands drift apart, and dealing only canonical cards needs them to play alike. */
INLINE void equalise_isomorphic_hands(const pd_board_range *range, vector *values) {
    for (int i = 0; i < range->count; i++) values[i] = values[range->hands[i].class_first];
}
