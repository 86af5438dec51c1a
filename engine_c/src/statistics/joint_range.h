/* The joint distribution of two players' hole cards, and the expectations over it that AIVAT needs.
 *
 * Each player has a weight for each holding. A pair of holdings has the product of their weights, or zero if they share
 * a card with each other or with the board. Probabilities are those products over their sum. */
#ifndef PD_STATISTICS_JOINT_RANGE_H
#define PD_STATISTICS_JOINT_RANGE_H

#include "cards/matchups.h"

/* python: begin */
enum { PD_MOST_ENUMERATED_DEALS = 64, PD_MOST_EQUITY_SAMPLES = 4096 };

typedef struct {
    int32_t count;              /* at most PD_HOLDINGS */
    const pd_cardset *holdings; /* [count], all of one card or all of two */
    const double *weights[2];   /* [count] for each player */
    pd_cardset deck, board;
} pd_joint_range;

/* Writes the probability that `player` has each holding. */
void pd_holding_probabilities(const pd_joint_range *joint, int player, double *probabilities);

/* Writes the sets of `size` cards that may join the board, with their probabilities, and returns their number.
   If there are more than PD_MOST_ENUMERATED_DEALS, it writes `samples` independent draws of equal probability.
   Both arrays need room for the larger of those two numbers. */
int pd_next_deals(const pd_joint_range *joint, int size, int samples, uint64_t seed, pd_cardset *deals, double *probabilities);

/* The probability that player 0 wins a showdown after `to_come` more cards, less the probability that it loses.
   With more than PD_MOST_ENUMERATED_DEALS runouts, this is an unbiased estimate from `samples` independent draws. */
double pd_showdown_margin(const pd_joint_range *joint, int to_come, int samples, uint64_t seed);

/* For each deal, estimates player 0's equity once that deal and then `to_come` more cards have joined the board.
   All deals share one set of at most PD_MOST_EQUITY_SAMPLES samples, so a deal's estimate does not depend on the other
   deals in the list. It is 1/2 if no sample fits the deal. */
void pd_sample_equities(const pd_joint_range *joint, const pd_cardset *deals, int deal_count, int to_come, int samples,
                        uint64_t seed, double *equities);

/* Writes pd_hand_strength of `hole` once each deal has joined the board. */
void pd_strengths_after(const pd_joint_range *joint, pd_cardset hole, const pd_cardset *deals, int deal_count, double *strengths);
/* python: end */

#endif
