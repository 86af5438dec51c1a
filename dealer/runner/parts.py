"""Seatings, and the parts of them that workers play.

A seating is usually one part. A long seating of independent hands may be cut into several, to use more workers than
there are seatings. A later part then holds its updates back until the part before it is complete. So the logs, the
totals and the faults are exactly those of the seating played whole.
"""

import pickle
from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from tempfile import SpooledTemporaryFile

from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.seating.task import SeatingUpdate

_HELD_BYTES_IN_MEMORY = 1 << 20


@dataclass(frozen=True, eq=False)
class Seating:
    """One assignment of fresh bots to seats, over all the deals of one match.

    Attributes:
        config: The configuration of that match, with the seed of its repeat.
        repeat: Which repeat of the match it belongs to, counted from 0.
        index: Its number within the match, counted from 0.
        bots: The bot in each seat.
        log_path: Where its hands are logged, if they are.
    """

    config: MatchConfig
    repeat: int
    index: int
    bots: list[BotSpec]
    log_path: Path | None


class Part:
    """Consecutive hands of a seating, which one worker plays.

    Attributes:
        seating: The seating that they belong to.
        next_hand: The number of the first hand that has not been received.
        remaining: How many hands are still to be received. In a series of tournaments, it counts tournaments.
        end_hand: The number of the hand at which the next part begins, or None for the last part of a seating.
    """

    def __init__(self, seating: Seating, next_hand: int, remaining: int) -> None:
        self.seating, self.next_hand, self.remaining = seating, next_hand, remaining
        self.end_hand: int | None = None
        self._following: Part | None = None
        self._held: SpooledTemporaryFile[bytes] | None = None
        self._held_sizes = deque[int]()
        self._warnings_seen = Counter[str]()

    def split(self, count: int) -> list["Part"]:
        """Cut this part, which has not been started, into `count` parts of nearly equal length."""
        cuts = [self.next_hand + self.remaining * cut // count for cut in range(count + 1)]
        parts = [Part(self.seating, start, end - start) for start, end in pairwise(cuts)]
        for earlier, later in pairwise(parts):
            earlier._following, earlier.end_hand = later, later.next_hand
            later._held = SpooledTemporaryFile(_HELD_BYTES_IN_MEMORY)  # noqa: SIM115 (it lasts until `close`)
        return parts

    def receive(self, update: SeatingUpdate) -> Iterator[SeatingUpdate]:
        """Take an update from the worker, and yield every update of the seating that is now next in order.

        A worker's counts of warnings are running totals. In the updates yielded, they count only new warnings.
        """
        if update.played.hands:
            self.next_hand = update.next_hand
            self.remaining -= update.played.hands
        new_warnings = {}
        for label, (count, first) in update.warnings.items():
            new_warnings[label] = count - self._warnings_seen[label], first
            self._warnings_seen[label] = count
        update = replace(update, warnings=new_warnings)
        if self._held:
            self._held_sizes.append(self._held.write(pickle.dumps(update)))
            return
        yield update
        part = self
        while not part.remaining and part._following:
            part = part._following
            yield from part._release()

    def _release(self) -> Iterator[SeatingUpdate]:
        if self._held:
            self._held.seek(0)
            while self._held_sizes:
                yield pickle.loads(self._held.read(self._held_sizes.popleft()))
            self.close()

    def restart(self) -> None:
        """The part will go on in a new task, which counts its warnings from zero."""
        self._warnings_seen.clear()

    def close(self) -> None:
        if self._held:
            self._held.close()
            self._held = None
