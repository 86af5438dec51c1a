#include "solving/card_abstraction/holding_buckets.h"

#include <string.h>

#include "cards/cardsets.h"
#include "play/holdings.h"

typedef struct {
    double sum, squares, boards;
} prospects;

/* By the holdings' numbers in pd_ranking. */
static void sum_prospects(const pd_range *range, prospects *totals) {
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
            prospects *total = &totals[ranking.number[i]];
            double worth = pd_worth_of_strength(ranking.strength[i]);
            total->sum += worth, total->squares += worth * worth, total->boards++;
        }
    } while (pd_next_subset(unseen, &deal));
}

void pd_range_cells(const pd_abstraction *abstraction, const pd_range *range, uint64_t *cells) {
    const pd_clusters *clusters = &abstraction->clusters[range->round];
    uint64_t first = (uint64_t)pd_first_cell(abstraction, range->round, range->board);
    if (!clusters->buckets) {
        for (int i = 0; i < range->count; i++)
            cells[i] = (uint64_t)pd_cell(abstraction, range->round, pd_cardset_of(range->holes[i], 2), range->board);
    } else if (range->round == range->game->rounds - 1) {
        for (int i = 0; i < range->count; i++)
            cells[i] = first + (uint64_t)pd_last_bucket(clusters, pd_worth_of_strength(range->strength[i]));
    } else {
        prospects totals[PD_HOLDINGS] = {{0}};
        sum_prospects(range, totals);
        for (int i = 0; i < range->count; i++) {
            prospects total = totals[pd_holding_number(range->game, range->holes[i])];
            float now = pd_worth_of_strength(range->strength[i]), features[PD_HAND_FEATURES];
            pd_describe_prospects(now, total.sum / total.boards, total.squares / total.boards, features);
            cells[i] = first + (uint64_t)pd_bucket(clusters, features);
        }
    }
}
