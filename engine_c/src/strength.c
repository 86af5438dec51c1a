#include "strength.h"

#include "cardsets.h"
#include "evaluator.h"

double pd_hand_strength(pd_cardset hole, pd_cardset board, pd_cardset deck) {
    pd_cardset unseen = deck & ~(hole | board);
    if (pd_cardset_size(unseen) < pd_cardset_size(hole)) return 1;
    uint32_t ours = pd_evaluate(hole | board);
    int halves = 0, all = 0;
    pd_cardset holding = pd_first_subset(unseen, pd_cardset_size(hole));
    do {
        uint32_t theirs = pd_evaluate(holding | board);
        halves += (ours > theirs) + (ours >= theirs);
        all++;
    } while (pd_next_subset(unseen, &holding));
    return halves / (2.0 * all);
}
