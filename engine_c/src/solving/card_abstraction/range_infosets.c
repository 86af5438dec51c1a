#include "solving/card_abstraction/range_infosets.h"

#include <string.h>

#include "cards/cardsets.h"
#include "play/holdings.h"

typedef struct {
    double sum, squares, boards;
} moments;

/* On a last board, a card counts only by its rank, unless its suit can make a flush. */
enum { CARD_TYPES = 2 * PD_DECK };

static pd_cardset flush_suits_on(pd_cardset last_board) { return pd_long_suits(last_board, 3); }

static int card_type(int card, pd_cardset flush_suits) {
    return pd_card_bit(card) & flush_suits ? PD_DECK + card : pd_rank_of(card);
}

/* Adds the runouts of one class to `totals`. They differ only in suits that can make no flush, so two holdings with the
   same types of card are equally strong after any of them, and one ranking serves for all. */
static void add_runouts(const pd_range *range, const pd_cardset *runouts, int count, moments *totals) {
    const pd_game *game = range->game;
    int shown = pd_board_size(game, range->round), type[PD_DECK], with_card[PD_DECK] = {0};
    uint8_t board[PD_MAX_BOARD], cards[PD_MAX_BOARD];
    uint16_t with_both[PD_HOLDINGS] = {0};
    for (int runout = 0; runout < count; runout++) {
        pd_list_cards(runouts[runout], cards);
        for (int i = 0; i < pd_cardset_size(runouts[runout]); i++) {
            with_card[cards[i]]++;
            for (int j = 0; j < i; j++) with_both[pd_holding_index(cards[i], cards[j])]++;
        }
    }
    pd_cardset flush_suits = flush_suits_on(pd_cardset_of(range->board, shown) | runouts[0]);
    for (int card = 0; card < PD_DECK; card++) type[card] = card_type(card, flush_suits);

    pd_ranking ranking;
    float strengths[CARD_TYPES][CARD_TYPES];
    memcpy(board, range->board, sizeof board);
    pd_list_cards(runouts[0], board + shown);
    pd_rank_range(&ranking, game, game->rounds - 1, board);
    for (int i = 0; i < ranking.range.count; i++) {
        int first = type[ranking.holes[i][0]], second = type[ranking.holes[i][1]];
        strengths[first][second] = strengths[second][first] = pd_scale_strength(ranking.strength[i]);
    }
    for (int i = 0; i < range->count; i++) {
        int first = range->holes[i][0], second = range->holes[i][1];
        int boards = count - with_card[first] - with_card[second] + with_both[pd_holding_index(first, second)];
        if (!boards) continue;
        double strength = strengths[type[first]][type[second]];
        totals[i].sum += boards * strength, totals[i].squares += boards * strength * strength, totals[i].boards += boards;
    }
}

/* Sums each holding's scaled strength, and its square, over all last boards. `totals` is in the order of the range. */
static void sum_moments(const pd_range *range, moments *totals) {
    const pd_game *game = range->game;
    int shown = pd_board_size(game, range->round), count = 0;
    pd_cardset board = pd_cardset_of(range->board, shown), unseen = pd_deck(game->ranks, game->suits) & ~board;
    pd_cardset runout = pd_first_subset(unseen, pd_board_size(game, PD_MAX_ROUNDS) - shown);
    pd_cardset runouts[PD_MAX_DEALS], members[PD_MAX_DEALS];
    uint64_t keys[PD_MAX_DEALS];
    do runouts[count] = runout, keys[count++] = pd_ranks_and_flush_key(runout, flush_suits_on(board | runout));
    while (count < PD_MAX_DEALS && pd_next_subset(unseen, &runout));
    while (count) { /* each pass takes out the class of the first runout that is left */
        uint64_t key = keys[0];
        int taken = 0, left = 0;
        for (int i = 0; i < count; i++) {
            if (keys[i] == key) members[taken++] = runouts[i];
            else runouts[left] = runouts[i], keys[left++] = keys[i];
        }
        add_runouts(range, members, taken, totals);
        count = left;
    }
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
            moments total = totals[i];
            float now = pd_scale_strength(range->strength[i]), features[PD_HAND_FEATURES];
            pd_features_from_moments(now, total.sum / total.boards, total.squares / total.boards, features);
            infosets[i] = first + (uint64_t)pd_bucket(clusters, features);
        }
    }
}
