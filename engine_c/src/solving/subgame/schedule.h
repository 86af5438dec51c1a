/* The work of one betting round as a list of steps, which is the same on every board.
 *
 * Steps work on rows and blocks. A row has one float for each hand. It holds the opponent's reach at a node on the way
 * down, and the player's values on the way up. A decision shares its row with its first child. Decisions are computed
 * on rows, with a different hand in each vector lane.
 *
 * A block is several rows transposed: it has one vector for each hand, with a different node in each lane. Card
 * removal and showdowns run through the hands one by one, so they are computed on blocks. Blocks also carry reach and
 * values between rounds, where the hands are listed in another order.
 *
 * The steps follow the tree depth first. Terminal nodes wait until they fill a block, and a decision is finished as
 * soon as its children have values. So few rows are in use at once, and they stay in the processor's cache. */
#ifndef PD_SOLVING_SUBGAME_SCHEDULE_H
#define PD_SOLVING_SUBGAME_SCHEDULE_H

#include "solving/betting_tree.h"

/* Lanes without a node use the zero row, which stays zero. */
enum { PD_MOST_LANES = 8, PD_ZERO_ROW = 0, PD_ROOT_ROW = 1 };

typedef enum {
    PD_STEP_ENTER,     /* reach from a block of the previous round, into rows */
    PD_STEP_SPLIT,     /* reach from a decision to its children */
    PD_STEP_FOLDS,     /* reach to values, at folds */
    PD_STEP_SHOWDOWNS, /* reach to values, at showdowns and at any folds that fill the block */
    PD_STEP_SEND,      /* reach at chance nodes, into a block for the next round */
    PD_STEP_RECEIVE,   /* values from such a block, into rows */
    PD_STEP_COMBINE,   /* values from the children to their decision */
    PD_STEP_LEAVE,     /* values from rows, added to a block of the previous round */
    PD_STEP_ALL_INS    /* ENTER, SHOWDOWNS and LEAVE without rows, where the last round has no betting */
} pd_step_kind;

typedef struct {
    int32_t node, row;
    float base, stake; /* of a terminal node, for position 0 */
} pd_operand;

typedef struct {
    pd_step_kind kind;
    int32_t count;              /* of operands that have a node */
    const pd_operand *operands; /* a decision's children, or one for each lane of a block */
    int32_t block;
    int32_t node, actor, first_action; /* of a decision; its actions are numbered within its actor and round */
} pd_step;

typedef struct {
    const pd_step *steps;
    int32_t step_count, steps_before_deal;
    int32_t row_count, block_count; /* the blocks are those for the next round */
    int32_t action_count[2];
} pd_round_schedule;

/* Rounds are counted from the root's. */
typedef struct {
    int32_t round_count;
    pd_round_schedule rounds[PD_MAX_ROUNDS];
    pd_step *steps;
    pd_operand *operands;
} pd_schedule;

/* Returns false if memory runs out. Either way, pd_free_schedule must follow. */
bool pd_build_schedule(const pd_betting_tree *tree, int lanes, pd_schedule *schedule);
void pd_free_schedule(pd_schedule *schedule);

#endif
