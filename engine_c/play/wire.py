"""A socket lent to the C table loop, which serves it for as long as nothing unusual happens."""

from typing import NamedTuple

from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.stopwatch import ThinkingTime

_UNLIMITED = 2**62


class Leftovers(NamedTuple):
    """The last state, when it was sent in microseconds since 1970, and the bytes not yet dealt with."""

    state: bytes
    sent_at: int
    unsent: bytes
    unread: bytes


class Wire:
    """With `announced`, a seat's number, it writes the reference dealer's TO and FROM lines."""

    def __init__(self, announced: int = 0) -> None:
        self._wire = ffi.new("pd_wire *", {"socket": -1, "announced": announced, "allowance": _UNLIMITED})

    def policy(self, careful: Policy) -> Policy:
        """`careful` is called while the wire is closed, and must `close` it when called while it is open."""
        if not careful.observes:
            raise ValueError("the careful policy must observe")
        self._wire.careful = careful._struct[0]
        return Policy(careful.game, lib.pd_wire_policy(self._wire), self._wire, careful)

    def open(self, socket: int, state: bytes, sent_at: int, *, hold_back: bool) -> None:
        wire, state = self._wire, state[: lib.PD_MAX_LINE - 1]
        wire.socket, wire.hold_back, wire.sent_at = socket, hold_back, sent_at
        wire.state, wire.state_size, wire.unsent_size, wire.unread_size = state, len(state), 0, 0

    def close(self) -> Leftovers | None:
        wire = self._wire
        if wire.socket < 0:
            return None
        wire.socket = -1
        unsent, unread = ffi.unpack(wire.unsent, wire.unsent_size), ffi.unpack(wire.unread, wire.unread_size)
        return Leftovers(ffi.unpack(wire.state, wire.state_size), wire.sent_at, unsent, unread)

    def take_time_waited(self) -> int:
        """Microseconds spent on replies since the last call."""
        waited: int = self._wire.waited
        self._wire.waited = 0
        return waited

    def take_thinking_time(self) -> ThinkingTime:
        """The replies that the wire has read since the last call. It takes the time waited too."""
        wire = self._wire
        taken = ThinkingTime(wire.replies, self.take_time_waited() / 1e6, wire.longest / 1e6)
        wire.replies = wire.longest = 0
        return taken

    def allow(self, microseconds: int) -> None:
        """A reply that takes the time waited past this goes the careful way."""
        self._wire.allowance = min(microseconds, _UNLIMITED)
