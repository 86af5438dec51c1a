"""A client at the end of a match's socket, and its process."""

import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from math import inf
from time import monotonic, time

import cloudpickle

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.player import BotError
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.net.connection import LOOPBACK, Connection, Port, TooSlowError
from pokerdojo.dealer.net.remote import RemoteSeat, now
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.wire import Wire
from pokerdojo.protocol.acpc.messages import COMMENT_MARKS, RECALL_MARK, TIME_MARK, PeerError
from pokerdojo.protocol.acpc.table_line import announcement
from pokerdojo.runtime.workers.processes import WatchedProcess, describe_exit, python_command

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
        self.is_open = not (spec.factory or spec.command)
        self.port = Port(config.listen if self.is_open else LOOPBACK)
        self._seat: MatchSeat | None = None
        try:
            self._process = None if self.is_open else self._launch(key)
        except OSError as error:
            self.port.close()
            raise BotError(f"could not be started: {error.strerror}") from error

    def _launch(self, key: int) -> WatchedProcess:
        spec, port = self._spec, self.port.number
        if spec.command:
            return WatchedProcess([*spec.command, LOOPBACK, str(port)], folder=spec.folder)
        limits = time() + self._budgets.startup, self._budgets.timeout
        orders = pickle.dumps(sys.path) + cloudpickle.dumps((spec, self._config.game, key, LOOPBACK, port, *limits))
        return WatchedProcess(python_command("pokerdojo.bots.client.process"), stdin=orders, trusted=spec.built_in)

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
        cause = str(error)
        status = self.exit_status(0 if isinstance(error, TooSlowError) else 0.5)
        if status is not None:
            cause = f"{describe_exit(status)}{'' if self._seat or connected else ' before connecting'}"
        elif isinstance(error, TooSlowError):
            cause += f" {self._budgets.describe_limit(starting=self._is_starting)}"
        if self._seat and status is None and (line := self._seat.last_heard or self._seat.connection.unfinished_line):
            cause += f"; it last sent {line[:80].decode('utf-8', 'replace')!r}"
        self.end()
        return BotError(cause, self._process.output.tail() if self._process else "")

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
