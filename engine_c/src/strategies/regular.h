/* Two families of rule-based players for limit hold'em at 2 to 10 seats, designed here. They share no rule, so what is
 * learnt against one can be judged against the other. */
#ifndef PD_STRATEGIES_REGULAR_H
#define PD_STRATEGIES_REGULAR_H

#include "play/policy.h"

/* python: begin */
/* Plays by rules of thumb: Chen's points before the flop, and after it a grade from 0 (nothing) to 6 (a monster). */
typedef struct {
    double points_to_call, points_to_raise; /* on the button of an unraised pot; more are needed elsewhere */
    int grade_to_call, grade_to_bet;        /* against one bet, and when checked to */
    double bluffing;                        /* how often it bets a draw, or nothing against one or two who checked */
    double trapping;                        /* how often it only checks or calls the flop with a monster */
} pd_book_style;

pd_policy pd_by_the_book(pd_book_style *style);

/* Plays by the odds: a share of the best starting hands, and after the flop its chance of winning against the price. */
typedef struct {
    double playing, raising; /* the shares of hands that it plays and raises, first in with five to act */
    double respect;          /* each bet or raise that it faces counts as this many more opponents */
    double value;            /* the chance of being ahead with which it bets */
    double optimism;         /* multiplies its chance of winning when it weighs a call */
    double bluffing;         /* how often it bets or raises a draw, or bets nothing when last to act */
    double better_hands[169]; /* by pd_hand_class, the share that it ranks higher; pd_by_the_odds fills it */
} pd_odds_style;

pd_policy pd_by_the_odds(pd_odds_style *style);
/* python: end */

#endif
