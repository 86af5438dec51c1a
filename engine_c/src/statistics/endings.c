#include "statistics/endings.h"

#include <string.h>

#include "cards/evaluator.h"

static int8_t made_hand(const pd_game *game, const pd_deal *deal, int position, int round) {
    int board_size = pd_board_size(game, round);
    const uint8_t *hole = deal->hole[position];
    if (!board_size || memchr(hole, PD_NO_CARD, game->hole_cards) || memchr(deal->board, PD_NO_CARD, (size_t)board_size))
        return -1;
    return (int8_t)pd_category_of(pd_evaluate(pd_cardset_of(hole, game->hole_cards) | pd_cardset_of(deal->board, board_size)));
}

void pd_endings_of(const pd_betting *betting, const pd_deal *deal, pd_ending *endings) {
    const pd_game *game = &betting->game;
    for (int position = 0; position < game->players; position++) {
        endings[position].last_round = (int8_t)betting->round;
        endings[position].showdown = pd_is_showdown(betting) && pd_has(betting->live, position);
    }
    for (const pd_move *move = betting->moves; move < betting->moves + betting->move_count; move++)
        if (move->kind == PD_FOLD) endings[move->position].last_round = (int8_t)move->round;
    for (int position = 0; position < game->players; position++)
        endings[position].made_hand = made_hand(game, deal, position, endings[position].last_round);
}

void pd_find_endings(const pd_records *records, pd_ending *endings) {
    int players = records->game->players;
    pd_betting betting;
    pd_deal deal;
    for (size_t row = 0; row < records->count; row++, endings += players) {
        if (pd_replay_record(records, row, &betting, &deal)) pd_endings_of(&betting, &deal, endings);
        else
            for (int position = 0; position < players; position++) endings[position] = (pd_ending){-1, -1, false};
    }
}
