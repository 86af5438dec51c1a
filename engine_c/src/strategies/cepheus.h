/* Plays the first round of heads-up limit hold'em from a table, and leaves the later rounds to another policy. */
#ifndef PD_STRATEGIES_CEPHEUS_H
#define PD_STRATEGIES_CEPHEUS_H

#include "cards/matchups.h"
#include "play/policy.h"

/* python: begin */
enum { PD_PREFLOP_BETTINGS = 8 };

/* The bettings go '', c, r, cr, rr, crr, rrr, crrr. After any other, `later` decides. It must have classes. */
typedef struct {
    double shares[PD_PREFLOP_BETTINGS][PD_HAND_CLASSES][PD_KINDS];
    pd_policy later;
} pd_preflop_table;

pd_policy pd_preflop_table_policy(pd_preflop_table *table);
/* python: end */

#endif
