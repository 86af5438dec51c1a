"""Charts made of coloured squares: the heat map, and the 13 by 13 chart of starting hands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import isfinite, sqrt
from typing import NamedTuple

from pokerdojo.analysis.report.page import Block, check_lengths
from pokerdojo.engine_c.cards.cards import RANK_NAMES
from pokerdojo.runtime.errors import InputError

Matrix = Sequence[Sequence[float | None]]

_RANKS = RANK_NAMES[::-1]
HAND_NAMES = [
    [a + b if row == column else a + b + "s" if row < column else b + a + "o" for column, b in enumerate(_RANKS)]
    for row, a in enumerate(_RANKS)
]
"""As players draw it: AA at the top left, and suited hands above the diagonal."""


class _Square(NamedTuple):
    text: str
    error: str
    above: bool
    heat: int
    marked: bool


@dataclass(frozen=True)
class HeatMap(Block):
    """Blue above `centre` and red below it; None leaves a square empty. Squares true in `marked` are set in bold."""

    template = "heat_map"
    rows: Sequence[str]
    columns: Sequence[str]
    values: Matrix
    errors: Matrix | None = None
    marked: Sequence[Sequence[bool]] | None = None
    title: str = ""
    caption: str = ""
    centre: float = 0.0
    number_format: str = "+z,.0f"
    dense: bool = False
    """Small squares, for a surface of many short figures."""

    def __post_init__(self) -> None:
        for matrix in (self.values, self.errors, self.marked):
            if matrix is not None:
                check_lengths("a heat map's columns", [matrix], len(self.rows))
                check_lengths("a heat map's rows", matrix, len(self.columns))

    @cached_property
    def _reach(self) -> float:
        known = (value for row in self.values for value in row if value is not None and isfinite(value))
        return max((abs(value - self.centre) for value in known), default=0.0) or 1.0

    def square(self, row: int, column: int) -> _Square | None:
        value, error = self.values[row][column], None if self.errors is None else self.errors[row][column]
        if value is None or not isfinite(value):
            return None
        return _Square(
            format(value, self.number_format),
            format(error, self.number_format).lstrip("+") if error is not None and isfinite(error) else "",
            value >= self.centre,
            round(100 * sqrt(abs(value - self.centre) / self._reach)),  # so that one rout does not bleach the rest
            self.marked is not None and bool(self.marked[row][column]),
        )


class _Hand(NamedTuple):
    """`stops` are where each part of the square's fill ends, in percent. A hand with no figures has none."""

    name: str
    stops: list[int]
    tip: str


@dataclass(frozen=True)
class HandChart(Block):
    """Starting hands, each filled from the left by its share, 0 to 1, of up to three `parts`, such as raise and call.

    `shares` is keyed by names such as `AA`, `AKs` and `AKo`; a hand left out is drawn as unknown. `rest` names what
    the parts leave over. `notes` add to a hand's tooltip.
    """

    template = "hand_chart"
    shares: Mapping[str, Sequence[float]]
    parts: Sequence[str] = ("raise", "call")
    rest: str = "fold"
    notes: Mapping[str, str] | None = None
    title: str = ""
    caption: str = ""

    def __post_init__(self) -> None:
        if not 1 <= len(self.parts) <= 3:
            raise InputError(f"a chart of hands shows one to three parts, not {len(self.parts)}")
        check_lengths("the shares of a hand", list(self.shares.values()), len(self.parts))
        if unknown := set(self.shares).difference(*HAND_NAMES):
            raise InputError(f"{min(unknown)!r} is not a starting hand: write them as AA, AKs and AKo")

    @property
    def hands(self) -> list[_Hand]:
        return [self._hand(name) for row in HAND_NAMES for name in row]

    def _hand(self, name: str) -> _Hand:
        if name not in self.shares or not all(map(isfinite, self.shares[name])):
            return _Hand(name, [], f"{name}: not seen")
        shares = self.shares[name]
        named = zip([*self.parts, self.rest], [*shares, 1 - sum(shares)], strict=True)
        tip = f"{name}: " + ", ".join(f"{part} {share:z.0%}" for part, share in named if part)
        if self.notes and name in self.notes:
            tip += f" ({self.notes[name]})"
        return _Hand(name, [round(100 * stop) for stop in accumulate(shares)], tip)
