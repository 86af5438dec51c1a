"""A chart of lines. Marks are placed in percent and labels are HTML, so it is legible at any width."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite
from typing import Literal, NamedTuple

from pokerdojo.analysis.report.charts import palette
from pokerdojo.analysis.report.charts.axis import Axis, Reference, extents
from pokerdojo.analysis.report.charts.figures import CsvRow, csv_number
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


class _SvgPaths(NamedTuple):
    """SVG path data. With the style `points`, the band is a whisker for each point."""

    line: str
    band: str
    style: str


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
        heights = (y for line in self.lines for y in extents(line.y, line.half_widths))
        return Axis([*heights, *(reference.value for reference in self.references)], logarithmic=self.log_y)

    def colour_of(self, index: int) -> int:
        """The place in the palette of the colour of line number `index`."""
        chosen = self.lines[index].colour
        return (index if chosen is None else chosen) % len(palette.SERIES)

    def draw(self, line: Line, width: float = 100, height: float = 100) -> _SvgPaths:
        """The paths of `line` in a plot of this size, whose origin is at the top left."""

        def place(x: float, y: float) -> str:
            return f"{self.x_axis.percent(x) * width / 100:.4g},{(100 - self.y_axis.percent(y)) * height / 100:.4g}"

        every_point = zip(line.x, line.y, line.half_widths, strict=True)
        points = [(x, y, half) for x, y, half in every_point if self.x_axis.shows(x) and self.y_axis.shows(y)]
        middle = [place(x, y) for x, y, _ in points]
        upper = [place(x, y + half) for x, y, half in points if line.band is not None and isfinite(half)]
        lower = [place(x, y - half) for x, y, half in points if line.band is not None and isfinite(half)]
        if line.style == "points" or len(points) == 1:
            whiskers = (f"M{top} {bottom}" for top, bottom in zip(upper, lower, strict=True))
            return _SvgPaths("".join(f"M{point}h0" for point in middle), "".join(whiskers), "points")
        return _SvgPaths(_path(middle), _path(upper + lower[::-1]), line.style)

    def csv_rows(self) -> Iterator[CsvRow]:
        """A row for each point of each line, and then one for each reference."""
        for line in self.lines:
            for x, y, half in zip(line.x, line.y, line.half_widths, strict=True):
                band = {} if line.band is None else {"half_width": csv_number(half)}
                yield {"series": line.name, self.x_label: csv_number(x), self.y_label: csv_number(y), **band}
        for label, value in self.references:
            yield {"series": label, self.y_label: csv_number(value)}


def _path(points: Sequence[str]) -> str:
    return "M" + " ".join(points) if points else ""
