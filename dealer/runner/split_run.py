"""A long match cut into parts, so that it can use more workers than it has seatings."""

import pickle
from collections import Counter, deque
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise
from tempfile import SpooledTemporaryFile

from pokerdojo.dealer.runner.match_run import MatchRun
from pokerdojo.dealer.seating.task import SeatingTask, SeatingUpdate

_FEWEST_HANDS_IN_PROCESS, _FEWEST_HANDS_OVER_SOCKETS = 100_000, 10_000
"""A shorter part would spend much of its time starting."""
_BYTES_IN_MEMORY = 1 << 20


@dataclass
class _Part:
    """The hands of a seating from `start` up to `end`. Those before `next_hand` have been received."""

    seating: int
    start: int
    end: int
    next_hand: int
    held: "SpooledTemporaryFile[bytes]" = field(default_factory=partial(SpooledTemporaryFile, _BYTES_IN_MEMORY))
    sizes_held: deque[int] = field(default_factory=deque)
    warnings: Counter[str] = field(default_factory=Counter)
    """As its present task has counted them."""


class SplitMatchRun(MatchRun):
    """After `split`, a schedule's seatings are parts. A part's blocks wait on disk for the hands before them, so the
    logs, the tally and the faults are just those of seatings played whole.
    """

    _parts: list[_Part]
    _warned: Counter[tuple[int, str]]

    def split(self, workers: int) -> "SplitMatchRun":
        """Only where no hand depends on another: no bot adapts or is a program, and nothing outlasts a fault."""
        config, seatings = self.config, len(self._seated)
        independent = not self._adapting and all(bot.factory for bot in self._seated[0]) and config.on_fault == "stop"
        most = workers if independent and not self.rule and workers > seatings else 1
        fewest = _FEWEST_HANDS_IN_PROCESS if config.in_process else _FEWEST_HANDS_OVER_SOCKETS
        self._parts, self._warned = [], Counter()
        for seating, played in enumerate(self.tally.played):
            left = config.hands - played
            count = max(1, min(most, left // fewest))
            cuts = [played + left * cut // count for cut in range(count + 1)]
            self._parts += [_Part(seating, start, end, start) for start, end in pairwise(cuts)]
        self._parts.sort(key=lambda part: part.start)
        return self

    @property
    def hands_played(self) -> int:
        """With those that wait for earlier ones."""
        return sum(self.tally.played) + sum(part.next_hand - part.start for part in self._parts if part.sizes_held)

    def unplayed(self) -> list[int]:
        return (
            [] if self.ended_early else [index for index, part in enumerate(self._parts) if part.next_hand < part.end]
        )

    def is_ahead(self, index: int) -> bool:
        return super().is_ahead(self._parts[index].seating)

    def next_hand(self, index: int) -> int:
        return self._parts[index].next_hand

    def task(self, index: int, core: int | None, *, watch_for_stalls: bool) -> SeatingTask:
        part = self._parts[index]
        whole = super().task(part.seating, core, watch_for_stalls=watch_for_stalls)
        return replace(whole, config=replace(self.config, hands=part.end), first_hand=part.next_hand)

    def interrupted(self, index: int) -> None:
        self._parts[index].warnings.clear()

    def receive(self, index: int, block: SeatingUpdate) -> None:
        part = self._parts[index]
        part.next_hand += block.played.hands
        for label, (count, first) in block.warnings.items():
            block.warnings[label] = count - part.warnings[label], first
            part.warnings[label] = count
        if self.tally.played[part.seating] < part.start:
            part.sizes_held.append(part.held.write(pickle.dumps(block)))
            return
        self._deliver(part.seating, block)
        for later in self._parts:
            if later.sizes_held and self.tally.played[later.seating] == later.start:
                later.held.seek(0)
                while later.sizes_held and not self.stopped_by:
                    self._deliver(later.seating, pickle.loads(later.held.read(later.sizes_held.popleft())))
                later.held.close()

    def _deliver(self, seating: int, block: SeatingUpdate) -> None:
        for label, (new, first) in block.warnings.items():
            self._warned[seating, label] += new
            block.warnings[label] = self._warned[seating, label], first
        super().receive(seating, block)

    def close(self) -> None:
        for part in self._parts:
            part.held.close()
        super().close()
