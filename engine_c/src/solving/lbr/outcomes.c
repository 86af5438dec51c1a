/* Scores terminal states against the bot's whole range, and keeps an example of each. */
#include <string.h>

#include "game/notation.h"
#include "solving/lbr/walk.h"
#include "solving/terminal.h"

static bool make_room(pd_lbr *lbr) {
    pd_lbr_result *result = &lbr->result;
    if (result->count == lbr->outcome_room) {
        pd_lbr_outcome *outcomes = realloc(result->outcomes, (2 * result->count + 1) * sizeof *outcomes);
        if (!outcomes) return false;
        result->outcomes = outcomes, lbr->outcome_room = 2 * result->count + 1;
    }
    size_t needed = result->text_length + 2 * PD_MAX_LINE;
    if (needed > lbr->text_room) {
        char *text = realloc(result->text, 2 * needed);
        if (!text) return false;
        result->text = text, lbr->text_room = 2 * needed;
    }
    return true;
}

/* Writes the cards of this hand against a holding from the range. At a showdown, holdings that lose are more likely. */
static size_t write_example(pd_lbr *lbr, const pd_betting *betting, const double *reach, const float *margins, int hand,
                            double *weights, char *text) {
    const pd_lbr_cards *cards = &lbr->cards;
    pd_cardset taken = cards->own_sets[hand] | pd_lbr_shown(cards, betting->round);
    const float *margin = margins ? margins + (size_t)hand * (size_t)cards->holdings : NULL;
    for (int holding = 0; holding < cards->holdings; holding++)
        weights[holding] = cards->sets[holding] & taken ? 0 : reach[holding] * (margin ? 1 + margin[holding] : 1);
    int holding = pd_draw_holding(weights, cards->holdings, &lbr->random);
    if (holding < 0) return 0;
    pd_deal deal;
    pd_clear_deal(&deal);
    memcpy(deal.hole[lbr->responder], cards->own_holes[hand], cards->game->hole_cards);
    memcpy(deal.hole[!lbr->responder], cards->holes[holding], cards->game->hole_cards);
    memcpy(deal.board, cards->board, sizeof deal.board);
    return pd_write_cards(text, betting, &deal);
}

bool pd_score_lbr_line(pd_lbr *lbr, const pd_betting *betting, int round, pd_lbr_line line) {
    pd_lbr_cards *cards = &lbr->cards;
    const float *margins = pd_is_showdown(betting) ? pd_lbr_margins(cards, round, PD_TO_SCORE, &lbr->scratch) : NULL;
    double *weights = pd_take_scratch(&lbr->scratch, (size_t)cards->holdings, sizeof *weights);
    lbr->scratch.exhausted |= !make_room(lbr);
    if (lbr->scratch.exhausted) return false;

    pd_terminal_payoff payoff = pd_terminal_payoff_of(betting, lbr->responder);
    double holdings = pd_lbr_holdings_left(cards, round, cards->game->hole_cards), most = 0;
    pd_lbr_outcome outcome = {.responder = lbr->responder, .round = round};
    int example = line.hands[0];
    for (const int *hand = line.hands; hand < line.hands + line.hand_count; hand++) {
        double probability = pd_lbr_dot(cards, line.reach, cards->unblocked, *hand) / holdings;
        double chips = payoff.base * probability;
        if (margins) chips += payoff.stake * pd_lbr_dot(cards, line.reach, margins, *hand) / holdings;
        outcome.chips += chips, outcome.hands += probability;
        if (chips > most) most = chips, example = *hand;
    }

    pd_lbr_result *result = &lbr->result;
    result->outcomes[result->count++] = outcome;
    char *text = result->text + result->text_length;
    text += pd_write_betting(text, betting);
    *text++ = ':';
    if (most > 0) text += write_example(lbr, betting, line.reach, margins, example, weights, text);
    *text++ = '\n';
    result->text_length = (size_t)(text - result->text);
    return true;
}
