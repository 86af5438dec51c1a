"""What a worker is asked to play, and the updates that it sends back."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from io import BytesIO
from time import monotonic
from typing import Self

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.budgets import Budgets
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.seating.calls import FatalCall
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.stopwatch import ThinkingTime
from pokerdojo.engine_c.play.table import Played, TableLoop
from pokerdojo.protocol.acpc.log import FaultNote

_SECONDS_PER_BLOCK = 0.1
_MOST_HANDS_PER_BLOCK = 1 << 15
NO_HANDS = Played(0, b"", b"")


@dataclass(frozen=True)
class SeatingTask:
    """The hands of one seating, from `first_hand` on.

    Attributes:
        config: The match's configuration.
        index: The seating's number, from 0.
        bots: The bot in each seat.
        keep_log: Whether the updates carry log lines.
        first_hand: The number of the first hand to play.
        end_hand: The number of the hand before which to stop, if that is not the end of the seating.
        earlier_faults: The faults before `first_hand`.
        earlier_log: The hands before `first_hand`, if any bot is to be shown them.
        seconds_used: By label, the thinking time before `first_hand`.
        adapting: The labels of the bots that are first shown `earlier_log`.
        core: The core to keep the seating's processes on, if any.
        supervised: Whether it runs on a worker, which can supervise in-process bots, and not in the caller's process.
        fatal_calls: The calls into bots that ended earlier attempts at these hands.
        is_replay: Whether an earlier attempt has already passed on what the bots print as they start.
    """

    config: MatchConfig
    index: int
    bots: list[BotSpec]
    keep_log: bool
    first_hand: int = 0
    end_hand: int | None = None
    earlier_faults: list[FaultNote] = field(default_factory=list)
    earlier_log: bytes = b""
    seconds_used: Mapping[str, float] = field(default_factory=dict)
    adapting: frozenset[str] = frozenset()
    core: int | None = None
    supervised: bool = True
    fatal_calls: tuple[FatalCall, ...] = ()
    is_replay: bool = False

    @property
    def runs_user_code_in_process(self) -> bool:
        return self.config.in_process and any(bot.runs_user_code for bot in self.bots)

    @property
    def is_timed(self) -> bool:
        """Built-in bots alone, with no budget, are not timed. That keeps their results the same from run to run."""
        return self.config.budgets != Budgets() or any(bot.runs_user_code or not bot.factory for bot in self.bots)

    def after(self, update: "SeatingUpdate") -> Self:
        """What is left to play after an update that has hands."""
        used = {label: self.seconds_used.get(label, 0) + time.seconds for label, time in update.thinking.items()}
        faults = [*self.earlier_faults, *update.faults]
        return replace(self, first_hand=update.next_hand, earlier_faults=faults, seconds_used=used)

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
        end = config.hands if self.end_hand is None else self.end_hand
        table = TableLoop(
            config.game,
            policies,
            keys,
            config.seed,
            names=self.names,
            first_hand=self.first_hand,
            secure_deal=config.secure_deal,
        )
        pace = Pace()
        while table.next_hand < end:
            yield pace.timed(table.play, end - table.next_hand), table.next_hand


class Pace:
    """Sizes blocks to take about a tenth of a second each."""

    def __init__(self, largest: int = _MOST_HANDS_PER_BLOCK) -> None:
        self._size, self._largest = 1, largest

    def timed(self, play: Callable[[int], Played], most: int) -> Played:
        started = monotonic()
        played = play(min(self._size, most))
        on_time = int(played.hands * _SECONDS_PER_BLOCK / (monotonic() - started + 1e-6))
        self._size = max(1, min(on_time, 4 * self._size, self._largest))
        return played


@dataclass
class SeatingUpdate:
    """What has happened since the last update. Dictionaries are by label. `warnings` is a running total."""

    played: Played = NO_HANDS
    faults: list[FaultNote] = field(default_factory=list)
    warnings: dict[str, tuple[int, str]] = field(default_factory=dict)
    output: dict[str, bytes] = field(default_factory=dict)
    open_ports: dict[str, int] = field(default_factory=dict)
    thinking: dict[str, ThinkingTime] = field(default_factory=dict)
    next_hand: int = 0
