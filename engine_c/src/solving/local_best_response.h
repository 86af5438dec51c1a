/* Local best response (LBR): Lisý and Bowling, "Equilibrium Approximation Quality of Current No-Limit Poker Bots" (2017).
 *
 * The responder follows the bot's range by Bayes' rule. Let w be its equity against that range, P the pot and c the
 * amount to call. It supposes that the hand is checked down after its action, and takes the action of highest value:
 *
 *     fold           0
 *     call           w P - (1 - w) c
 *     raise by a     f P + (1 - f) (w' (P + a) - (1 - w') (c + a))
 *
 * Here f is the probability that the range folds, and w' is the equity against the holdings that continue. Ties go to
 * the more passive action. That is a strategy like any other, so what it wins is a lower bound on exploitability.
 *
 * One sample is one board with several duplicate deals: the responder plays each deal's first hole cards in position 0
 * and its second in position 1. The bot is dealt no cards. A terminal state z is worth
 *
 *     sum over holdings h of reach(h) * payoff(z, h) / (the number of holdings that the visible cards leave)
 *
 * where reach(h) is the probability that the bot takes its actions with h, and an all-in is paid by equity. The bot's
 * folds, all-ins and final calls are all followed, since they need no further query. Of its other actions one is drawn
 * from the range, and reach is divided by the probability of that draw. So the sum over terminal states is unbiased.
 *
 * All the hands of a position share those draws and the bot's answers. The walk is depth first, which suits a bot that
 * solves subgames as it plays. Amounts are in chips. */
#ifndef PD_SOLVING_LOCAL_BEST_RESPONSE_H
#define PD_SOLVING_LOCAL_BEST_RESPONSE_H

#include "play/policy.h"
#include "solving/bet_abstraction.h"

/* python: begin */
typedef struct {
    const pd_policy *policy;
    /* Whether `decide` gives one draw from the strategy, by the view's hand number, in place of probabilities. */
    bool sampled;
    /* For a policy with no `decide`: the total of a raise short of all-in, at this quantile of those that the cards
       make. It returns 0 if there is none, and -1 to give up. */
    int32_t (*raise_at)(void *self, const pd_betting *betting, const uint8_t *cards, double quantile);
} pd_lbr_bot;

typedef struct {
    pd_game game;
    pd_lbr_bot bot;
    const pd_bet_abstraction *bets; /* it must not offer every size */
    uint32_t active_rounds;         /* one bit a round; in the others the responder checks or calls */
    int32_t deals;                  /* on each board */
    const double *preflop_equity;   /* NULL, or with hold'em's cards, the exact table of [holding][opposing holding] */
} pd_lbr_settings;

/* A terminal state, summed over the responder's hands that come to it. */
typedef struct {
    double chips, hands; /* what the responder wins, and the expected number of hands that end so */
    int32_t responder, round; /* the round is that of the last action */
} pd_lbr_outcome;

/* What one board came to. `text` has a line "betting:cards" for each outcome, with the cards of a typical hand, or with
   none if the bot's range has no holding that fits the whole board. */
typedef struct {
    pd_lbr_outcome *outcomes;
    char *text;
    size_t count, text_length;
    bool mixed; /* whether a sampled bot was seen to mix its actions */
} pd_lbr_result;

typedef struct pd_lbr pd_lbr;

/* Returns NULL if memory ran out. What the settings point to must outlive the result. */
pd_lbr *pd_open_lbr(const pd_lbr_settings *settings);
void pd_close_lbr(pd_lbr *lbr);

/* Plays the board that `seed` deals. The result lasts until the next call. It is NULL if the bot gave up, or if memory
   ran out, which sets `*out_of_memory`. */
const pd_lbr_result *pd_play_lbr_board(pd_lbr *lbr, uint64_t seed, bool *out_of_memory);
/* python: end */

/* python: callback int32_t pd_python_raise_at(void *self, const pd_betting *betting, const uint8_t *cards, double quantile) */

#endif
