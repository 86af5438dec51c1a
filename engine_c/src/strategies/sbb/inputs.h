/* The fourteen inputs of a team, each from 0 to 10. */
#ifndef PD_STRATEGIES_SBB_INPUTS_H
#define PD_STRATEGIES_SBB_INPUTS_H

#include "strategies/sbb/sbb.h"

/* Brings `team->inputs` up to date for this decision. */
void pd_sbb_read_inputs(pd_sbb_team *team, const pd_view *view);

/* Adds a finished hand to the team's history. */
void pd_sbb_update_history(pd_sbb_team *team, const pd_view *view);

#endif
