"""A client at the end of a match's socket, and its process."""

from collections.abc import Callable
from contextlib import suppress
from math import inf
from time import monotonic, time

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.player import FAILED_TO_LOAD, BotError
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.entries.bot_process import BotProcess
from pokerdojo.dealer.net.connection import LOOPBACK, Connection, Port, TooSlowError
from pokerdojo.dealer.net.remote import RemoteSeat, now
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.wire import Wire
from pokerdojo.protocol.acpc.messages import COMMENT_MARKS, RECALL_MARK, TIME_MARK, PeerError
from pokerdojo.protocol.acpc.table_line import announcement
from pokerdojo.runtime.workers.processes import describe_exit

_MOST_LINES_FOR_AN_ACTION = 1_000
_MOST_BYTES_FOR_AN_ACTION = 1 << 23
_SECONDS_TO_EXIT = 2.0
_SECONDS_BETWEEN_CHECKS = 0.05


class MatchSeat(RemoteSeat):
    """Treats a flood of lines as a fault. The reference dealer would read on until time ran out."""

    last_heard = b""
    _lines = 0
    _bytes_before = 0

    def heard(self, line: bytes) -> None:
        if not line.startswith(COMMENT_MARKS):
            self.last_heard = line
            self._lines += 1
        too_much = self.connection.bytes_received - self._bytes_before > _MOST_BYTES_FOR_AN_ACTION
        if too_much or self._lines > _MOST_LINES_FOR_AN_ACTION:
            raise PeerError("flooded the dealer with lines that are no answer")

    def act(self, view: View, bank: float = inf) -> Action:
        """The client's action, for which it may take no more than `bank` seconds."""
        self.last_heard, self._lines, self._bytes_before = b"", 0, self.connection.bytes_received
        timeout, self.seconds = self.seconds, min(self.seconds, bank)
        try:
            return super().act(view)
        finally:
            self.seconds = timeout

    @property
    def seconds_since_state(self) -> float:
        return max(now() - self._sent_at, 0) / 1e6

    def tell_time(self, bank: float, hands_left: int) -> None:
        self.queue(TIME_MARK + b"%f %d" % (bank, hands_left))

    def recall(self, view: View) -> None:
        self.queue(announcement(view) + RECALL_MARK + bytes(view))
        if view.finished:
            self.flush()


class Client:
    """A port, and the process that is to connect to it, unless the seat is open."""

    def __init__(self, spec: BotSpec, config: MatchConfig, key: int) -> None:
        self._spec, self._config, self._budgets = spec, config, config.budgets
        self._launched = monotonic()
        self._is_starting = True
        self.is_open = spec.is_open
        self.port = Port(config.listen if self.is_open else LOOPBACK)
        self._seat: MatchSeat | None = None
        self._process: BotProcess | None = None
        try:
            if not self.is_open:
                self._launch(key)
        except BaseException:
            self.end()
            raise

    def _launch(self, key: int) -> None:
        process = self._process = BotProcess(self._spec, self._config)
        self._launched = monotonic()  # copying its files is not the bot's own time
        if process.spec.command:
            process.run_program(LOOPBACK, str(self.port.number))
        else:
            task = self._config.game, key, LOOPBACK, self.port.number
            process.run_python(
                "pokerdojo.bots.client.process", *task, time() + self._budgets.startup, self._budgets.timeout
            )

    def accept(self) -> Connection:
        """Wait for the client to connect. An open seat is waited for without limit."""
        deadline = inf if self.is_open else self._startup_deadline()
        while not (connection := self.port.accept(_SECONDS_BETWEEN_CHECKS)):
            if self._process and self._process.has_ended():
                raise PeerError("never connected")
            if monotonic() > deadline:
                hint = "; see --startup-timeout" if self._budgets.startup_timeout else ""
                raise PeerError(f"did not connect within {self._budgets.startup:g} s{hint}")
        return connection

    def _startup_deadline(self) -> float:
        """Without a limit of its own for starting, a client has `timeout` to connect, and again to send its version."""
        if self.is_open or not self._budgets.startup_timeout:
            return monotonic() + self._budgets.startup
        # The dealer may have been waiting for another seat, so it must still read what has already arrived.
        return max(self._launched + self._budgets.startup, monotonic() + _SECONDS_BETWEEN_CHECKS)

    def admit(self, warn: Callable[[str], None], wire: Wire | None = None) -> MatchSeat:
        """Wait for the client and its version line."""
        self._seat = MatchSeat(self.accept(), self._budgets.timeout, warn, hold_back=self._spec.built_in, wire=wire)
        self._seat.greet(self._startup_deadline())
        self._is_starting = False
        return self._seat

    def flush(self) -> None:
        if self._seat:
            with suppress(PeerError):  # the next message to it will fail too, within a hand
                self._seat.flush()

    def explain(self, error: PeerError, *, connected: bool = False) -> BotError:
        """The fault in words, with the end of the process's output."""
        cause, is_over_memory = str(error), self.used_too_much_memory()
        status = self.exit_status(0 if isinstance(error, TooSlowError) else 0.5)
        if status is not None:
            cause = f"{describe_exit(status)}{'' if self._seat or connected else ' before connecting'}"
        elif isinstance(error, TooSlowError):
            cause += f" {self._budgets.describe_limit(starting=self._is_starting)}"
        if self._seat and status is None and (line := self._seat.last_heard or self._seat.connection.unfinished_line):
            cause += f"; it last sent {line[:80].decode('utf-8', 'replace')!r}"
        self.end()
        output = self._process.tail() if self._process else ""
        if is_over_memory:
            cause = self._budgets.describe_excess()
        elif self._spec.entry and self._is_starting and status and (reason := self._reported_error(output)):
            cause = reason if reason.startswith(FAILED_TO_LOAD) else f"{FAILED_TO_LOAD}: {reason}"
        return BotError(cause, output)

    def _reported_error(self, output: str) -> str:
        """What pokerdojo's own client said as it exited, which follows the bot's label."""
        label, last_line = self._spec.label, output.rpartition("\n")[2]
        is_ours = not self._spec.is_outside_program and last_line.startswith(f"{label} ")
        return last_line.removeprefix(f"{label} ") if is_ours else ""

    def used_too_much_memory(self) -> bool:
        return self._process is not None and self._process.used_too_much_memory()

    def exit_status(self, wait: float) -> int | None:
        return self._process.status(wait) if self._process else None

    def take_output(self) -> bytes:
        return self._process.take_output() if self._process else b""

    def dismiss(self) -> None:
        """Tell the client that the match is over."""
        self.flush()
        if self._seat:
            self._seat.connection.close()

    def end(self, *, gently: bool = False) -> None:
        if self._process:
            if gently:
                self._process.status(_SECONDS_TO_EXIT)
            self._process.end()
        if self._seat:
            self._seat.take_back()
            self._seat.connection.close()
        self.port.close()
