#define _DEFAULT_SOURCE
#include "play/stopwatch.h"

#include <time.h>

double pd_seconds_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void start(pd_stopwatch *stopwatch, const pd_view *view) {
    stopwatch->hand = view->hand;
    stopwatch->called_at = pd_seconds_now();
}

static double stop(pd_stopwatch *stopwatch) {
    double seconds = pd_seconds_now() - stopwatch->called_at;
    stopwatch->called_at = 0;
    return seconds;
}

static bool has_overrun(const pd_stopwatch *stopwatch) { return stopwatch->seconds > stopwatch->allowance; }

static bool observe(void *self, const pd_view *view) {
    pd_stopwatch *stopwatch = self;
    if (has_overrun(stopwatch)) return true;
    start(stopwatch, view);
    bool goes_on = stopwatch->timed.observe(stopwatch->timed.self, view);
    stopwatch->observing += stop(stopwatch);
    return goes_on;
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    pd_stopwatch *stopwatch = self;
    if (!has_overrun(stopwatch)) {
        start(stopwatch, view);
        bool goes_on = stopwatch->timed.decide(stopwatch->timed.self, view, decision);
        double seconds = stop(stopwatch) + stopwatch->observing;
        stopwatch->observing = 0;
        stopwatch->decisions++;
        stopwatch->seconds += seconds;
        if (seconds > stopwatch->longest) stopwatch->longest = seconds;
        if (!goes_on || !has_overrun(stopwatch)) return goes_on;
        pd_clear_decision(decision); /* it came too late */
    }
    return stopwatch->overrun.decide(stopwatch->overrun.self, view, decision);
}

pd_policy pd_stopwatch_policy(pd_stopwatch *stopwatch) {
    return (pd_policy){.self = stopwatch,
                       .decide = decide,
                       .observe = stopwatch->timed.observe ? observe : NULL,
                       .endings_suffice = stopwatch->timed.endings_suffice};
}
