#include "cards/strength.h"

#include "cards/cardsets.h"
#include "cards/equity/holdings.h"
#include "cards/evaluator/paths.h"

enum { BATCH = 256 };

/* With no board, every pair beats every other holding, and those go by high card and then by kicker. */
static pd_standing before_the_flop(int high, int low) {
    enum { ALL = 50 * 49 / 2, UNPAIRED = ALL - (12 * 6 + 1) };
    if (high == low) return (pd_standing){UNPAIRED + 6 * high, 1, ALL};
    int below = 4 * high - 1; /* unseen cards under our high card: four of each rank, but three of our kicker's */
    int pairs_below = 6 * high - 3;
    return (pd_standing){below * (below - 1) / 2 - pairs_below + 3 * 4 * low, 3 * 3, ALL};
}

static pd_standing by_kinds(uint32_t ours, pd_cardset board, pd_cardset unseen) {
    pd_holdings holdings;
    pd_rank_holdings(board, unseen, &holdings);
    int16_t ahead = 0, tied = 0, all = 0; /* narrow sums fill a vector with more terms */
    for (int kind = 0; kind < holdings.kinds; kind++) {
        int32_t theirs = (int32_t)holdings.value[kind];
        ahead += holdings.ways[kind] & -((int32_t)ours > theirs);
        tied += holdings.ways[kind] & -((int32_t)ours == theirs);
        all += holdings.ways[kind];
    }
    return (pd_standing){ahead, tied, all};
}

static pd_standing one_by_one(uint32_t ours, pd_cardset board, pd_cardset unseen, int hole_size) {
    pd_standing standing = {0};
    pd_cardset next = pd_first_subset(unseen, hole_size), hands[BATCH];
    uint32_t values[BATCH];
    for (bool more = pd_cardset_size(unseen) >= hole_size; more;) {
        int count = pd_take_subsets(unseen, &next, &more, hands, BATCH);
        for (int i = 0; i < count; i++) hands[i] |= board;
        pd_evaluate_sets(hands, (size_t)count, values);
        for (int i = 0; i < count; i++) {
            standing.ahead += ours > values[i];
            standing.tied += ours == values[i];
        }
        standing.all += count;
    }
    return standing;
}

pd_standing pd_standing_on(pd_simd path, pd_cardset hole, pd_cardset board, pd_cardset deck) {
    uint32_t ours = pd_evaluate(hole | board);
    pd_cardset unseen = deck & ~(hole | board);
    int hole_size = pd_cardset_size(hole);
    if (hole_size != 2) return one_by_one(ours, board, unseen, hole_size);
    if (pd_category_of(ours) >= PD_FLUSH || pd_cardset_size(hole | board) > PD_MAX_VECTOR_HAND)
        return by_kinds(ours, board, unseen);
    return pd_path_for(path)->count_rank_pairs(ours, board, unseen);
}

pd_standing pd_standing_of(pd_cardset hole, pd_cardset board, pd_cardset deck) {
    pd_cardset rest = hole & (hole - 1);
    if (board || deck != PD_FULL_DECK || !rest || rest & (rest - 1))
        return pd_standing_on(pd_best_simd(), hole, board, deck);
    int first = __builtin_ctzll(hole) % 16, second = __builtin_ctzll(rest) % 16;
    return before_the_flop(first > second ? first : second, first > second ? second : first);
}

double pd_hand_strength(pd_cardset hole, pd_cardset board, pd_cardset deck) {
    pd_standing standing = pd_standing_of(hole, board, deck);
    return standing.all ? (2 * standing.ahead + standing.tied) / (2.0 * standing.all) : 1;
}
