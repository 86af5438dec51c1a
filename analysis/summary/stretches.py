"""The first pass: cuts the hands into stretches with rising numbers, drops copies, and groups the rest by deck."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch, ReadFindings, Source
from pokerdojo.analysis.statistics.rare_pots import has_unbounded_pots, stake_of_hand
from pokerdojo.analysis.summary.fingerprint import Fingerprint
from pokerdojo.analysis.summary.roster import Roster
from pokerdojo.analysis.summary.spool import Extent, Spool, row_type
from pokerdojo.analysis.summary.style import position_names
from pokerdojo.analysis.summary.tally import SummaryTally
from pokerdojo.runtime.wording import counted

_STACKS_SAMPLED = 16
_MOST_RESTARTS = 64
"""Numbers that start again more often than this in one batch, and every few hands, are not those of matches."""


@dataclass
class Stretch:
    """Usually one seating of one match. A hand's number names its deal."""

    source: Source
    where: str
    positions: tuple[str, ...]
    extent: Extent
    stake: float = 0.0
    """What a lost stack costs, in mbb. Where the stacks vary, it is the mean over the hands."""


@dataclass
class _Open:
    stretch: Stretch
    fingerprint: Fingerprint
    tally: SummaryTally
    last_number: int = -1
    last_holes: int = 0


class Stretches:
    """Takes batches in the order of reading. A deck is a sequence of deals, which a match's seatings all share."""

    def __init__(self, spool: Spool, roster: Roster, findings: ReadFindings) -> None:
        self.tally = SummaryTally()
        self.unbounded_pots = False
        self.last_hands: dict[Path, int] = {}
        """The number of the last hand in each of pokerdojo's own logs."""
        self._spool, self._roster, self._findings = spool, roster, findings
        self._open: _Open | None = None
        self._closed: list[Stretch] = []
        self._dealt_like: list[
            int
        ] = []  # union-find: each stretch points to an earlier one with its deck, or to itself
        self._by_landmark: dict[Hashable, dict[int, int]] = defaultdict(dict)
        self._by_digest: dict[int, Stretch] = {}
        self._renumbered: Source | None = None

    def add(self, batch: Batch, measures: list[NDArray[np.float64]]) -> None:
        """`measures` are the recorded values and any adjusted ones, in chips by row and position."""
        mbb = np.stack(measures, axis=-1) * (1000 / batch.game.big_blind)
        if batch.source.note:
            self.last_hands[batch.source.path] = int(batch.records.numbers[-1])
        for rows, numbers in self._pieces(batch):
            piece = batch if isinstance(rows, slice) and len(numbers) == len(batch) else batch[rows]
            current = self._stretch_for(piece, int(numbers[0]), len(measures))
            spooled = np.empty(len(piece), current.stretch.extent.dtype)
            spooled["number"], spooled["lineup"], spooled["mbb"] = numbers, self._roster.enter(piece), mbb[rows]
            self._spool.append(current.stretch.extent, spooled)
            self._note_stacks(current.stretch, piece)
            current.fingerprint.add(piece, numbers, spooled["lineup"])
            current.tally.add(piece)
            current.last_number, current.last_holes = int(numbers[-1]), int(piece.records.keys("holes")[-1])

    def _note_stacks(self, stretch: Stretch, piece: Batch) -> None:
        """Bring the stretch's mean stake up to date. Each hand may have its own stacks, so a few are sampled."""
        games = [piece.records.game_at(row) for row in range(0, len(piece), -(-len(piece) // _STACKS_SAMPLED))]
        stretch.stake += (fmean(map(stake_of_hand, games)) - stretch.stake) * len(piece) / stretch.extent.rows
        self.unbounded_pots |= any(map(has_unbounded_pots, games))

    def _pieces(self, batch: Batch) -> Iterator[tuple[slice | NDArray[np.intp], NDArray[np.uint32]]]:
        numbers, holes = batch.records.numbers, batch.records.keys("holes")
        starts = _restarts(numbers, holes)
        if len(starts) <= max(_MOST_RESTARTS, len(batch) // 8):
            for start, end in pairwise([0, *starts, len(batch)]):
                yield slice(start, end), numbers[start:end]
            return
        order = np.argsort(numbers, kind="stable")
        if not _restarts(numbers[order], holes[order]):
            yield order, numbers[order]
            return
        if self._renumbered is not batch.source:
            self._renumbered = batch.source
            self._findings.add("logs out of order", f"{batch.source}: hand numbers keep repeating; lines number them.")
        yield slice(None), batch.records.lines

    def _stretch_for(self, piece: Batch, first_number: int, measures: int) -> _Open:
        positions, current = position_names(piece.game), self._open
        if current and current.stretch.positions == positions:
            source = current.stretch.source
            numbers = np.array([current.last_number, first_number], np.uint32)
            holes = np.array([current.last_holes, piece.records.keys("holes")[0]], np.uint64)
            # PHH often has a file for each hand.
            standalone = source.format.standalone_hands and piece.source.format.standalone_hands
            if (source is piece.source or standalone) and not _restarts(numbers, holes):
                return current
        self._close()
        extent = self._spool.start(row_type(piece.game.players, measures))
        self._open = _Open(
            Stretch(piece.source, piece.where(0), positions, extent), Fingerprint(piece.game), SummaryTally()
        )
        return self._open

    def _close(self) -> None:
        current, self._open = self._open, None
        if current is None:
            return
        stretch, digest = current.stretch, current.fingerprint.digest
        original = stretch if digest is None else self._by_digest.setdefault(digest, stretch)
        if original is not stretch:
            self._spool.discard(stretch.extent)
            hands = counted(stretch.extent.rows, "hand")
            self._findings.add("copies", f"Left out as a copy: {hands} from {stretch.where}, as at {original.where}.")
            return
        self.tally.absorb(current.tally)
        index = len(self._closed)
        self._closed.append(stretch)
        self._dealt_like.append(index)
        landmarks = current.fingerprint.landmarks(trust_a_hint=not stretch.source.format.standalone_hands)
        if (note := stretch.source.note) and note.seed:  # a client, such as `connect`, does not know the seed
            landmarks = [*landmarks, hash((note.seed, note.secure_deal, note.game))]
        seen = self._by_landmark[stretch.positions]
        for other in {seen.setdefault(landmark, index) for landmark in landmarks}:
            earlier, later = sorted((self._first_like(other), self._first_like(index)))
            self._dealt_like[later] = earlier

    def _first_like(self, index: int) -> int:
        while self._dealt_like[index] != index:
            index = self._dealt_like[index]
        return index

    def finish(self) -> list[list[Stretch]]:
        """Groups of stretches that were dealt the same cards."""
        self._close()
        decks = defaultdict(list)
        for index, stretch in enumerate(self._closed):
            decks[self._first_like(index)].append(stretch)
        return list(decks.values())


def _restarts(numbers: NDArray[np.uint32], holes: NDArray[np.uint64]) -> list[int]:
    """The rows whose number does not rise. A number may stay the same only for another seating of the same cards."""
    again = (numbers[1:] == numbers[:-1]) & (holes[1:] == holes[:-1]) & (holes[1:] != 0)
    starts: list[int] = (np.flatnonzero((numbers[1:] <= numbers[:-1]) & ~again) + 1).tolist()
    return starts
