#include "strategies/pareto/inputs.h"

#define AS_LABEL(name, meaning) {#name, meaning},
static const pd_input_label PREFLOP[] = {
    TABLE_INPUTS(AS_LABEL) PREFLOP_TABLE_INPUTS(AS_LABEL) PREFLOP_CARD_INPUTS(AS_LABEL)};
static const pd_input_label POSTFLOP[] = {
    TABLE_INPUTS(AS_LABEL) POSTFLOP_TABLE_INPUTS(AS_LABEL) POSTFLOP_CARD_INPUTS(AS_LABEL)};

pd_input_label pd_pareto_input(bool postflop, int input) { return postflop ? POSTFLOP[input] : PREFLOP[input]; }
