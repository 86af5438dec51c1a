#include "cardsets.h"
#include "equity.h"
#include "evaluator.h"
#include "random.h"
#include "strength.h"

double pd_equity_exact(const pd_spot *spot) {
    pd_cardset unseen = spot->deck & ~(spot->hole | spot->board);
    pd_cardset runout = pd_first_subset(unseen, spot->cards_to_come);
    double sum = 0, count = 0;
    do {
        sum += pd_hand_strength(spot->hole, spot->board | runout, spot->deck);
        count++;
    } while (pd_next_subset(unseen, &runout));
    return sum / count;
}

static pd_cardset draw(const pd_cardset *cards, int count, int wanted, pd_cardset *taken, pd_random *random) {
    pd_cardset before = *taken;
    while (pd_cardset_size(*taken ^ before) < wanted) *taken |= cards[pd_random_below(random, (uint32_t)count)];
    return *taken ^ before;
}

double pd_equity_sampled(const pd_spot *spot, int samples, uint64_t seed) {
    pd_cardset cards[PD_DECK];
    int count = pd_split_cardset(spot->deck & ~(spot->hole | spot->board), cards);
    pd_random random = pd_random_stream(seed, 0);
    double sum = 0;
    for (int sample = 0; sample < samples; sample++) {
        pd_cardset taken = 0, board = spot->board | draw(cards, count, spot->cards_to_come, &taken, &random);
        uint32_t ours = pd_evaluate(spot->hole | board), theirs = 0;
        int winners = 1;
        for (int i = 0; i < spot->opponents && theirs <= ours; i++) {
            theirs = pd_evaluate(board | draw(cards, count, pd_cardset_size(spot->hole), &taken, &random));
            winners += theirs == ours;
        }
        if (theirs <= ours) sum += 1.0 / winners;
    }
    return sum / samples;
}
