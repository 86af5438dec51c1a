/* Times a policy that runs in this process. Times are in seconds. */
#ifndef PD_PLAY_STOPWATCH_H
#define PD_PLAY_STOPWATCH_H

#include "play/policy.h"

/* python: begin */
/* The time of a decision includes that spent observing since the decision before, as it would at a socket. */
typedef struct {
    pd_policy timed;
    pd_policy overrun;   /* decides in place of `timed` once `seconds` exceeds `allowance` */
    double called_at;    /* on the clock of pd_seconds_now, or 0 between calls */
    double observing;    /* since the last decision */
    double seconds;      /* of all decisions */
    double longest, allowance;
    uint64_t decisions;
    uint32_t hand; /* of the latest call */
} pd_stopwatch;

/* A monotonic clock. */
double pd_seconds_now(void);
pd_policy pd_stopwatch_policy(pd_stopwatch *stopwatch);
/* python: end */

#endif
