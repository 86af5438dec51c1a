/* Asks a fixed strategy how likely it is to take given actions, sizes included, with many holdings at one state.
   This is what a best response, local best response and AIVAT need to follow the strategy's range.
   Each function that returns a bool returns false if the policy gave up. */
#ifndef PD_PLAY_RANGE_QUERY_H
#define PD_PLAY_RANGE_QUERY_H

#include "play/holdings.h"

/* python: begin */
/* Each of the `count` rows of `cards` has the actor's hole cards and then the board. For each row, this writes the
   probabilities of a fold, a call and a raise of any size. */
bool pd_decide_rows(const pd_policy *policy, const pd_betting *betting, const uint8_t *cards, size_t count,
                    double *probabilities);

/* For each such row, writes the probability of each of the actions: `probabilities` is [count][action_count]. */
bool pd_decide_action_rows(const pd_policy *policy, const pd_betting *betting, const uint8_t *cards, size_t count,
                           const pd_action *actions, size_t action_count, double *probabilities);

/* Writes the no-limit totals that the policy may raise to with any such row, in ascending order, and their number.
   If there are more than `room`, the number written is room + 1. */
bool pd_list_raises(const pd_policy *policy, const pd_betting *betting, const uint8_t *cards, size_t count,
                    int32_t *totals, size_t room, size_t *total_count);

/* The holdings of a range, in groups that one policy plays alike. `group` is by holding, and `example` has one holding
   for each of the `count` groups. Without classes, each holding is a group of its own. */
typedef struct {
    const pd_range *range;
    int32_t count;
    uint32_t group[PD_HOLDINGS];
    uint16_t example[PD_HOLDINGS];
} pd_holding_groups;

/* Call this once for each board. The groups serve for any betting of that round, as long as `range` lives. */
void pd_group_holdings(pd_holding_groups *groups, const pd_policy *policy, const pd_range *range);

/* Asks the policy once for each group. `probabilities` is [range->count][action_count], in the order of the range. */
bool pd_decide_range(const pd_policy *policy, const pd_betting *betting, const pd_holding_groups *groups,
                     const pd_action *actions, size_t action_count, double *probabilities);
/* python: end */

/* python: callback bool pd_python_decide_rows(void *self, const pd_betting *betting, const uint8_t *cards, size_t count, const pd_action *actions, size_t action_count, double *probabilities) */

#endif
