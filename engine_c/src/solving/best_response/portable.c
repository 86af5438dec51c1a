/* Four betting lines at a time, in 128-bit vectors. */
#include "vector128.h"

#define TARGET
#define LANES 4
#define EVALUATE_LINES pd_evaluate_lines_portable
#define MAXIMUM pd_larger_f32
#define FUSED(a, b, c) ((a) * (b) + (c))

#include "solving/best_response/sweep.h"
