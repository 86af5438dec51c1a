"""A drop-in for the ACPC's reference dealer: the same ports, output, log, time limits and transaction file."""

import os
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from functools import partial
from math import inf
from pathlib import Path
from time import monotonic

from pokerdojo.dealer.net.connection import Connection
from pokerdojo.dealer.net.remote import RemoteSeat, describe_repair, now
from pokerdojo.dealer.reference.ports import SeatPort, loopback_addresses
from pokerdojo.dealer.reference.transactions import MICROSECONDS, Transaction, format_time, read_transactions
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import deals
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import PythonPolicy
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.engine_c.play.wire import Wire
from pokerdojo.protocol.acpc.log import TimeLimits, format_header, format_score
from pokerdojo.protocol.acpc.messages import COMMENT_MARKS, END_OF_LINE, LONGEST_LINE, PeerError
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.files.writing import LineFile

_STDOUT, _STDERR = 1, 2
_HANDS_BETWEEN_TIME_REPORTS = 100


class DealerError(PokerdojoError):
    """The match cannot go on."""


@dataclass
class DealerSettings:
    """The reference dealer's command line."""

    match: str
    game_file: str
    game: Game
    hands: int
    seed: int
    names: list[str]
    ports: list[int] = field(default_factory=list)
    address: str | None = None  # by default, `loopback_addresses`
    fixed_seats: bool = False
    quiet: bool = False
    log: bool = True
    transactions: bool = False
    append: bool = False
    limits: TimeLimits = field(default_factory=TimeLimits)
    start_timeout: int = -1


def run_dealer(settings: DealerSettings) -> None:
    """Deal one match, printing what the reference prints."""
    with ExitStack() as cleanup:
        _Dealer(settings, cleanup).run()


def _print(stream: int, text: str | bytes) -> None:
    data = os.fsencode(text)
    while data:
        data = data[os.write(stream, data) :]


def _warn(message: str) -> None:
    _print(_STDERR, f"WARNING: {message}\n")


class _Clock:
    """The time that one seat has used, in microseconds."""

    def __init__(self, limits: TimeLimits, hands: int) -> None:
        self._limits, self._hands = limits, hands
        self._hand = -1
        self._in_hand = 0
        self.in_match = 0

    def charge(self, hand: int, used: int) -> bool:
        """Whether the seat is still within its limits."""
        used = max(used, 0)
        self._in_hand = used + (self._in_hand if hand == self._hand else 0)
        self._hand = hand
        self.in_match += used
        limits = self._limits
        in_time = used <= limits.response * 1000 and self._in_hand <= limits.hand * 1000
        return in_time and self.in_match <= limits.per_hand * 1000 * self._hands

    def allowance(self, hand: int) -> int:
        """How much more the seat can use in this hand, in however many replies, and be sure to break no limit."""
        limits = self._limits
        in_hand = limits.hand * 1000 - (self._in_hand if hand == self._hand else 0)
        return min(limits.response * 1000, in_hand, limits.per_hand * 1000 * self._hands - self.in_match)


class _Seat(RemoteSeat):
    """Adds the reference dealer's TO and FROM messages, its time limits, and its transactions."""

    def __init__(self, dealer: "_Dealer", index: int, connection: Connection) -> None:
        settings = dealer.settings
        self.wire = Wire(announced=0 if settings.quiet else index + 1)
        super().__init__(
            connection, settings.limits.response / 1000, _warn, wire=None if settings.transactions else self.wire
        )
        self._dealer = dealer
        self._number = index + 1
        self._clock = dealer.clocks[index]
        self._verbose = not settings.quiet
        self._hand = self._received = 0

    def settle_time(self, hand: int) -> None:
        """Charge for the replies that the wire took, and tell it how long it may take from here on in `hand`."""
        self._clock.charge(self._hand, self.wire.take_time_waited())
        self._hand = hand
        self.wire.allow(self._clock.allowance(hand))

    def observe(self, view: View) -> None:
        if self._dealer.unfinished_hand:
            return
        super().observe(view)
        if self._verbose:
            _print(_STDERR, b"TO %d at %s %s%s" % (self._number, format_time(self._sent_at), self._state, END_OF_LINE))

    def flush(self) -> None:
        try:
            super().flush()
        except PeerError as error:
            raise DealerError(f"could not send state to seat {self._number}: it {error}") from error

    def heard(self, line: bytes) -> None:
        self._received = now()
        if self._verbose:
            _print(_STDERR, b"FROM %d at %s %s%s" % (self._number, format_time(self._received), line, END_OF_LINE))
        if not line.startswith(COMMENT_MARKS) and not self._clock.charge(self._hand, self._received - self._sent_at):
            raise DealerError(f"seat {self._number} ran out of time")

    def act(self, view: View) -> Action:
        if self._dealer.unfinished_hand:
            return self._dealer.unfinished_hand.popleft()
        self.settle_time(view.hand_number)
        try:
            action = super().act(view)
        except PeerError as error:
            raise DealerError(f"could not get action from seat {self._number}: it {error}") from error
        self.settle_time(view.hand_number)
        if self._dealer.transactions:
            transaction = Transaction(view.nearest_legal(action), self._hand, self._sent_at, self._received)
            self._dealer.transactions.append(bytes(transaction))
        return action


class _Dealer:
    def __init__(self, settings: DealerSettings, cleanup: ExitStack) -> None:
        self.settings = settings
        self._cleanup = cleanup
        self.clocks = [_Clock(settings.limits, settings.hands) for _ in settings.names]
        self.unfinished_hand: deque[Action] = deque()
        self._totals = [0.0] * settings.game.players
        wanted = settings.ports + [0] * (settings.game.players - len(settings.ports))
        addresses = loopback_addresses() if settings.address is None else [settings.address]
        self._ports = [cleanup.enter_context(closing(SeatPort(addresses, number))) for number in wanted]
        self._log = self._open("log") if settings.log else None
        self.transactions = self._open("tlog") if settings.transactions else None

    def _open(self, suffix: str) -> LineFile:
        path = Path(f"{self.settings.match}.{suffix}")
        return self._cleanup.enter_context(closing(LineFile(path, keep=self.settings.append)))

    def run(self) -> None:
        settings = self.settings
        _print(_STDOUT, " ".join(str(port.number) for port in self._ports) + "\n")
        self._record(format_header(settings.match, settings.game_file, settings.hands, settings.seed, settings.limits))
        seats = self._admit()
        with self._announced():
            self._deal(seats, self._replay_transactions())
        score = format_score(self._totals, settings.names)
        _print(_STDOUT, score)
        self._record(score)

    def _record(self, lines: str) -> None:
        _print(_STDERR, lines)
        if self._log:
            self._log.append(os.fsencode(lines))

    @contextmanager
    def _announced(self) -> Iterator[None]:
        if not self.settings.quiet:
            _print(_STDERR, b"STARTED at %s\n" % format_time(now()))
        yield
        if not self.settings.quiet:
            _print(_STDERR, b"FINISHED at %s\n" % format_time(now()))

    def _admit(self) -> list[_Seat]:
        timeout = self.settings.start_timeout
        deadline = inf if timeout < 0 else monotonic() + timeout / 1000
        seats = []
        for index, port in enumerate(self._ports):
            connection = port.accept(None if timeout < 0 else max(deadline - monotonic(), 0))
            if connection is None:
                raise DealerError(f"timed out waiting for seat {index + 1} to connect")
            seats.append(_Seat(self, index, self._cleanup.enter_context(closing(connection))))
        for number, seat in enumerate(seats, 1):
            try:
                seat.greet(max(deadline, monotonic() + seat.seconds))
            except PeerError as error:
                raise DealerError(f"could not read version string from seat {number}: it {error}") from error
        return seats

    def _replay_transactions(self) -> int:
        """Restore totals, clocks and the hand in progress. Returns that hand's number."""
        settings = self.settings
        if not (self.transactions and settings.append):
            return 0
        hands = deals(settings.game, settings.seed)
        hand = next(hands)
        with self.transactions.path.open("rb") as file:
            lines = iter(partial(file.readline, LONGEST_LINE), b"")
            for where, transaction in read_transactions(lines, settings.game.no_limit, str(self.transactions.path)):
                if transaction.hand != hand.number or hand.actor is None or not hand.is_legal(transaction.action):
                    raise InputError(f"{where}: the transaction does not fit this game and seed")
                seat = self._seat_of(hand.actor, hand.number)
                if not self.clocks[seat].charge(hand.number, transaction.received - transaction.sent):
                    raise DealerError(f"seat {seat + 1} ran out of time in transaction file")
                hand.apply(transaction.action)
                if hand.payoffs:
                    for position, value in enumerate(hand.payoffs):
                        self._totals[self._seat_of(position, hand.number)] += value
                    hand = next(hands)
        self.unfinished_hand.extend(move.action for move in hand.history)
        return hand.number

    def _seat_of(self, position: int, hand: int) -> int:
        return position if self.settings.fixed_seats else (position + hand) % self.settings.game.players

    def _deal(self, seats: list[_Seat], first_hand: int) -> None:
        settings, game = self.settings, self.settings.game
        table = TableLoop(
            game,
            [seat.wire.policy(PythonPolicy(game, seat.act, seat.observe, _warn_of_repair)) for seat in seats],
            [0] * len(seats),
            settings.seed,
            names=settings.names,
            first_hand=first_hand,
            fixed_seats=settings.fixed_seats,
        )
        for hand in range(first_hand, settings.hands):
            played = table.play(1)
            for seat in seats:
                seat.settle_time(hand + 1)
            if self._log:
                self._log.append(played.log)
            for index, value in enumerate(memoryview(played.values).cast("d")):
                self._totals[index] += value
            if not settings.quiet and hand % _HANDS_BETWEEN_TIME_REPORTS == 0:
                for index, clock in enumerate(self.clocks):
                    seconds = clock.in_match // MICROSECONDS
                    _print(_STDERR, f"Seconds cumulatively spent in match for seat {index}: {seconds}\n")
        for seat in seats:
            seat.flush()


def _warn_of_repair(view: View, action: Action) -> None:
    _warn(describe_repair(view, action))
