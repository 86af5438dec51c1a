"""Plays one seating of a match, on a worker. It writes no file: it sends its hands back a block at a time."""

from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from io import BytesIO
from math import inf
from time import monotonic

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.seating.seat import Seat, StopSeatingError
from pokerdojo.dealer.seating.watchdog import watchdog
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.table import Played, TableLoop
from pokerdojo.protocol.acpc.log import FaultNote, format_note
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.runtime.workers.processes import kept_on_core

_SECONDS_PER_BLOCK = 0.1
_MOST_HANDS_PER_BLOCK = 1 << 15
_NO_HANDS = Played(0, b"", b"")


@dataclass(frozen=True)
class SeatingTask:
    """`bots` is by seat. On resuming, the bots labelled in `adapting` are first shown `earlier_log`."""

    config: MatchConfig
    index: int
    bots: list[BotSpec]
    keep_log: bool
    first_hand: int = 0
    earlier_faults: list[FaultNote] = field(default_factory=list)
    earlier_log: bytes = b""
    adapting: frozenset[str] = frozenset()
    core: int | None = None
    watch_for_stalls: bool = True

    @property
    def names(self) -> list[str] | None:
        return [bot.label for bot in self.bots] if self.keep_log else None

    def earlier_views(self, seat: int) -> Iterator[View]:
        game = self.config.game
        for line in BytesIO(self.earlier_log):
            if line.startswith(b"STATE:"):
                _, number, betting, cards, _ = line.decode("utf-8", "replace").split(":", 4)
                yield from Hand(game, betting, cards, int(number)).views((seat - int(number)) % game.players)

    def play(self, policies: list[Policy], keys: list[int]) -> Iterator[tuple[Played, int]]:
        """Each block, with the number of the hand after it."""
        config = self.config
        table = TableLoop(config.game, policies, keys, config.seed, names=self.names, first_hand=self.first_hand)
        pace = Pace()
        while table.next_hand < config.hands:
            yield pace.timed(table.play, config.hands - table.next_hand), table.next_hand


class Pace:
    """Sizes blocks to take about a tenth of a second each."""

    def __init__(self) -> None:
        self._size = 1

    def timed(self, play: Callable[[int], Played], most: int) -> Played:
        started = monotonic()
        played = play(min(self._size, most))
        on_time = int(played.hands * _SECONDS_PER_BLOCK / (monotonic() - started + 1e-6))
        self._size = max(1, min(on_time, 4 * self._size, _MOST_HANDS_PER_BLOCK))
        return played


@dataclass
class SeatingUpdate:
    """What has happened since the last block. Dictionaries are by label."""

    played: Played = _NO_HANDS
    faults: list[FaultNote] = field(default_factory=list)
    warnings: dict[str, tuple[int, str]] = field(default_factory=dict)
    output: dict[str, bytes] = field(default_factory=dict)
    open_ports: dict[str, int] = field(default_factory=dict)
    next_hand: int = 0


def play_seating(task: SeatingTask) -> Generator[SeatingUpdate, None, None]:
    config = task.config
    seats = [
        Seat(
            bot,
            config,
            derive_seed(config.seed, "bot", task.index, seat),
            [fault for fault in task.earlier_faults if fault.player == bot.label],
        )
        for seat, bot in enumerate(task.bots)
    ]
    with ExitStack() as cleanup:
        cleanup.enter_context(kept_on_core(task.core))
        if config.in_process and task.watch_for_stalls:
            cleanup.enter_context(watchdog(config.timeout))
        for seat in seats:
            cleanup.callback(seat.close)
        try:
            yield from _take_seats(task, seats)
            yield from _play(task, seats)
        except StopSeatingError:
            yield _block(task, seats, _NO_HANDS, inf)
            return
        for seat in seats:
            if seat.client:
                seat.client.dismiss()
        for seat in seats:
            seat.close(gently=True)
        yield _block(task, seats, _NO_HANDS, inf)


def _take_seats(task: SeatingTask, seats: list[Seat]) -> Iterator[SeatingUpdate]:
    for seat in seats:
        seat.launch(task.first_hand)
    if ports := {seat.spec.label: seat.client.port.number for seat in seats if seat.client and seat.client.is_open}:
        yield SeatingUpdate(open_ports=ports)
    for number, seat in enumerate(seats):
        seat.admit(task.first_hand)
        if seat.spec.label in task.adapting:
            seat.recall(task.earlier_views(number), task.first_hand)


def _play(task: SeatingTask, seats: list[Seat]) -> Iterator[SeatingUpdate]:
    for played, next_hand in task.play([seat.policy() for seat in seats], [seat.key for seat in seats]):
        for seat in seats:
            if seat.client:
                seat.client.flush()
        yield _block(task, seats, played, next_hand)


def _block(task: SeatingTask, seats: list[Seat], played: Played, next_hand: float) -> SeatingUpdate:
    block = SeatingUpdate(played, next_hand=int(next_hand) if played.hands else 0)
    for seat in seats:
        # A fault that stops the seating waits for the last block, after all the hands that came before it.
        while seat.faults and seat.faults[0].hand < next_hand:
            block.faults.append(seat.faults.pop(0))
        if seat.warning_count:
            block.warnings[seat.spec.label] = seat.warning_count, seat.first_warning
        if output := seat.take_output():
            block.output[seat.spec.label] = output
    if block.faults and task.keep_log:
        block.played = played._replace(log=_with_notes(played.log, block.faults))
    return block


def _with_notes(log: bytes, faults: list[FaultNote]) -> bytes:
    """Each note goes just before its hand, so a log cut anywhere holds no hand without its note."""
    for fault in faults:
        found = (b"\n" + log).find(b"\nSTATE:%d:" % fault.hand)
        start = len(log) if found < 0 else found
        log = log[:start] + format_note(fault).encode() + log[start:]
    return log
