#define _DEFAULT_SOURCE
#include "play/wire.h"

#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0
#endif

enum { MICROSECONDS = 1000000, END_OF_LINE = 2 };

static int64_t now(void) {
    struct timespec time;
    timespec_get(&time, TIME_UTC);
    return (int64_t)time.tv_sec * MICROSECONDS + time.tv_nsec / 1000;
}

static void announce(const pd_wire *wire, const char *direction, int64_t when, const char *line, size_t size) {
    if (!wire->announced) return;
    fprintf(stderr, "%s %d at %lld.%06d %.*s\r\n", direction, wire->announced, (long long)(when / MICROSECONDS),
            (int)(when % MICROSECONDS), (int)size, line);
}

/* Whether everything went. */
static bool flush(pd_wire *wire) {
    ssize_t sent = wire->unsent_size ? send(wire->socket, wire->unsent, wire->unsent_size, MSG_DONTWAIT | MSG_NOSIGNAL) : 0;
    if (sent > 0) {
        wire->unsent_size -= (size_t)sent;
        memmove(wire->unsent, wire->unsent + sent, wire->unsent_size);
    }
    return wire->unsent_size == 0;
}

static bool observe(void *self, const pd_view *view) {
    pd_wire *wire = self;
    if (wire->socket < 0 || wire->unsent_size + PD_MAX_LINE + END_OF_LINE > PD_WIRE_BYTES)
        return wire->careful.observe(wire->careful.self, view);
    if (view->betting->game.level && !view->betting->move_count) { /* both lines are short, and fit the room for one */
        wire->unsent_size += pd_write_table_line(wire->unsent + wire->unsent_size, &view->betting->game);
        memcpy(wire->unsent + wire->unsent_size, "\r\n", END_OF_LINE);
        wire->unsent_size += END_OF_LINE;
    }
    wire->state_size = pd_write_match_state(wire->state, view);
    memcpy(wire->unsent + wire->unsent_size, wire->state, wire->state_size);
    memcpy(wire->unsent + wire->unsent_size + wire->state_size, "\r\n", END_OF_LINE);
    wire->unsent_size += wire->state_size + END_OF_LINE;
    wire->sent_at = now();
    if (!wire->hold_back && !view->betting->finished) flush(wire);
    announce(wire, "TO", wire->sent_at, wire->state, wire->state_size);
    return true;
}

static bool read_exact_reply(const pd_wire *wire, bool no_limit, pd_action *action) {
    if (wire->unread_size <= wire->state_size || memcmp(wire->unread, wire->state, wire->state_size)) return false;
    pd_cursor text = {wire->unread + wire->state_size, wire->unread + wire->unread_size};
    uint64_t size = 0;
    if (!pd_accept(&text, ':')) return false;
    if (pd_accept(&text, 'f')) action->kind = PD_FOLD;
    else if (pd_accept(&text, 'c')) action->kind = PD_CALL;
    else if (pd_accept(&text, 'r') && (!no_limit || pd_read_number(&text, INT32_MAX, &size))) action->kind = PD_RAISE;
    else return false;
    action->to = (int32_t)size;
    return pd_accept(&text, '\r') && pd_accept(&text, '\n') && text.at == text.end;
}

static bool decide(void *self, const pd_view *view, pd_decision *decision) {
    pd_wire *wire = self;
    if (wire->socket >= 0 && flush(wire)) {
        ssize_t size = recv(wire->socket, wire->unread, PD_MAX_LINE, 0);
        wire->unread_size = size > 0 ? (size_t)size : 0;
        int64_t received_at = now(), waited = wire->waited + (received_at > wire->sent_at ? received_at - wire->sent_at : 0);
        pd_action action;
        if (waited <= wire->allowance && read_exact_reply(wire, view->betting->game.no_limit, &action) &&
            pd_is_legal(view->betting, action)) {
            announce(wire, "FROM", received_at, wire->unread, wire->unread_size - END_OF_LINE);
            if (waited - wire->waited > wire->longest) wire->longest = waited - wire->waited;
            wire->replies++;
            wire->waited = waited;
            wire->unread_size = 0;
            return pd_choose_action(decision, view, action.kind, action.to);
        }
    }
    return wire->careful.decide(wire->careful.self, view, decision);
}

pd_policy pd_wire_policy(pd_wire *wire) { return (pd_policy){.self = wire, .decide = decide, .observe = observe}; }
