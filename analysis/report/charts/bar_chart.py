"""A chart of horizontal bars. They are placed in percent and labels are HTML, so it is legible at any width."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite, isnan
from typing import NamedTuple

from pokerdojo.analysis.report.charts.axis import Axis, Reference, extents
from pokerdojo.bots.blocks import Graphic, check_lengths


@dataclass(frozen=True)
class Bars:
    """A value for each of a chart's labels, or None for no bar. `errors` are half-widths."""

    name: str
    values: Sequence[float | None]
    errors: Sequence[float] | None = None


class _Bar(NamedTuple):
    """Spans are (start, width), in percent."""

    colour: int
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
        return [
            _Bar(
                colour,
                self._span(0, value),
                self._span(value - error, value + error) if error else None,
                format(value, self.number_format),
                format(error, self.number_format).lstrip("+") if error else "",
            )
            for colour, value, error in self._figures(group)
        ]

    def _figures(self, group: int) -> Iterable[tuple[int, float, float]]:
        for colour, bars in enumerate(self.series):
            value, error = bars.values[group], 0.0 if bars.errors is None else bars.errors[group]
            if value is not None and not isnan(value):
                yield colour, value, error if isfinite(error) else 0.0

    def _span(self, one_end: float, other_end: float) -> tuple[float, float]:
        start, end = sorted((self.axis.percent(one_end), self.axis.percent(other_end)))
        return start, round(end - start, 2)
