"""The second pass: brings each deal's hands together, and takes one sample for each deal."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise, permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.rare_pots import share_of_seatings
from pokerdojo.analysis.summary.roster import Roster
from pokerdojo.analysis.summary.series import CURVE_POINTS, DealSeries, Floats, Sampling
from pokerdojo.analysis.summary.spool import Rows, Spool
from pokerdojo.analysis.summary.stretches import Stretch

PLAIN, ADJUSTED, AIVAT = range(3)
Integers = NDArray[np.int64]
Positions = tuple[str, ...]
_MOST_PLAYERS_WITH_PAIR_CURVES = 30
_PAIR_CURVE_POINTS = 20_000
"""The points that the curves of all ordered pairs share, which bounds their memory and their room in a report."""


class Pairing:
    """The series of every figure. Where a key ends in an integer, that is the measure: `PLAIN`, `ADJUSTED` or `AIVAT`.

    `measures` has the measure of each column of the spooled results, with the share of the stake that its intervals
    allow for. `with_pairs` also keeps a series for each pair and each table. `with_repeats` keeps each deck's sums
    apart, for intervals over matches.
    """

    def __init__(self, roster: Roster, measures: Mapping[int, float], *, with_pairs: bool, with_repeats: bool) -> None:
        self.totals: dict[tuple[str, int], DealSeries] = defaultdict(lambda: DealSeries(curve_points=CURVE_POINTS))
        self.positions: dict[tuple[str, str], DealSeries] = defaultdict(DealSeries)
        count = len(roster.players)
        self.with_pair_curves = with_pairs and count <= _MOST_PLAYERS_WITH_PAIR_CURVES
        points = min(CURVE_POINTS // 2, _PAIR_CURVE_POINTS // count**2) if self.with_pair_curves else 0
        self.pairs: dict[tuple[str, str, int], DealSeries] = defaultdict(lambda: DealSeries(curve_points=points))
        self.tables: dict[int, dict[str, DealSeries]] = defaultdict(lambda: defaultdict(DealSeries))
        self.deals = 0
        self.replayed = 0
        """Hands that repeat both the deal and the lineup of another."""
        self.first_replayed = ""
        self._roster, self._measures = roster, measures
        self._names = list(roster.players)
        self._with_pairs, self._with_repeats = with_pairs, with_repeats
        self._decks = 0
        self._hands_by_seatings: dict[Positions, Counter[int]] = defaultdict(Counter)
        self._planned: Counter[Positions] = Counter()

    def add_deck(self, spool: Spool, stretches: list[Stretch]) -> None:
        """Add stretches that were dealt the same cards: all the seatings of one match, or of one league."""
        positions, notes = stretches[0].positions, [stretch.source.note for stretch in stretches]
        self._planned[positions] = max([self._planned[positions], *(note.seatings for note in notes if note)])
        stake = max(stretch.stake for stretch in stretches)
        # Our matches weigh all deals alike. Otherwise a deal weighs its hands, so that mbb agrees with chips.
        of_a_hand = Sampling(all(notes), stake, self._decks if self._with_repeats else None)
        self._decks += 1
        for rows in spool.merged([stretch.extent for stretch in stretches]):
            share = share_of_seatings(len(positions), self._count_twins(rows, positions))
            self._add_window(rows, positions, of_a_hand._replace(stake=stake * share), of_a_hand)
        if self.replayed and not self.first_replayed:
            self.first_replayed = " and ".join(stretch.where for stretch in stretches[:2])

    def _add_window(self, rows: Rows, positions: Positions, of_a_deal: Sampling, of_a_hand: Sampling) -> None:
        """A result in one position is not averaged with other seats' cards, so its stake is that of a hand."""
        size, everyone, names = len(positions), len(self._names), self._names
        players, tables = (column[rows["lineup"]] for column in self._roster.seated(size))
        numbers, mbb = np.ascontiguousarray(rows["number"]), np.ascontiguousarray(rows["mbb"])
        self.deals += len(_starts(numbers))
        samplings = [
            (each, of_a_deal._replace(stake=of_a_deal.stake * share)) for each, share in self._measures.items()
        ]
        for player, means, hands in _by_deal(players, numbers, mbb):
            for (measure, sampling), column in zip(samplings, means.T, strict=True):
                self.totals[names[player], measure].add(column, hands, sampling)
                if measure == ADJUSTED:
                    self.totals[names[player], ADJUSTED].as_played = self.totals[names[player], PLAIN]
        for key, means, hands in _by_deal(players * size + np.arange(size), numbers, mbb[..., :1]):
            series = self.positions[names[key // size], positions[key % size]]
            series.add(means[:, 0], hands, of_a_hand)
        if not self._with_pairs:
            return
        for key, means, hands in _by_deal(tables[:, None] * everyone + players, numbers, mbb[..., :1]):
            self.tables[key // everyone][names[key % everyone]].add(means[:, 0], hands, of_a_deal)
        first, second = np.array(list(permutations(range(size), 2))).T
        margins = (mbb[:, first] - mbb[:, second]) / size
        for key, means, hands in _by_deal(players[:, first] * everyone + players[:, second], numbers, margins):
            name, opponent = names[key // everyone], names[key % everyone]
            for (measure, sampling), column in zip(samplings, means.T, strict=True) if name != opponent else ():
                self.pairs[name, opponent, measure].add(column, hands, sampling)
                if measure == ADJUSTED:
                    self.pairs[name, opponent, ADJUSTED].as_played = self.pairs[name, opponent, PLAIN]

    def _count_twins(self, rows: Rows, positions: Positions) -> float:
        """Returns the mean number of seatings in which a table played a deal."""
        tables = self._roster.seated(len(positions))[1][rows["lineup"]]
        order = np.lexsort((rows["lineup"], tables, rows["number"]))
        numbers, tables, lineups = rows["number"][order], tables[order], rows["lineup"][order]
        deals, seatings = _starts(numbers, tables), _starts(numbers, lineups)
        self.replayed += len(rows) - len(seatings)
        seatings_of_deal = np.diff(seatings.searchsorted(deals), append=len(seatings))
        hands = np.bincount(seatings_of_deal, np.diff(deals, append=len(rows)))
        self._hands_by_seatings[positions].update({int(count): int(hands[count]) for count in np.flatnonzero(hands)})
        return len(seatings) / len(deals)

    def _seatings_at(self, positions: Positions) -> int:
        return max(self._planned[positions], *self._hands_by_seatings[positions])

    @property
    def seatings(self) -> int:
        """The most seatings in which any deal was played."""
        return max(map(max, self._hands_by_seatings.values()))

    @property
    def planned_seatings(self) -> int:
        return max(map(self._seatings_at, self._hands_by_seatings))

    @property
    def hands_without_twin(self) -> int:
        return sum(
            hands
            for positions, by_seatings in self._hands_by_seatings.items()
            for seatings, hands in by_seatings.items()
            if seatings < self._seatings_at(positions)
        )


def _starts(*columns: NDArray[Any]) -> NDArray[np.intp]:
    """Where each group of equal rows begins."""
    changed = np.zeros(len(columns[0]), bool)
    changed[0] = True
    for column in columns:
        changed[1:] |= column[1:] != column[:-1]
    return np.flatnonzero(changed)


def _by_deal(keys: Integers, numbers: NDArray[Any], mbb: Floats) -> Iterator[tuple[int, Floats, NDArray[np.intp]]]:
    """For each key: its mean of each measure in each deal, and its hands in each. Rows are in order of number."""
    flat = keys.ravel()
    order = np.argsort(flat.astype(np.min_scalar_type(flat.max())), kind="stable")  # small integers sort by radix
    flat = flat[order]
    starts = _starts(flat, numbers[order // keys.shape[1]])
    hands = np.diff(starts, append=len(flat))
    means = np.add.reduceat(mbb.reshape(len(flat), -1).take(order, axis=0), starts) / hands[:, None]
    for start, end in pairwise([*_starts(flat[starts]).tolist(), len(starts)]):
        yield int(flat[starts[start]]), means[start:end], hands[start:end]
