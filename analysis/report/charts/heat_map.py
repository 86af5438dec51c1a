"""A matrix of numbers, drawn as coloured squares."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite, sqrt
from typing import NamedTuple

from pokerdojo.analysis.report.charts.figures import CsvRow, csv_number
from pokerdojo.analysis.report.text_width import table_width, text_width
from pokerdojo.bots.blocks import Graphic, check_lengths

Matrix = Sequence[Sequence[float | None]]
_STRONGEST = 0.62
"""The opacity of the largest value's colour. Text stays legible on it, in the light and the dark mode."""


class _Square(NamedTuple):
    text: str
    error: str
    above: bool
    opacity: float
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
    of_pairs: bool = False
    """Whether the rows and columns are players, and a square opens that pair in the page's hand browser."""

    def __post_init__(self) -> None:
        for matrix in (self.values, self.errors, self.marked):
            if matrix is not None:
                check_lengths("a heat map's columns", [matrix], len(self.rows))
                check_lengths("a heat map's rows", matrix, len(self.columns))

    @cached_property
    def _largest_deviation(self) -> float:
        known = (value for row in self.values for value in row if value is not None and isfinite(value))
        return max((abs(value - self.centre) for value in known), default=0.0) or 1.0

    @cached_property
    def squares(self) -> list[list[_Square | None]]:
        """The squares, by row and column."""
        return [[self._square(row, column) for column in range(len(self.columns))] for row in range(len(self.rows))]

    @property
    def widest_figure(self) -> float:
        """In em."""
        return text_width({text for row in self.squares for square in row for text in _texts(square)})

    @property
    def printed_width(self) -> float:
        """The least width of the whole table, in em."""
        columns = [
            [name, *(text for row in self.squares for text in _texts(row[at]))] for at, name in enumerate(self.columns)
        ]
        return table_width([self.rows, *columns])

    def csv_rows(self) -> Iterator[CsvRow]:
        """A row for each square that is not empty."""
        for row, name in enumerate(self.rows):
            for column, square in enumerate(self.squares[row]):
                if square is None:
                    continue
                cell: CsvRow = {"row": name, "column": self.columns[column]}
                cell["value"] = csv_number(self.values[row][column])
                if self.errors is not None:
                    cell["half_width"] = csv_number(self.errors[row][column])
                if self.marked is not None:
                    cell["bold"] = int(square.marked)
                yield cell

    def _square(self, row: int, column: int) -> _Square | None:
        value, error = self.values[row][column], None if self.errors is None else self.errors[row][column]
        if value is None or not isfinite(value):
            return None
        return _Square(
            format(value, self.number_format),
            format(error, self.number_format).lstrip("+") if error is not None and isfinite(error) else "",
            value >= self.centre,
            # The square root keeps small values visible beside one very large value.
            round(_STRONGEST * sqrt(abs(value - self.centre) / self._largest_deviation), 2),
            self.marked is not None and bool(self.marked[row][column]),
        )


def _texts(square: _Square | None) -> list[str]:
    return [square.text, f"±\N{NO-BREAK SPACE}{square.error}" if square.error else ""] if square else []
