#include "play/python_policy.h"

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    const pd_python_seat *seat = self;
    int64_t code = seat->act(seat->functions, view) - 1;
    if (code < 0) return false;
    int32_t kind = (int32_t)(code % 4), to = (int32_t)(code / 4);
    return pd_choose_action(decision, view, kind, to) || !seat->object || seat->object(seat->functions, view, kind, to);
}

static bool observe(void *self, const pd_view *view) {
    const pd_python_seat *seat = self;
    return seat->observe(seat->functions, view);
}

pd_policy pd_python_policy(pd_python_seat *seat) {
    return (pd_policy){.self = seat, .decide = decide, .observe = seat->observe ? observe : NULL};
}
