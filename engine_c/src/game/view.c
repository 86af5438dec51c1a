#include "game/view.h"

#include "cards/strength.h"

void pd_look(pd_view *view, const pd_betting *betting, const pd_deal *deal, uint32_t hand, int position) {
    view->betting = betting;
    view->strength = NULL;
    view->hand = hand;
    view->position = (uint8_t)position;
    view->board_size = (uint8_t)pd_board_size(&betting->game, betting->round);
    pd_clear_deal(&view->cards);
    for (int card = 0; card < PD_MAX_BOARD; card++) /* a fixed count, which needs no branch */
        view->cards.board[card] = deal->board[card] | (card < view->board_size ? 0 : PD_NO_CARD);
    unsigned shown = (1u << position) | (pd_is_showdown(betting) ? betting->live : 0u);
    for (; shown; shown &= shown - 1) {
        int owner = __builtin_ctz(shown);
        memcpy(view->cards.hole[owner], deal->hole[owner], PD_MAX_HOLE);
    }
}

pd_view *pd_take_snapshot(pd_snapshot *snapshot, const pd_view *view) {
    pd_copy_betting(&snapshot->betting, view->betting);
    snapshot->view = *view;
    snapshot->view.betting = &snapshot->betting;
    snapshot->view.strength = NULL;
    return &snapshot->view;
}

double pd_view_strength(const pd_view *view) {
    if (view->strength) return *view->strength;
    const pd_game *game = &view->betting->game;
    return pd_hand_strength(pd_view_hole(view), pd_view_board(view), pd_deck(game->ranks, game->suits));
}
