/* The cards of one sample of local best response, and how each of the responder's hands fares against each holding. */
#ifndef PD_SOLVING_LBR_CARDS_H
#define PD_SOLVING_LBR_CARDS_H

#include "game/rules.h"
#include "random.h"
#include "solving/lbr/scratch.h"

/* Where runouts are sampled, the responder must not be scored on the sample that it decided by. */
typedef enum { PD_TO_DECIDE, PD_TO_SCORE, PD_LBR_PURPOSES } pd_lbr_purpose;

typedef struct {
    const pd_game *game;
    const double *preflop_equity; /* as in pd_lbr_settings */
    /* Every holding of the deck, highest card first. Two-card holdings have their pd_holding_number. */
    int holdings;
    uint8_t (*holes)[PD_MAX_HOLE];
    pd_cardset *sets;
    /* The responder's hands. Hand i is played in position i % 2. */
    int hands;
    uint8_t (*own_holes)[PD_MAX_HOLE];
    pd_cardset *own_sets;
    uint8_t board[PD_MAX_BOARD];
    uint64_t runout_key;
    /* These are [hand][holding]. `unblocked` is 1 where the two share no card, and otherwise 0. */
    float *unblocked, *margins[PD_MAX_ROUNDS][PD_LBR_PURPOSES];
    bool known[PD_MAX_ROUNDS][PD_LBR_PURPOSES];
} pd_lbr_cards;

/* The arrays last until `scratch` is freed. Each function that takes a scratch fails if memory runs out. */
bool pd_open_lbr_cards(pd_lbr_cards *cards, const pd_game *game, int deals, const double *preflop_equity,
                       pd_scratch *scratch);
void pd_deal_lbr_cards(pd_lbr_cards *cards, pd_random *random);

/* P(win) - P(lose) at a showdown, given the board of `round`, as [hand][holding]. It is 0 where cards clash. It is exact
   unless there are many runouts, as before the flop, and is then an unbiased estimate. */
const float *pd_lbr_margins(pd_lbr_cards *cards, int round, pd_lbr_purpose purpose, pd_scratch *scratch);

static inline pd_cardset pd_lbr_shown(const pd_lbr_cards *cards, int round) {
    return pd_cardset_of(cards->board, pd_board_size(cards->game, round));
}

/* The number of holdings that this round's board and `taken` other cards leave. */
double pd_lbr_holdings_left(const pd_lbr_cards *cards, int round, int taken);

double pd_lbr_total(const pd_lbr_cards *cards, const double *range);
/* The sum over holdings of a range's weight times the entry in one hand's row of a table. */
double pd_lbr_dot(const pd_lbr_cards *cards, const double *range, const float *table, int hand);

#endif
