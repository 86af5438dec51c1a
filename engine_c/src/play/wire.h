/* The common case of a seat at a socket, without a call into Python: each state is taken at once, and the client
   answers with one exact, legal line. Anything else closes the wire and goes to the `careful` policy, which takes over
   the bytes in both directions. */
#ifndef PD_PLAY_WIRE_H
#define PD_PLAY_WIRE_H

#include "game/notation.h"
#include "play/policy.h"

/* python: begin */
enum { PD_WIRE_BYTES = 16384 };

/* Times are in microseconds, and moments count from 1970. */
typedef struct {
    pd_policy careful;
    int socket;     /* -1 while the wire is closed; its own timeout bounds each wait */
    bool hold_back; /* states go out only when one needs an answer */
    int announced;  /* the seat's number in TO and FROM lines on standard error, or 0 for none */
    int64_t sent_at, waited, allowance; /* a reply that takes `waited` past `allowance` is not the common case */
    int64_t replies, longest;           /* of the replies that make up `waited` */
    size_t state_size, unsent_size, unread_size;
    char state[PD_MAX_LINE], unsent[PD_WIRE_BYTES], unread[PD_WIRE_BYTES];
} pd_wire;

pd_policy pd_wire_policy(pd_wire *wire);
/* python: end */

#endif
