/* A simple bot comes to the last round with the same range and the same pot after many different bettings, and then
 * plays on in the same way. Such lines are worked out once. */
#include <string.h>

#include "solving/best_response/last_round.h"

/* A strategy with more cells seldom has twins, and costs too much to ask twice. */
enum { MOST_CELLS = 64 };

typedef struct {
    pd_ending endings[PD_ROUND_STEPS];
    float chances[];
} play;

pd_response_outcome pd_join_twins(pd_batch *batch, const pd_plans *plans, pd_line *lines, int *count, pd_line **distinct) {
    size_t all = (size_t)*count, reach_size = (size_t)pd_holdings_in(&lines->betting.game) * sizeof *lines->reach;
    for (size_t line = 0; line < all; line++) distinct[line] = &lines[line], lines[line].twin = NULL;
    if (batch->cells.count > MOST_CELLS) return PD_RESPONDED;

    size_t stride = PD_KINDS * batch->cells.count, floats = (size_t)plans->asked * stride;
    size_t size = sizeof(play) + (floats + floats % 2) * sizeof(float), kept = 0;
    char *plays = pd_batch_memory(batch, all * size);
    if (!plays) return PD_OUT_OF_MEMORY;
    for (pd_line *line = lines; line < lines + all; line++) {
        play *its = memset(plays + kept * size, 0, size);
        if (!pd_read_line(batch, plans, line, its->chances, stride, its->endings)) return PD_POLICY_GAVE_UP;
        size_t same = 0;
        while (same < kept && (memcmp(plays + same * size, its, size) || memcmp(distinct[same]->reach, line->reach, reach_size)))
            same++;
        if (same == kept) distinct[kept++] = line;
        else line->twin = distinct[same]->twin, distinct[same]->twin = line;
    }
    *count = (int)kept;
    return PD_RESPONDED;
}
