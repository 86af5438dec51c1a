"""A matrix of numbers, drawn as coloured squares."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite, sqrt
from typing import NamedTuple

from pokerdojo.bots.blocks import Graphic, check_lengths

Matrix = Sequence[Sequence[float | None]]


class _Square(NamedTuple):
    text: str
    error: str
    above: bool
    heat: int
    marked: bool


@dataclass(frozen=True)
class HeatMap(Graphic):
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
    def _largest_deviation(self) -> float:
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
            # The square root keeps small values visible beside one very large value.
            round(100 * sqrt(abs(value - self.centre) / self._largest_deviation)),
            self.marked is not None and bool(self.marked[row][column]),
        )
