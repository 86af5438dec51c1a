"""A chart of horizontal bars. They are placed in percent and labels are HTML, so it is legible at any width."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite, isnan
from typing import NamedTuple

from pokerdojo.analysis.report.charts.axis import Axis, Reference, extents
from pokerdojo.analysis.report.charts.figures import CsvRow, csv_number
from pokerdojo.bots.blocks import Graphic, check_lengths


@dataclass(frozen=True)
class Bars:
    """A value for each of a chart's labels, or None for no bar. `errors` are half-widths."""

    name: str
    values: Sequence[float | None]
    errors: Sequence[float] | None = None


class _Bar(NamedTuple):
    """Spans are (start, width), in percent."""

    series: int
    span: tuple[float, float]
    whisker: tuple[float, float] | None
    text: str
    error: str


@dataclass(frozen=True)
class BarChart(Graphic):
    """Horizontal bars: a group for each label, with a bar from each series. `number_format` is as for `format`."""

    template = "bar_chart"
    labels: Sequence[str]
    series: Sequence[Bars]
    unit: str
    references: Sequence[Reference] = ()
    title: str = ""
    caption: str = ""
    number_format: str = "z,.1f"

    def __post_init__(self) -> None:
        columns = [column for bars in self.series for column in (bars.values, bars.errors) if column is not None]
        check_lengths("a chart's bars", columns, len(self.labels))

    @cached_property
    def axis(self) -> Axis:
        figures = [figure for group in range(len(self.labels)) for figure in self._figures(group)]
        ends = extents([value for _, value, _ in figures], [error for _, _, error in figures])
        return Axis([0, *ends, *(reference.value for reference in self.references)])

    def bars(self, group: int) -> list[_Bar]:
        """The bars of label number `group`."""
        return [
            _Bar(
                series,
                self._span(0, value),
                self._span(value - error, value + error) if error else None,
                format(value, self.number_format),
                format(error, self.number_format).lstrip("+") if error else "",
            )
            for series, value, error in self._figures(group)
        ]

    def csv_rows(self) -> Iterator[CsvRow]:
        """A row for each label and series, and then one for each reference."""
        for group, label in enumerate(self.labels):
            for bars in self.series:
                error = {} if bars.errors is None else {"half_width": csv_number(bars.errors[group])}
                yield {"label": label, "series": bars.name, self.unit: csv_number(bars.values[group]), **error}
        for label, value in self.references:
            yield {"series": label, self.unit: csv_number(value)}

    def _figures(self, group: int) -> Iterable[tuple[int, float, float]]:
        for series, bars in enumerate(self.series):
            value, error = bars.values[group], 0.0 if bars.errors is None else bars.errors[group]
            if value is not None and not isnan(value):
                yield series, value, error if isfinite(error) else 0.0

    def _span(self, one_end: float, other_end: float) -> tuple[float, float]:
        start, end = sorted((self.axis.percent(one_end), self.axis.percent(other_end)))
        return start, round(end - start, 2)
