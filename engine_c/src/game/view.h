/* What one seat may know of a hand. Every policy, and every line sent to a socket, is given this and no more. */
#ifndef PD_GAME_VIEW_H
#define PD_GAME_VIEW_H

#include <string.h>

#include "game/deal.h"

/* python: begin */
typedef struct {
    const pd_betting *betting;
    uint32_t hand;
    uint8_t position, board_size;
    pd_deal cards; /* hidden cards are PD_NO_CARD */
    const double *strength; /* what pd_view_strength gives, if the view's maker knows it already; otherwise NULL */
} pd_view;

/* A view that owns its betting, so that it outlives the hand. */
typedef struct {
    pd_view view;
    pd_betting betting;
} pd_snapshot;

void pd_look(pd_view *view, const pd_betting *betting, const pd_deal *deal, uint32_t hand, int position);
/* Returns the snapshot's view. */
pd_view *pd_take_snapshot(pd_snapshot *snapshot, const pd_view *view);
/* The viewer's hand strength against one opponent, on the cards visible now. */
double pd_view_strength(const pd_view *view);
/* python: end */

/* Turns the view of one who has just acted into that of the next to act: pd_look, with only the changes written. */
static inline void pd_pass_view(pd_view *view, const pd_deal *deal, int round_before) {
    const pd_betting *betting = view->betting;
    if (betting->round != round_before) {
        pd_look(view, betting, deal, view->hand, betting->actor);
        return;
    }
    memset(view->cards.hole[view->position], PD_NO_CARD, PD_MAX_HOLE);
    view->position = betting->actor;
    memcpy(view->cards.hole[view->position], deal->hole[view->position], PD_MAX_HOLE);
}

static inline pd_cardset pd_view_hole(const pd_view *view) {
    return pd_cardset_of(view->cards.hole[view->position], view->betting->game.hole_cards);
}
static inline pd_cardset pd_view_board(const pd_view *view) { return pd_cardset_of(view->cards.board, view->board_size); }

#endif
