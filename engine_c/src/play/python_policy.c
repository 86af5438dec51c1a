#ifndef Py_LIMITED_API
#define Py_LIMITED_API 0x030B0000
#endif
#include <Python.h>

#include "play/python_policy.h"

/* Drops the result of a call, and returns whether the call succeeded. */
static bool discard(PyObject *result) {
    Py_XDECREF(result);
    return result != NULL;
}

static bool begin_hand(pd_python_seat *seat, uint32_t hand) {
    PyObject *number = PyLong_FromUnsignedLong(hand);
    bool succeeded = number && discard(PyObject_CallFunctionObjArgs(seat->begin_hand, number, NULL));
    Py_XDECREF(number);
    seat->hand = hand;
    return succeeded;
}

/* Returns what the function returns for the view, and for `more` unless that is NULL. Returns NULL if it raises. */
static PyObject *call_with_view(pd_python_seat *seat, PyObject *function, const pd_view *view, PyObject *more) {
    if (seat->begin_hand && seat->hand != view->hand && !begin_hand(seat, view->hand)) return NULL;
    bool is_reusable = seat->view && Py_REFCNT((PyObject *)seat->view) == 1;
    if (!is_reusable && !discard(PyObject_CallNoArgs(seat->renew))) return NULL;
    PyObject *shown = seat->view;
    pd_take_snapshot(seat->snapshot, view);
    Py_INCREF(shown);
    PyObject *result = PyObject_CallFunctionObjArgs(function, shown, more, NULL);
    Py_DECREF(shown);
    return result;
}

/* Hands any exception to Python to keep, and gives up the interpreter's lock. */
static bool leave_python(const pd_python_seat *seat, PyGILState_STATE lock, bool succeeded) {
    if (!succeeded) {
        PyObject *type, *value, *traceback;
        PyErr_Fetch(&type, &value, &traceback);
        PyErr_NormalizeException(&type, &value, &traceback);
        if (!discard(PyObject_CallFunctionObjArgs(seat->keep_error, type, value, traceback ? traceback : Py_None, NULL)))
            PyErr_WriteUnraisable(seat->keep_error);
        Py_XDECREF(type);
        Py_XDECREF(value);
        Py_XDECREF(traceback);
    }
    PyGILState_Release(lock);
    return succeeded;
}

/* Returns kind + 4 * size, or -1 if Python raises. */
static long long code_of(const pd_python_seat *seat, PyObject *action) {
    for (int kind = 0; kind < PD_KINDS; kind++)
        if (action == seat->unsized[kind]) return kind;
    PyObject *number = PyObject_CallFunctionObjArgs(seat->encode, action, NULL);
    long long code = number ? PyLong_AsLongLong(number) : -1;
    Py_XDECREF(number);
    return code;
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    pd_python_seat *seat = self;
    PyGILState_STATE lock = PyGILState_Ensure();
    PyObject *action = call_with_view(seat, seat->act, view, NULL);
    long long code = action ? code_of(seat, action) : -1;
    bool succeeded = code >= 0;
    if (succeeded && !pd_choose_action(decision, view, (int32_t)(code % 4), (int32_t)(code / 4)) && seat->on_illegal)
        succeeded = discard(call_with_view(seat, seat->on_illegal, view, action));
    Py_XDECREF(action);
    return leave_python(seat, lock, succeeded);
}

static bool observe(void *self, const pd_view *view) {
    pd_python_seat *seat = self;
    PyGILState_STATE lock = PyGILState_Ensure();
    return leave_python(seat, lock, discard(call_with_view(seat, seat->observe, view, NULL)));
}

uint32_t pd_play_python_hands(pd_table *table, uint32_t count, double *values, char *log, size_t log_capacity) {
    PyGILState_STATE lock = PyGILState_Ensure();
    uint32_t played = pd_play_hands(table, count, values, log, log_capacity);
    PyGILState_Release(lock);
    return played;
}

pd_policy pd_python_policy(pd_python_seat *seat) {
    return (pd_policy){.self = seat, .decide = decide, .observe = seat->observe ? observe : NULL};
}
