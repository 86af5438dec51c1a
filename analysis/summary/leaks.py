"""The figures by which a player's leaks are found. They cover the hands that the rules could replay."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs.batch import DECIMALS
from pokerdojo.analysis.summary.style import MADE_HANDS, ROUNDS, Style
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.cards.ranges import Range, class_weights
from pokerdojo.engine_c.statistics.leaks import SIZE_EDGES, leak_member

STARTING_HANDS = {
    "High pairs": "TT+",
    "Low pairs": "22-99",
    "Suited broadway": "ATs+,KTs+,QTs+,JTs",
    "Offsuit broadway": "ATo+,KTo+,QTo+,JTo",
    "Suited aces": "A2s-A9s",
    "Offsuit aces": "A2o-A9o",
    "Suited connectors": "T9s-54s",
    "Other suited": "K2s-K9s,Q2s-Q9s,J2s-J9s,T2s-T8s,92s-97s,82s-86s,72s-75s,62s-64s,52s-53s,42s+,32s",
    "Other offsuit": "K2o-K9o,Q2o-Q9o,J2o-J9o,T2o+,92o+,82o+,72o+,62o+,52o+,42o+,32o",
}
"""Groups that hold each of the 169 starting hands once, in the notation of `Range`."""
SIZE_NAMES = (
    f"under {SIZE_EDGES[0]:.0%}",
    *(f"{low:.0%} to {high:.0%}" for low, high in pairwise(SIZE_EDGES)),
    f"{SIZE_EDGES[-1]:.0%} or more",
    "all-in",
)
_LINES = ("three_bet", "fold_to_three_bet", "continuation_bet", "fold_to_continuation_bet")


class Frequency(NamedTuple):
    """How many times a player did something, out of its opportunities."""

    times: int
    opportunities: int

    @property
    def rate(self) -> float | None:
        """The share of the opportunities that it took, or None if it had none."""
        return self.times / self.opportunities if self.opportunities else None

    def to_json(self) -> dict[str, Any]:
        return {"rate": self.rate, **self._asdict()}


class Takings(NamedTuple):
    """What a player won in some of its hands."""

    hands: int
    chips: float
    big_blinds: float

    @staticmethod
    def of(rows: NDArray[np.float64]) -> "Takings":
        """The total of any number of `pd_winnings`."""
        hands, chips, big_blinds = rows.reshape(-1, len(Takings._fields)).sum(axis=0).tolist()
        return Takings(int(hands), round(chips, DECIMALS), round(big_blinds, DECIMALS))

    @property
    def mbb_per_hand(self) -> float | None:
        """The mean over those hands alone, or None if there are none."""
        return 1000 * self.big_blinds / self.hands if self.hands else None

    def to_json(self) -> dict[str, Any]:
        return {**self._asdict(), "mbb_per_hand": self.mbb_per_hand}


class BetSizeCounts(NamedTuple):
    """A player's bets and raises in one round. A size is a fraction of the pot after calling."""

    counts: dict[str, int]
    """By the names in `SIZE_NAMES`."""
    mean: float | None
    """The mean size of those that were not all-in, or None if there are none."""

    @property
    def bets(self) -> int:
        return sum(self.counts.values())

    def to_json(self) -> dict[str, Any]:
        return {"bets": self.bets, "mean_pot_fraction": self.mean, "counts": self.counts}


@dataclass(frozen=True, eq=False)
class Leaks:
    """One player's figures. Dictionaries by round or by kind of hand leave out what never occurred."""

    _style: Style
    _counts: NDArray[np.float64]

    @property
    def walks(self) -> int:
        """The hands that it won in the big blind without having to act."""
        return int(self._member("walks")[0])

    @property
    def frequencies(self) -> dict[str, Frequency]:
        """`vpip`, `pfr`, `three_bet`, `fold_to_three_bet`, `continuation_bet`, its fold, `wtsd` and `wsd`."""
        style = self._style
        return {
            "vpip": Frequency(style.played, style.hands),
            "pfr": Frequency(style.raised, style.hands),
            **{line: Frequency(*map(int, self._member(line))) for line in _LINES},
            "wtsd": Frequency(style.showdowns, style.flops),
            "wsd": Frequency(style.showdowns_paid, style.showdowns),
        }

    @property
    def fold_to_bet(self) -> dict[str, Frequency]:
        """By round, its folds among the decisions at which it faced a bet or a raise."""
        rounds = zip(ROUNDS, self._by_round("fold_to_bet"), strict=True)
        return {name: Frequency(*map(int, row)) for name, row in rounds if row.any()}

    @property
    def bet_sizes(self) -> dict[str, BetSizeCounts]:
        """By round."""
        sizes = {}
        for name, (*bins, all_in, size_sum) in zip(ROUNDS, self._by_round("bet_sizes").tolist(), strict=True):
            if all_in or any(bins):
                counts = dict(zip(SIZE_NAMES, map(int, (*bins, all_in)), strict=True))
                sizes[name] = BetSizeCounts(counts, size_sum / sum(bins) if any(bins) else None)
        return sizes

    @property
    def by_last_round(self) -> dict[str, Takings]:
        """By the round in which it folded, or else the hand ended."""
        return _occurring(zip(ROUNDS, self._by_round("by_last_round"), strict=True))

    @property
    def with_showdown(self) -> Takings:
        return Takings.of(self._by_round("by_last_round").reshape(len(ROUNDS), 2, -1)[:, 1])

    @property
    def without_showdown(self) -> Takings:
        return Takings.of(self._by_round("by_last_round").reshape(len(ROUNDS), 2, -1)[:, 0])

    @property
    def by_made_hand(self) -> dict[str, Takings]:
        """By what it held in its last round, over the hands in which it saw a board and its cards are known."""
        return _occurring(zip(MADE_HANDS, self._member("by_made_hand").reshape(len(MADE_HANDS), -1), strict=True))

    @property
    def by_hand_class(self) -> dict[str, Takings]:
        """By each of the 169 starting hands, such as `AKs`, over the hands in which its cards are known."""
        rows = self._by_class
        return {HAND_CLASSES[index]: Takings.of(rows[index]) for index in np.flatnonzero(rows.any(axis=1))}

    @property
    def by_starting_hand(self) -> dict[str, Takings]:
        """The same hands, by the groups in `STARTING_HANDS`."""
        return _occurring((name, self._by_class[_classes_in(hands)]) for name, hands in STARTING_HANDS.items())

    def to_json(self) -> dict[str, Any]:
        groupings = ("by_last_round", "by_starting_hand", "by_hand_class", "by_made_hand")
        return {
            **_each_to_json(self.frequencies),
            "walks": self.walks,
            "fold_to_bet": _each_to_json(self.fold_to_bet),
            "bet_sizes": _each_to_json(self.bet_sizes),
            "with_showdown": self.with_showdown.to_json(),
            "without_showdown": self.without_showdown.to_json(),
            **{name: _each_to_json(getattr(self, name)) for name in groupings},
        }

    def to_row(self) -> dict[str, float | None]:
        """The main figures made flat, for CSV. Every player's row has the same keys."""
        folds, rounds, sizes = self.fold_to_bet, self.by_last_round, self.bet_sizes
        row: dict[str, float | None] = {}
        by_round = {f"fold_to_bet_{name}": folds.get(name, Frequency(0, 0)) for name in ROUNDS}
        for name, frequency in (self.frequencies | by_round).items():
            row |= {name: frequency.rate} | {f"{name}_{key}": count for key, count in frequency._asdict().items()}
        row |= {f"bet_size_{name}": sizes[name].mean if name in sizes else None for name in ROUNDS}
        row |= {f"chips_{name}": rounds[name].chips if name in rounds else 0 for name in ROUNDS}
        return row | {
            "chips_with_showdown": self.with_showdown.chips,
            "chips_without_showdown": self.without_showdown.chips,
        }

    def _member(self, name: str) -> NDArray[np.float64]:
        return leak_member(self._counts, name)

    def _by_round(self, name: str) -> NDArray[np.float64]:
        return self._member(name).reshape(len(ROUNDS), -1)

    @property
    def _by_class(self) -> NDArray[np.float64]:
        return self._member("by_hand_class").reshape(len(HAND_CLASSES), -1)


@cache
def _classes_in(hands: str) -> NDArray[np.bool_]:
    return np.array(class_weights(Range(hands))) > 0


def _occurring(groups: Iterable[tuple[str, NDArray[np.float64]]]) -> dict[str, Takings]:
    return {name: Takings.of(rows) for name, rows in groups if rows.any()}


def _each_to_json(figures: dict[str, Frequency] | dict[str, Takings] | dict[str, BetSizeCounts]) -> dict[str, Any]:
    return {name: figure.to_json() for name, figure in figures.items()}
