/* The information sets of all the holdings on a board, for a best response. */
#ifndef PD_SOLVING_CARD_ABSTRACTION_RANGE_INFOSETS_H
#define PD_SOLVING_CARD_ABSTRACTION_RANGE_INFOSETS_H

#include "solving/card_abstraction/abstraction.h"
#include "play/policy.h"

/* What pd_infoset gives for each holding, but with one ranking of each last board shared by them all. */
void pd_range_infosets(const pd_card_abstraction *abstraction, const pd_range *range, uint64_t *infosets);

#endif
