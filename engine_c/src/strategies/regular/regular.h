/* Two families of rule-based players for limit hold'em at 2 to 10 seats, designed here. They share no rule, so a bot
 * that is trained against one family can be evaluated against the other. */
#ifndef PD_STRATEGIES_REGULAR_REGULAR_H
#define PD_STRATEGIES_REGULAR_REGULAR_H

#include "play/policy.h"

/* python: begin */
/* Plays by rules of thumb: Chen's points before the flop, and after it a grade from 0 (nothing) to 6 (a monster). */
typedef struct {
    double points_to_call, points_to_raise; /* on the button of an unraised pot; more are needed elsewhere */
    int grade_to_call, grade_to_bet;        /* against one bet, and when checked to */
    double bluffing;                        /* how often it bets a draw, or bluffs after one or two checks */
    double trapping;                        /* how often it only checks or calls the flop with a monster */
} pd_heuristic_style;

pd_policy pd_heuristic_policy(pd_heuristic_style *style);

/* Plays a top fraction of starting hands, and after the flop compares its chance of winning with the pot odds. */
typedef struct {
    double playing, raising; /* the fractions of hands that it plays and raises, first in with five to act */
    double respect;          /* each bet or raise that it faces counts as this many more opponents */
    double value;            /* the chance of being ahead with which it bets */
    double optimism;         /* multiplies its chance of winning when it weighs a call */
    double bluffing;         /* how often it bets or raises a draw, or bluffs when last to act */
    /* for each pd_hand_class, the fraction of holdings ranked higher; pd_pot_odds_policy fills it in */
    double better_hands[169];
} pd_pot_odds_style;

pd_policy pd_pot_odds_policy(pd_pot_odds_style *style);
/* python: end */

#endif
