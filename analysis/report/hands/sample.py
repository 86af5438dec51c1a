"""Chooses the hands that a report holds, in one more pass over the logs and in bounded memory.

Short logs are held whole. Of longer ones, a report holds the biggest pots and an even sample of all hands. A hand is in
the sample if frac(n * golden ratio) < rate. Those fractions are spread evenly over any range of n, and over any of its
residue classes, so the sample favours no part of a match and no position. In an ACPC log n is the hand's number, so
the seatings of a duplicate deal are held together.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from heapq import nlargest
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch, ReadFindings, Source, read_batches
from pokerdojo.analysis.logs.batch import Lineup
from pokerdojo.analysis.summary import Summary
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.statistics.endings import find_endings
from pokerdojo.protocol.games import GameLike
from pokerdojo.runtime.errors import InputError

MOST_HANDS = 6_000
BIGGEST_POTS = 300
"""This many are held of all the hands. In a league, as many again are shared equally between its tables."""
_GOLDEN_RATIO = (5**0.5 - 1) / 2

Rows = NDArray[np.intp]
_Place = tuple[int, int]
"""A hand's source, counted in the order of reading, and its line."""


class HeldHand(NamedTuple):
    """A hand that the rules accept. Sequences are by position, and amounts are in the engine's chips.

    `Records`, `Batch` and `Endings` describe the fields of the same names.
    """

    place: _Place
    source: Source
    label: str
    hand: Hand
    names: Lineup
    values: list[float]
    pot: int
    big_blinds: float
    """The size of the pot."""
    chip: float
    rake: float
    mucked: int
    runs: int
    cashed_out: bool
    misvalued: bool
    last_rounds: list[int]
    made_hands: list[int]
    showdowns: list[bool]
    draw: float
    """From 0 to 1. The hand is in any sample whose rate is higher."""


class HandSample(NamedTuple):
    """`biggest` has the biggest pots, in that order. `spread` has each hand whose `draw` is below `rate`."""

    biggest: list[HeldHand]
    spread: list[HeldHand]
    rate: float

    @property
    def hands(self) -> list[HeldHand]:
        """Every hand once, in the order of the logs."""
        return sorted({held.place: held for held in self.biggest + self.spread}.values(), key=attrgetter("place"))

    def halved(self) -> "HandSample":
        """A sample of about half the size."""
        rate = self.rate / 2
        spread = [held for held in self.spread if held.draw < rate][: len(self.spread) * 2 // 3]
        return HandSample(self.biggest[: len(self.biggest) // 2], spread, rate)


def sample_hands(summary: Summary, *, game: GameLike | None = None, stack: int | None = None) -> HandSample:
    """Read a summary's logs again, for the hands that its report holds.

    Args:
        summary: Names the logs. One that cannot be read twice, such as a pipe, gives no hands.
        game: The game that the summary was told to assume, if any.
        stack: The stack that the summary was told to assume, if any.

    Returns:
        Every hand that the rules accept, or else about `MOST_HANDS` of them.
    """
    tables = len(summary.standings.tables) if summary.standings and summary.is_league else 0
    room = MOST_HANDS - BIGGEST_POTS * (2 if tables else 1)
    sampler = _Sampler(1.0 if summary.hands <= MOST_HANDS else room / summary.hands, tables)
    findings = ReadFindings()
    for path in filter(Path.is_file, summary.files):
        with suppress(InputError):  # the summary has already warned of a file that it skipped, in whole or in part
            for batch in read_batches(path, game=game, stack=stack, findings=findings):
                sampler.add(batch)
    sample = sampler.finish()
    return _without_copies(sample) if sampler.hands_read > summary.hands else sample


class _Sampler:
    def __init__(self, rate: float, tables: int) -> None:
        self.hands_read = 0
        self._rate, self._tables = rate, tables
        self._sources = 0
        self._source: Source | None = None
        self._spread: list[HeldHand] = []
        self._biggest: dict[Lineup, list[HeldHand]] = defaultdict(list)  # by table; the empty key is for all hands

    def add(self, batch: Batch) -> None:
        if batch.source is not self._source:
            self._source, self._sources = batch.source, self._sources + 1
        records = batch.records
        standalone = batch.source.format.standalone_hands
        numbers = self.hands_read + np.arange(len(batch)) if standalone else records.numbers
        self.hands_read += len(batch)
        draws = np.asarray(numbers * _GOLDEN_RATIO % 1, np.float64)
        # Thousands of logs that are only a few hands long would all have the same few draws, and so exceed the rate.
        room = 2 * MOST_HANDS - len(self._spread)
        self._spread += self._held(batch, np.flatnonzero(records.replayable & (draws < self._rate))[:room], draws)
        sizes = records.pots / batch.game.big_blind
        for table, rows, most in self._groups(batch):
            kept = self._biggest[table]
            rows = rows[records.replayable[rows] & (sizes[rows] > (kept[-1].big_blinds if len(kept) == most else -1))]
            rows = rows[np.argsort(-sizes[rows], kind="stable")[:most]]
            if len(rows):
                kept[:] = nlargest(most, kept + self._held(batch, rows, draws), key=attrgetter("big_blinds"))

    def _groups(self, batch: Batch) -> Iterator[tuple[Lineup, Rows, int]]:
        """Each set of rows that compete for the biggest pots, and how many of them are held."""
        yield (), np.arange(len(batch)), BIGGEST_POTS
        if 0 < self._tables <= BIGGEST_POTS:
            for index, lineup in enumerate(batch.lineups):
                yield tuple(sorted(lineup)), np.flatnonzero(batch.seating == index), BIGGEST_POTS // self._tables

    def _held(self, batch: Batch, rows: Rows, draws: NDArray[np.float64]) -> list[HeldHand]:
        """The hands in these rows, copied out so that the batch's text need not be kept."""
        if not len(rows):
            return []
        records = batch.records[rows]
        endings = find_endings(records)
        return [
            HeldHand(
                place=(self._sources, int(records.lines[at])),
                source=batch.source,
                label=batch.label(row),
                hand=hand,
                names=batch.lineup(row),
                values=records.values[at].tolist(),
                pot=int(records.pots[at]),
                big_blinds=int(records.pots[at]) / hand.game.big_blind,
                chip=batch.chip,
                rake=float(records.rakes[at]),
                mucked=int(records.mucked[at]),
                runs=int(records.runs[at]),
                cashed_out=bool(records.cashed_out[at]),
                misvalued=bool(records.misvalued[at]),
                last_rounds=endings.last_round[at].tolist(),
                made_hands=endings.made_hand[at].tolist(),
                showdowns=endings.showdown[at].tolist(),
                draw=float(draws[row]),
            )
            for at, row in enumerate(rows.tolist())
            if (hand := records.hand(at))
        ]

    def finish(self) -> HandSample:
        biggest = {held.place: held for kept in self._biggest.values() for held in kept}.values()
        return HandSample(sorted(biggest, key=attrgetter("big_blinds"), reverse=True), self._spread, self._rate)


def _without_copies(sample: HandSample) -> HandSample:
    """The summary left out a log that was given twice, so each of its hands is held once too."""
    firsts: dict[tuple[str, Lineup, str, str], _Place] = {}
    for held in sample.hands:
        firsts.setdefault((held.label, held.names, held.hand.betting, held.hand.cards), held.place)
    originals = set(firsts.values())
    biggest, spread = ([held for held in hands if held.place in originals] for hands in (sample.biggest, sample.spread))
    return HandSample(biggest, spread, sample.rate)
