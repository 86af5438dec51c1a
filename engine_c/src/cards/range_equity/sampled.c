/* Draws a holding from each range, and starts the whole deal again if two share a card. Drawing again for the later
 * player alone would favour the ranges that are listed first. */
#include <stdlib.h>

#include "cards/cardsets.h"
#include "cards/evaluator.h"
#include "cards/range_equity.h"
#include "random.h"

enum { MAX_RANGES = PD_MAX_OPPONENTS + 1 };

/* The holdings that have weight. */
typedef struct {
    uint32_t count;
    double weight[PD_HOLDINGS];
    pd_cardset cards[PD_HOLDINGS];
    uint16_t index[PD_HOLDINGS];
} range_sampler;

static void prepare(range_sampler *sampler, const double *weights) {
    sampler->count = 0;
    for (int high = 1; high < PD_DECK; high++)
        for (int low = 0; low < high; low++) {
            int index = pd_holding_index(high, low);
            if (!(weights[index] > 0)) continue;
            sampler->weight[sampler->count] = weights[index];
            sampler->cards[sampler->count] = pd_card_bit(high) | pd_card_bit(low);
            sampler->index[sampler->count++] = (uint16_t)index;
        }
}

static int draw_place(const range_sampler *sampler, pd_random *random) {
    for (;;) {
        uint32_t place = pd_random_below(random, sampler->count);
        if (sampler->weight[place] == 1 || pd_random_unit(random) < sampler->weight[place]) return (int)place;
    }
}

/* Returns the cards dealt, or none if two holdings clash. */
static pd_cardset deal_holdings(const range_sampler *samplers, int players, pd_random *random, int *places) {
    pd_cardset dealt = 0;
    for (int player = 0; player < players; player++) {
        places[player] = draw_place(&samplers[player], random);
        if (dealt & samplers[player].cards[places[player]]) return 0;
        dealt |= samplers[player].cards[places[player]];
    }
    return dealt;
}

int pd_range_equity_sampled(const pd_range_showdown *showdown, int samples, int64_t most_tries, uint64_t seed,
                            double *won, double *reach, double *squares) {
    int players = showdown->players, played = 0;
    range_sampler *samplers = malloc((size_t)players * sizeof *samplers);
    if (!samplers) return -1;
    for (int player = 0; player < players; player++) prepare(&samplers[player], showdown->weights + player * PD_HOLDINGS);
    pd_cardset unseen[PD_DECK];
    uint32_t unseen_count = (uint32_t)pd_split_cardset(showdown->unseen, unseen);
    pd_random random = pd_random_stream(seed, 0);

    for (; played < samples && most_tries > 0; most_tries--) {
        int places[MAX_RANGES], winners = 0;
        pd_cardset dealt = deal_holdings(samplers, players, &random, places), board = showdown->board;
        if (!dealt) continue;
        for (int missing = showdown->cards_to_come; missing > 0;) {
            pd_cardset card = unseen[pd_random_below(&random, unseen_count)] & ~(dealt | board);
            board |= card;
            missing -= card != 0;
        }
        uint32_t values[MAX_RANGES], best = 0;
        for (int player = 0; player < players; player++) {
            values[player] = pd_evaluate(board | samplers[player].cards[places[player]]);
            if (values[player] > best) best = values[player], winners = 0;
            winners += values[player] == best;
        }
        for (int player = 0; player < players; player++) {
            int at = player * PD_HOLDINGS + samplers[player].index[places[player]];
            double share = values[player] == best ? 1.0 / winners : 0;
            reach[at] += 1;
            won[at] += share;
            squares[player] += share * share;
        }
        played++;
    }
    free(samplers);
    return played;
}
