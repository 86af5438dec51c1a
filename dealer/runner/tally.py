"""Adds up the seatings of a match, one sample for each deal, in constant memory."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from tempfile import SpooledTemporaryFile

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import Estimate, Moments

PER_CHIP = 2520
"""A pot split among ten or fewer gives whole numbers of these parts of a chip, which add up exactly in any order."""

_SHORTEST_STEP, _LONGEST_STEP = 100, 1 << 14


class MatchTally:
    """Seatings may run ahead of one another. Deals are counted in steps that depend on nothing but their number,
    so the figures are the same to the last bit whatever the workers did, and whenever the match was resumed.
    """

    def __init__(self, seatings: Sequence[Sequence[int]], hands: int, big_blind: int) -> None:
        self._seat_of = [np.argsort(seating) for seating in seatings]
        self._hands = hands
        self._players = players = len(seatings[0])
        self.to_mbb = 1000 / big_blind / len(seatings) / PER_CHIP
        self._spools = [SpooledTemporaryFile(1 << 20) for _ in seatings]  # noqa: SIM115 (they last until `close`)
        self.played = [0] * len(seatings)
        self.deals = 0
        self._totals = np.zeros((len(seatings), players))
        self._winnings = [Moments() for _ in range(players)]
        self._gaps = {pair: Moments() for pair in combinations(range(players), 2)}

    def add(self, seating: int, values_by_seat: bytes) -> None:
        values = np.frombuffer(values_by_seat).reshape(-1, self._players)
        spool = self._spools[seating]
        spool.seek(0, 2)
        spool.write(np.rint(values[:, self._seat_of[seating]] * PER_CHIP).tobytes())
        self.played[seating] += len(values)

    @property
    def next_look(self) -> int:
        step = min(max(self.deals // 20 // _SHORTEST_STEP, 1) * _SHORTEST_STEP, _LONGEST_STEP)
        return min(self.deals + step, self._hands)

    def step(self, *, partial: bool = False) -> bool:
        """Count the deals up to the next look, if every seating has played them. `partial` counts any there are."""
        end = min(self.next_look, *self.played)
        if end == self.deals or (end < self.next_look and not partial):
            return False
        values = self._read(self.deals, end)
        self._totals += values.sum(axis=1)
        by_player = values.sum(axis=0).T
        for moments, samples in zip(self._winnings, by_player, strict=True):
            moments.add(samples)
        for (first, second), moments in self._gaps.items():
            moments.add(by_player[first] - by_player[second])
        self.deals = end
        return True

    def _read(self, start: int, end: int) -> NDArray[np.float64]:
        """By seating, deal and player."""
        row = self._players * 8
        for spool in self._spools:
            spool.seek(start * row)
        chunks = [np.frombuffer(spool.read((end - start) * row)) for spool in self._spools]
        return np.stack(chunks).reshape(len(chunks), -1, self._players)

    def samples(self) -> Iterator[tuple[slice, NDArray[np.float64]]]:
        """Stretches of counted deals, with each player's sum over the seatings; `to_mbb` scales them."""
        for start in range(0, self.deals, _LONGEST_STEP):
            end = min(start + _LONGEST_STEP, self.deals)
            yield slice(start, end), self._read(start, end).sum(axis=0).T

    def rates(self) -> list[Estimate]:
        """Each player's mbb per hand."""
        return [moments.estimate().scaled(self.to_mbb) for moments in self._winnings]

    def gaps(self) -> dict[tuple[int, int], Estimate]:
        """What the first of each pair wins from the second: the difference of their rates, over the seats."""
        return {pair: moments.estimate().scaled(self.to_mbb / self._players) for pair, moments in self._gaps.items()}

    def chips(self) -> NDArray[np.float64]:
        """By seating and player."""
        return self._totals / PER_CHIP

    def close(self) -> None:
        for spool in self._spools:
            spool.close()
