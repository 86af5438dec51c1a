/* What a player reads off their hole cards and the board: the made hand, the kind of pair, and the draws. */
#ifndef PD_CARDS_HAND_FEATURES_H
#define PD_CARDS_HAND_FEATURES_H

#include "cards/evaluator.h"

/* python: begin */
/* The best pair that holds a hole card, by its place among the board's ranks. A pocket pair between the board's top
   and bottom is a middle pair. On an empty board any pocket pair is an overpair. */
typedef enum { PD_NO_PAIR, PD_UNDERPAIR, PD_BOTTOM_PAIR, PD_MIDDLE_PAIR, PD_TOP_PAIR, PD_OVERPAIR } pd_pair_kind;

/* By the ranks that complete it: one, or several. A double gutshot counts as open-ended. */
typedef enum { PD_NO_STRAIGHT_DRAW, PD_GUTSHOT, PD_OPEN_ENDED } pd_straight_draw;

/* A draw needs a hole card, and is given whether or not a card is still to come. */
typedef struct {
    uint8_t category, board_category; /* pd_category of all the cards, and of the board alone */
    uint8_t made_with;                /* the fewest hole cards that make the hand, kickers apart */
    uint8_t pair;                     /* pd_pair_kind */
    bool pocket_pair;
    uint8_t kicker;         /* the highest hole card in no pair, 2 to 14; 0 if there is none */
    uint8_t better_kickers; /* the ranks above it that are in neither the hole nor the board */
    uint8_t overcards;      /* the hole cards above every card of the board */

    bool flush_draw;              /* four of a suit, and no flush */
    uint8_t suited, suited_with;  /* the longest suit that has a hole card: all its cards, and those in the hole */
    uint8_t better_flush_cards;   /* unseen cards of that suit above the best in the hole; 0 is the nuts */
    uint8_t straight_draw;        /* pd_straight_draw; none once a straight is made */
    uint8_t straight_draw_with;   /* the fewest hole cards that give that kind of draw */
    uint8_t board_suited;         /* the board's longest suit */
    uint8_t board_connected;      /* the most board ranks within one straight */
} pd_hand_features;

/* For one to three hole cards, and a board of up to seven others. */
pd_hand_features pd_hand_features_of(pd_cardset hole, pd_cardset board);
/* python: end */

/* The usual count of outs: nine for a flush and four for each end of a straight, none twice. */
static inline int pd_drawing_outs(const pd_hand_features *features) {
    return 9 * features->flush_draw + (4 - features->flush_draw) * features->straight_draw;
}

/* Bill Chen's points for two hole cards, from -1 for 72 offsuit to 20 for aces. */
int pd_chen_points(int first, int second);

#endif
