"""A seat at the far end of a socket, treated as the reference dealer treats it."""

from collections.abc import Callable
from time import monotonic, time_ns

from pokerdojo.dealer.net.connection import TICK, Connection
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.wire import Wire
from pokerdojo.protocol.acpc.messages import COMMENT_MARKS, END_OF_LINE, is_our_version, read_reply
from pokerdojo.protocol.acpc.table_line import announcement


def now() -> int:
    """Microseconds since 1970."""
    return time_ns() // 1000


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

    With a `wire`, the C table loop serves the socket itself whenever no input is pending. Each call here first
    takes the socket back.
    """

    def __init__(
        self,
        connection: Connection,
        seconds: float,
        warn: Callable[[str], None],
        *,
        hold_back: bool = False,
        wire: Wire | None = None,
    ) -> None:
        self.connection = connection
        self.seconds = seconds
        self.warn = warn
        self._hold_back = hold_back
        self._wire = wire if seconds > 2 * TICK else None  # it waits a tick at a time
        self._state = b""
        self._sent_at = 0
        self._unsent = b""

    def greet(self, deadline: float) -> None:
        line = self.connection.read_line(deadline)
        if not is_our_version(line):
            self.warn("this server is currently using version 2.0.0")

    def observe(self, view: View) -> None:
        self.take_back()
        self._state, self._sent_at = bytes(view), now()
        if view.level:
            self._unsent += announcement(view)
        self._unsent += self._state + END_OF_LINE
        if not (self._hold_back or view.finished):
            self.flush()

    def queue(self, line: bytes) -> None:
        self.take_back()
        self._unsent += line + END_OF_LINE

    def flush(self) -> None:
        self.take_back()
        unsent, self._unsent = self._unsent, b""
        self.connection.send(unsent, self.seconds)

    def act(self, view: View) -> Action:
        """The client's action, which may be illegal."""
        already_waited = (now() - self._sent_at) / 1e6 if self.take_back() else 0
        if self._unsent:
            self.flush()
        deadline = monotonic() + self.seconds - min(max(already_waited, 0), TICK)
        while True:
            line = self.connection.read_line(deadline)
            self.heard(line)
            if line.startswith(COMMENT_MARKS):
                continue
            action, flaw = read_reply(line, self._state, view.game.no_limit)
            if flaw:
                self.warn(flaw.value)
            if action:
                self._lend()
                return action

    def _lend(self) -> None:
        if self._wire and (socket := self.connection.idle_socket()) is not None:
            self._wire.open(socket, self._state, self._sent_at, hold_back=self._hold_back)

    def take_back(self) -> bool:
        """Whether the socket was lent."""
        left = self._wire and self._wire.close()
        if left:
            self._state, self._sent_at, self._unsent = left.state, left.sent_at, left.unsent
            self.connection.take_in(left.unread)
        return bool(left)

    def heard(self, line: bytes) -> None:
        """Called with every line that the client sends while its action is awaited."""
