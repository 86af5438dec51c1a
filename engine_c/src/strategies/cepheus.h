/* Plays the first round of heads-up limit hold'em from a table, and leaves the postflop rounds to another policy. */
#ifndef PD_STRATEGIES_CEPHEUS_H
#define PD_STRATEGIES_CEPHEUS_H

#include "cards/matchups.h"
#include "play/policy.h"

/* python: begin */
enum { PD_PREFLOP_BETTINGS = 8 };

/* The betting sequences are in the order '', c, r, cr, rr, crr, rrr, crrr. After any other, `postflop` decides. That
 * policy must have `classes`. */
typedef struct {
    double probabilities[PD_PREFLOP_BETTINGS][PD_HAND_CLASSES][PD_KINDS];
    pd_policy postflop;
} pd_preflop_table;

pd_policy pd_preflop_table_policy(pd_preflop_table *table);
/* python: end */

#endif
