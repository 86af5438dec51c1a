/* The adapter that lets Python functions sit at the C table. */
#ifndef PD_PLAY_PYTHON_POLICY_H
#define PD_PLAY_PYTHON_POLICY_H

#include "play/policy.h"

/* python: begin */
/* `act` returns 1 + kind + 4 * size, or 0 to abandon the hand: one number costs far less to pass than a struct. */
typedef struct {
    void *functions;
    int64_t (*act)(void *functions, const pd_view *view);
    bool (*observe)(void *functions, const pd_view *view);
    bool (*object)(void *functions, const pd_view *view, int32_t kind, int32_t to); /* told of an illegal action */
} pd_python_seat;

pd_policy pd_python_policy(pd_python_seat *seat);
/* python: end */

/* python: callback int64_t pd_python_act(void *functions, const pd_view *view) */
/* python: callback bool pd_python_observe(void *functions, const pd_view *view) */
/* python: callback bool pd_python_object(void *functions, const pd_view *view, int32_t kind, int32_t to) */

#endif
