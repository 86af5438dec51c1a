/* After many different betting lines, a simple bot reaches the last round with the same range and the same pot, and
 * then plays the same strategy. Such lines have the same values, so only one of them is evaluated. */
#include <string.h>

#include "solving/best_response/last_round.h"

/* A strategy with more buckets seldom has duplicates, and is too slow to query a second time. */
enum { MOST_BUCKETS = 64 };

typedef struct {
    pd_terminal_payoff payoffs[PD_ROUND_NODES];
    float probabilities[];
} line_signature;

pd_response_outcome pd_merge_duplicate_lines(pd_batch *batch, const pd_plans *plans, pd_betting_line *lines, int *count,
                                             pd_betting_line **distinct) {
    size_t all = (size_t)*count, reach_size = (size_t)pd_holdings_in(&lines->betting.game) * sizeof *lines->reach;
    for (size_t line = 0; line < all; line++) distinct[line] = &lines[line], lines[line].next_duplicate = NULL;
    if (batch->buckets.count > MOST_BUCKETS) return PD_RESPONDED;

    size_t stride = PD_KINDS * batch->buckets.count, floats = (size_t)plans->decisions * stride;
    size_t size = sizeof(line_signature) + (floats + floats % 2) * sizeof(float), kept = 0;
    char *signatures = pd_batch_memory(batch, all * size);
    if (!signatures) return PD_OUT_OF_MEMORY;
    for (pd_betting_line *line = lines; line < lines + all; line++) {
        line_signature *signature = memset(signatures + kept * size, 0, size);
        if (!pd_read_line(batch, plans, line, signature->probabilities, stride, signature->payoffs))
            return PD_POLICY_GAVE_UP;
        size_t same = 0;
        while (same < kept && (memcmp(signatures + same * size, signature, size) ||
                               memcmp(distinct[same]->reach, line->reach, reach_size)))
            same++;
        if (same == kept) distinct[kept++] = line;
        else line->next_duplicate = distinct[same]->next_duplicate, distinct[same]->next_duplicate = line;
    }
    *count = (int)kept;
    return PD_RESPONDED;
}
