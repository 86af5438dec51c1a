/* Asks the bot what it does with a range. Holdings with no weight are left out wherever each one costs a call.
 *
 * A sampled bot gives single actions, whose frequencies are unbiased estimates of its probabilities. Every answer has
 * fresh draws. Each function that returns a bool returns false if the bot gave up or memory ran out. */
#ifndef PD_SOLVING_LBR_QUERIES_H
#define PD_SOLVING_LBR_QUERIES_H

#include "play/range_query.h"
#include "solving/lbr/cards.h"
#include "solving/local_best_response.h"

/* The bot's actions. PD_LBR_RAISE is a limit raise, or any no-limit raise short of all-in. */
enum { PD_LBR_FOLD, PD_LBR_CALL, PD_LBR_ALL_IN, PD_LBR_RAISE, PD_LBR_BRANCHES };

typedef struct {
    double *probability[PD_LBR_BRANCHES]; /* by holding */
    /* For a sampled bot: its actions as [holding][samples], and whether any holding was seen to take two. */
    pd_action *draws;
    int samples;
    bool mixed;
} pd_lbr_answer;

typedef struct {
    pd_lbr_bot bot;
    const pd_lbr_cards *cards;
    pd_scratch *scratch;
    pd_random hand_numbers; /* for a sampled bot */
    bool mixed;
    /* For a C policy in a two-card game: the holdings that it plays alike on each round's board. */
    bool grouped[PD_MAX_ROUNDS];
    pd_ranking rankings[PD_MAX_ROUNDS];
    pd_holding_groups groups[PD_MAX_ROUNDS];
} pd_lbr_asker;

/* Call this after each deal. */
void pd_restart_asker(pd_lbr_asker *asker, uint64_t seed);

/* The answer that the responder goes by. Its arrays are taken from the scratch. */
bool pd_ask_to_decide(pd_lbr_asker *asker, const pd_betting *betting, const double *range, pd_lbr_answer *answer);
/* For a sampled bot, a second answer to be scored on. It is independent of `believed`, but for its number of draws. */
bool pd_ask_to_score(pd_lbr_asker *asker, const pd_betting *betting, const double *range, const pd_lbr_answer *believed,
                     pd_lbr_answer *answer);

/* Draws one of the no-limit raises short of all-in that this holding makes. The total is 0 if it makes none. */
bool pd_draw_lbr_raise(pd_lbr_asker *asker, const pd_betting *betting, const pd_lbr_answer *answer, int holding,
                       pd_random *random, pd_action *raise);
/* The probability of that raise for each holding with a weight in `range`, in an array from the scratch, or NULL. */
double *pd_ask_about_raise(pd_lbr_asker *asker, const pd_betting *betting, const pd_lbr_answer *answer,
                           const double *range, pd_action raise);

#endif
