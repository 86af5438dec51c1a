"""Adds up the seatings of a match, with one sample for each deal, in constant memory."""

from collections.abc import Sequence
from itertools import combinations
from tempfile import SpooledTemporaryFile

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import Estimate, Moments, estimate_over_matches
from pokerdojo.analysis.statistics.rare_pots import stake_of_deal
from pokerdojo.analysis.statistics.results import PlayerResult
from pokerdojo.dealer.config import MatchConfig

UNITS_PER_CHIP = 2520
"""A pot split among ten or fewer players gives each a whole number of units, and those add up exactly in any order."""

_SHORTEST_STEP, _LONGEST_STEP = 100, 1 << 14
_STEP_DIVISOR = 20
"""Between those limits, a step is about a twentieth of the deals counted so far."""
_SPOOL_BYTES_IN_MEMORY = 1 << 20

Floats = NDArray[np.float64]


def mbb_per_unit(config: MatchConfig) -> float:
    """The factor from a player's units in one deal, summed over its seatings, to mbb per hand."""
    return 1000 / config.game.big_blind / len(config.seatings) / UNITS_PER_CHIP


class Winnings:
    """What each player has won over some deals: those of one match, or of several repeats of it."""

    def __init__(self, config: MatchConfig) -> None:
        self._seatings, self._scale = len(config.seatings), mbb_per_unit(config)
        self._stake = stake_of_deal(config.game, self._seatings)
        self._units = np.zeros((self._seatings, config.game.players))
        self._moments = [Moments() for _ in range(config.game.players)]
        self.deals = 0
        self.match_means: list[list[float]] = []
        """For each match added by `add_match`, each player's mbb per hand."""

    def add_deals(self, units: Floats) -> None:
        """`units` has the shape (seatings, deals, players)."""
        self._units += units.sum(axis=1)
        for moments, samples in zip(self._moments, units.sum(axis=0).T, strict=True):
            moments.add(samples)
        self.deals += units.shape[1]

    def add_match(self, match: "Winnings") -> None:
        self._units += match._units
        for moments, other in zip(self._moments, match._moments, strict=True):
            moments.absorb(other)
        self.deals += match.deals
        self.match_means.append((match._units.sum(axis=0) * self._scale / match.deals + 0.0).tolist())

    def chips(self) -> Floats:
        """The chips won, with shape (seatings, players)."""
        return self._units / UNITS_PER_CHIP

    def rates(self, *, over_matches: bool = False) -> list[Estimate]:
        """Each player's mbb per hand, with one sample for each deal or for each match."""
        pooled = [moments.estimate(self._scale, self._stake) for moments in self._moments]
        if not over_matches:
            return pooled
        means = np.reshape(self.match_means, (-1, len(pooled))).T
        return [estimate_over_matches(*player) for player in zip(means, pooled, strict=True)]

    def players(self, labels: Sequence[str], *, over_matches: bool = False) -> list[PlayerResult]:
        rows = zip(labels, self.chips().sum(axis=0), self.rates(over_matches=over_matches), strict=True)
        hands = self.deals * self._seatings
        return [PlayerResult(label, round(float(chips), 6), hands, rate) for label, chips, rate in rows]


class MatchTally:
    """Brings together the seatings of one match, which may run ahead of one another.

    Each seating's results wait in a spool until every seating has played those deals. Deals are then counted in steps
    whose ends depend only on the number of deals. So the figures are the same to the last bit with any number of
    workers, and wherever the match was resumed.

    Attributes:
        played: The number of hands received from each seating.
        winnings: The totals of the deals that have been counted.
    """

    def __init__(self, config: MatchConfig) -> None:
        self._config, self._players = config, config.game.players
        self._seat_of = [np.argsort(order) for order in config.seatings]
        self._spools = [SpooledTemporaryFile(_SPOOL_BYTES_IN_MEMORY) for _ in self._seat_of]  # noqa: SIM115
        self._gaps = {pair: Moments() for pair in combinations(range(self._players), 2)}
        self.played = [0] * len(self._seat_of)
        self.winnings = Winnings(config)

    def add(self, seating: int, chips_by_seat: bytes) -> None:
        """Take a seating's next hands, in the layout of `Played.values`."""
        chips = np.frombuffer(chips_by_seat).reshape(-1, self._players)
        spool = self._spools[seating]
        spool.seek(0, 2)
        spool.write(np.rint(chips[:, self._seat_of[seating]] * UNITS_PER_CHIP).tobytes())
        self.played[seating] += len(chips)

    @property
    def next_look(self) -> int:
        """The number of deals at which the next step ends, and a stopping rule next looks at the results."""
        deals = self.winnings.deals
        step = min(max(deals // _STEP_DIVISOR // _SHORTEST_STEP, 1) * _SHORTEST_STEP, _LONGEST_STEP)
        return min(deals + step, self._config.hands)

    def step(self, *, partial: bool = False) -> bool:
        """Count the deals up to the next look, and return whether there were any.

        Nothing is counted until every seating has played them all. With `partial`, a shorter step is allowed.
        """
        start, end = self.winnings.deals, min(self.next_look, *self.played)
        if end == start or (end < self.next_look and not partial):
            return False
        units = self._read(start, end)
        self.winnings.add_deals(units)
        by_player = units.sum(axis=0).T
        for (first, second), moments in self._gaps.items():
            moments.add(by_player[first] - by_player[second])
        return True

    def _read(self, start: int, end: int) -> Floats:
        """The units won in these deals, with shape (seatings, deals, players)."""
        row_bytes = self._players * np.dtype(np.float64).itemsize
        for spool in self._spools:
            spool.seek(start * row_bytes)
        chunks = [np.frombuffer(spool.read((end - start) * row_bytes)) for spool in self._spools]
        return np.stack(chunks).reshape(len(chunks), -1, self._players)

    def samples(self) -> Floats:
        """The units won in each counted deal, summed over the seatings, with shape (players, deals)."""
        samples = np.empty((self._players, self.winnings.deals))
        for start in range(0, self.winnings.deals, _LONGEST_STEP):
            end = min(start + _LONGEST_STEP, self.winnings.deals)
            samples[:, start:end] = self._read(start, end).sum(axis=0).T
        return samples

    def gaps(self) -> dict[tuple[int, int], Estimate]:
        """What the first of each pair wins from the second: the difference of their rates, divided by the seats."""
        scale = mbb_per_unit(self._config) / self._players
        stake = stake_of_deal(self._config.game, len(self.played))
        return {pair: moments.estimate(scale, stake) for pair, moments in self._gaps.items()}

    def close(self) -> None:
        for spool in self._spools:
            spool.close()
