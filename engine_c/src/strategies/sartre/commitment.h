/* The stakes of a no-limit decision, and which cases may vote on it when the stakes are high. Designed here.
 *
 * Retrieval always finds some case, however unlike the decision it is. That costs little in a small pot, but a call of a
 * small bet is no reason to call off a stack. An action is a commitment if it leaves at most 1.5 pots behind, or if it
 * calls or makes a bet of three pots or more. Only close cases may vote for one: their hands are of about the same
 * strength, and for a call they faced about as high a price and were about as deep in the pot, or more so. With no close
 * case, the player calls only if its hand strength is at least 1 - 0.025 / min(f, 1)^2, for a bet of f pots. */
#ifndef PD_STRATEGIES_SARTRE_COMMITMENT_H
#define PD_STRATEGIES_SARTRE_COMMITMENT_H

#include "strategies/sartre/sartre.h"

/* Sets the features that no-limit has in place of limit's. */
void pd_sartre_read_stakes(const pd_betting *betting, uint8_t *features);
/* The size of a raise to this total, as a case stores it. */
uint8_t pd_sartre_size_of(const pd_betting *betting, int32_t total);

/* Whether calling is a commitment. */
bool pd_call_commits(const pd_sartre_point *decision);
/* Whether a recorded case may vote on a call that is a commitment. */
bool pd_is_close_case(const pd_sartre_point *decision, const pd_sartre_point *recorded);
/* The rule that decides such a call when no case is close. */
bool pd_is_strong_enough_to_call(const pd_sartre_point *decision);

/* The size that a recorded raise votes for: PD_SARTRE_SIZES for all-in, or -1 if it may not vote for a raise at all. */
int pd_size_voted_for(const pd_sartre_point *decision, const pd_sartre_point *recorded, int size);

#endif
