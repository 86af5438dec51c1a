/* Four betting lines at a time, in whatever vectors the compiler has. */
typedef int masks __attribute__((vector_size(4 * sizeof(float))));

#define TARGET
#define LANES 4
#define EVALUATE_LINES pd_evaluate_lines_portable
#define MAXIMUM(a, b) ((lanes)((((a) > (b)) & (masks)(a)) | (~((a) > (b)) & (masks)(b))))
#define FUSED(a, b, c) ((a) * (b) + (c))

#include "solving/best_response/sweep.h"
