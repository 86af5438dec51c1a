"""A seat at the far end of a socket, treated as the reference dealer treats it."""

from collections.abc import Callable
from time import monotonic

from pokerdojo.dealer.connection import Connection
from pokerdojo.engine_c.actions import Action
from pokerdojo.engine_c.view import View
from pokerdojo.protocol.messages import COMMENT_MARKS, END_OF_LINE, is_our_version, read_reply


def describe_repair(view: View, action: Action) -> str:
    """The reference's words for an illegal action, and what is played for it."""
    played = view.nearest_legal(action)
    if played.kind is not action.kind:
        return "invalid action, changed to call"
    return f"raise of {action.to} {'increased' if played.to > action.to else 'decreased'} to {played.to}"


class RemoteSeat:
    """Sends each state it observes, and waits `seconds` for each action. Raises `PeerError` when the client fails.

    With `hold_back`, states go out only when one needs an answer. Otherwise only a hand's last state waits, for the
    next hand's first or for `flush`. Either way the client reads the same lines, and is woken less often.
    """

    def __init__(
        self, connection: Connection, seconds: float, warn: Callable[[str], None], *, hold_back: bool = False
    ) -> None:
        self.connection = connection
        self.seconds = seconds
        self.warn = warn
        self._hold_back = hold_back
        self._state = b""
        self._unsent = b""

    def greet(self, deadline: float) -> None:
        line = self.connection.read_line(deadline)
        if not is_our_version(line):
            self.warn("this server is currently using version 2.0.0")

    def observe(self, view: View) -> None:
        self._state = bytes(view)
        self._unsent += self._state + END_OF_LINE
        if not (self._hold_back or view.finished):
            self.flush()

    def queue(self, line: bytes) -> None:
        self._unsent += line + END_OF_LINE

    def flush(self) -> None:
        unsent, self._unsent = self._unsent, b""
        self.connection.send(unsent, self.seconds)

    def act(self, view: View) -> Action:
        """The client's action, which may be illegal."""
        if self._unsent:
            self.flush()
        deadline = monotonic() + self.seconds
        while True:
            line = self.connection.read_line(deadline)
            self.heard(line)
            if line.startswith(COMMENT_MARKS):
                continue
            action, flaw = read_reply(line, self._state, view._game.no_limit)
            if flaw:
                self.warn(flaw.value)
            if action:
                return action

    def heard(self, line: bytes) -> None:
        """Called with every line that the client sends while its action is awaited."""
