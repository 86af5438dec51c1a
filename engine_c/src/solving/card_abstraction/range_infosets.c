#include "solving/card_abstraction/range_infosets.h"

#include <string.h>

#include "cards/cardsets.h"
#include "play/holdings.h"

typedef struct {
    double sum, squares, boards;
} moments;

/* Sums each holding's scaled strength, and its square, over all last boards. `totals` goes by pd_ranking's numbers. */
static void sum_moments(const pd_range *range, moments *totals) {
    const pd_game *game = range->game;
    int shown = pd_board_size(game, range->round);
    pd_cardset unseen = pd_deck(game->ranks, game->suits) & ~pd_cardset_of(range->board, shown);
    pd_cardset deal = pd_first_subset(unseen, pd_board_size(game, PD_MAX_ROUNDS) - shown);
    uint8_t board[PD_MAX_BOARD];
    memcpy(board, range->board, sizeof board);
    pd_ranking ranking;
    do {
        pd_list_cards(deal, board + shown);
        pd_rank_range(&ranking, game, game->rounds - 1, board);
        for (int i = 0; i < ranking.range.count; i++) {
            moments *total = &totals[ranking.number[i]];
            double strength = pd_scale_strength(ranking.strength[i]);
            total->sum += strength, total->squares += strength * strength, total->boards++;
        }
    } while (pd_next_subset(unseen, &deal));
}

void pd_range_infosets(const pd_card_abstraction *abstraction, const pd_range *range, uint64_t *infosets) {
    const pd_clusters *clusters = &abstraction->clusters[range->round];
    uint64_t first = (uint64_t)pd_first_infoset(abstraction, range->round, range->board);
    if (!clusters->buckets) {
        for (int i = 0; i < range->count; i++)
            infosets[i] =
                (uint64_t)pd_infoset(abstraction, range->round, pd_cardset_of(range->holes[i], 2), range->board);
    } else if (range->round == range->game->rounds - 1) {
        for (int i = 0; i < range->count; i++)
            infosets[i] = first + (uint64_t)pd_last_round_bucket(clusters, pd_scale_strength(range->strength[i]));
    } else {
        moments totals[PD_HOLDINGS] = {{0}};
        sum_moments(range, totals);
        for (int i = 0; i < range->count; i++) {
            moments total = totals[pd_holding_number(range->game, range->holes[i])];
            float now = pd_scale_strength(range->strength[i]), features[PD_HAND_FEATURES];
            pd_features_from_moments(now, total.sum / total.boards, total.squares / total.boards, features);
            infosets[i] = first + (uint64_t)pd_bucket(clusters, features);
        }
    }
}
