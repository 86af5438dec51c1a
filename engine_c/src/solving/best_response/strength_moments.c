#include <string.h>

#include "random.h"
#include "solving/best_response.h"

void pd_sample_strength_moments(const pd_game *game, const uint8_t *flop, int samples, uint64_t seed, double *moments) {
    int shown = pd_board_size(game, 1), to_come = pd_board_size(game, PD_MAX_ROUNDS) - shown, unseen = 0;
    uint8_t board[PD_MAX_BOARD], rest[PD_DECK];
    memcpy(board, flop, (size_t)shown);
    for (int place = 0; place < pd_deck_size(game); place++)
        if (!memchr(flop, pd_deck_card(game, place), (size_t)shown)) rest[unseen++] = pd_deck_card(game, place);

    pd_random random = pd_random_stream(seed, 0);
    pd_ranking ranking;
    /* No card comes again until the deck is used up, which covers the draws more evenly than fresh deals would. */
    for (int sample = 0, left = unseen; sample < samples; sample++) {
        if (left < to_come) left = unseen;
        for (int card = 0; card < to_come; card++) {
            uint32_t drawn = pd_random_below(&random, (uint32_t)left--);
            board[shown + card] = rest[drawn];
            rest[drawn] = rest[left];
            rest[left] = board[shown + card];
        }
        pd_rank_range(&ranking, game, game->rounds - 1, board);
        for (int i = 0; i < ranking.range.count; i++) {
            double *row = moments + PD_STRENGTH_MOMENTS * ranking.number[i], power = ranking.strength[i];
            row[0] += 1;
            for (int column = 1; column < PD_STRENGTH_MOMENTS; column++, power *= power) row[column] += power;
        }
    }
}
