/* The adapter that lets Python functions sit at the C table.
 *
 * It calls the interpreter directly, because a cffi callback and a new View together cost ten times as much as a simple
 * bot's decision. One View is refilled for each call. If anything still refers to it by then, it is left as it is and a
 * new one is made, so a View that a bot keeps never changes. */
#ifndef PD_PLAY_PYTHON_POLICY_H
#define PD_PLAY_PYTHON_POLICY_H

#include "play/table.h"

/* python: begin */
/* Each `void *` is a Python object, which the seat's owner keeps alive. */
typedef struct {
    void *act, *observe;        /* called with a View; `observe` may be NULL */
    void *begin_hand;           /* called with a hand's number before the first of those calls in it; may be NULL */
    void *on_illegal;           /* called with a View and the illegal action that was chosen there; may be NULL */
    void *unsized[PD_KINDS];    /* the Action of each kind, without a size */
    void *encode;               /* turns any Action into kind + 4 * size */
    void *keep_error;           /* called with the type, value and traceback of an exception, which abandons the hand */
    void *renew;                /* called to set the next two members */
    void *view;                 /* a View to which the owner holds exactly one reference */
    pd_snapshot *snapshot;      /* what that View reads */
    int64_t hand;               /* of the latest call; -1 at first */
} pd_python_seat;

pd_policy pd_python_policy(pd_python_seat *seat);

/* pd_play_hands for a table of Python policies alone. It takes the interpreter's lock once, and not for each call. */
uint32_t pd_play_python_hands(pd_table *table, uint32_t count, double *values, char *log, size_t log_capacity);
/* python: end */

#endif
