"""Line and bar charts. Marks are placed in percent and labels are HTML, so a chart stays legible at any width."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite, isnan
from typing import Literal, NamedTuple

from pokerdojo.analysis.report.axis import Axis
from pokerdojo.bots.blocks import Graphic, check_lengths


@dataclass(frozen=True)
class Line:
    """One series of a line chart.

    `band` is the half-width of the interval at each point. `colour` is an index from 0, so that related lines can share
    one.
    """

    name: str
    x: Sequence[float]
    y: Sequence[float]
    band: Sequence[float] | None = None
    style: Literal["solid", "dashed", "points"] = "solid"
    colour: int | None = None

    def __post_init__(self) -> None:
        check_lengths(f"x, y and the band of the line {self.name!r}", [self.y, self.half_widths], len(self.x))

    @property
    def half_widths(self) -> Sequence[float]:
        return [0.0] * len(self.x) if self.band is None else self.band


class Reference(NamedTuple):
    """A labelled line across a chart at one value, such as a paper's figure."""

    label: str
    value: float


class _SvgPaths(NamedTuple):
    """SVG path data, in a box of 100 by 100."""

    line: str
    band: str


@dataclass(frozen=True)
class LineChart(Graphic):
    """Points that cannot be drawn, such as NaN, are left out."""

    template = "line_chart"
    lines: Sequence[Line]
    x_label: str
    y_label: str
    references: Sequence[Reference] = ()
    title: str = ""
    caption: str = ""
    log_x: bool = False
    log_y: bool = False

    @cached_property
    def x_axis(self) -> Axis:
        return Axis((x for line in self.lines for x in line.x), logarithmic=self.log_x, padded=False)

    @cached_property
    def y_axis(self) -> Axis:
        extents = (y for line in self.lines for y in _extents(line.y, line.half_widths))
        return Axis([*extents, *(reference.value for reference in self.references)], logarithmic=self.log_y)

    def draw(self, line: Line) -> _SvgPaths:
        points = [
            (self.x_axis.percent(x), y, half)
            for x, y, half in zip(line.x, line.y, line.half_widths, strict=True)
            if self.x_axis.shows(x) and self.y_axis.shows(y)
        ]
        middle = [self._place(x, y) for x, y, _ in points]
        upper = [self._place(x, y + half) for x, y, half in points if line.band is not None and isfinite(half)]
        lower = [self._place(x, y - half) for x, y, half in points if line.band is not None and isfinite(half)]
        if line.style == "points" or len(points) == 1:
            whiskers = (f"M{top} {bottom}" for top, bottom in zip(upper, lower, strict=True))
            return _SvgPaths("".join(f"M{point}h0" for point in middle), "".join(whiskers))
        return _SvgPaths(_path(middle), _path(upper + lower[::-1]))

    def _place(self, x_percent: float, y: float) -> str:
        return f"{x_percent:g},{100 - self.y_axis.percent(y):.4g}"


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
        extents = _extents([value for _, value, _ in figures], [error for _, _, error in figures])
        return Axis([0, *extents, *(reference.value for reference in self.references)])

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


def _extents(values: Sequence[float], half_widths: Sequence[float]) -> Iterable[float]:
    for value, half in zip(values, half_widths, strict=True):
        yield from (value - half, value, value + half)


def _path(points: Sequence[str]) -> str:
    return "M" + " ".join(points) if points else ""
