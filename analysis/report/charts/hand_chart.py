"""What the templates need to draw a `HandChart`: its squares, its legend, and its figures for a CSV file."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import isfinite
from typing import NamedTuple

from pokerdojo.analysis.report.charts import palette
from pokerdojo.analysis.report.charts.figures import CsvRow, csv_number
from pokerdojo.bots.blocks import HandChart
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES

_NOT_SEEN = "not seen"


class HandSquare(NamedTuple):
    """One starting hand. `stops` are where each action's colour ends, in percent; a hand not seen has none."""

    name: str
    stops: list[int]
    tooltip: str


class LegendKey(NamedTuple):
    """`part` names the colour in the style sheet. The key for hands not seen has no `colour`."""

    label: str
    part: str
    colour: str


def squares(chart: HandChart) -> list[HandSquare]:
    """The 169 squares, row by row. Each is filled from the left, with the most aggressive action first."""
    drawn = []
    for name, row, note in _hands(chart):
        if row is None:
            drawn.append(HandSquare(name, [], f"{name}: {_NOT_SEEN}"))
            continue
        named = zip(chart.actions[::-1], row[::-1], strict=True)
        tooltip = f"{name}: " + ", ".join(f"{action} {probability:z.0%}" for action, probability in named if action)
        stops = [round(100 * stop) for stop in accumulate(row[:0:-1])]
        drawn.append(HandSquare(name, stops, f"{tooltip} ({note})" if note else tooltip))
    return drawn


def legend(chart: HandChart) -> list[LegendKey]:
    """A key for each named action, the most aggressive first, and one for hands not seen if there are any."""
    keys = [LegendKey(action, str(at + 1), palette.ACTIONS[at]) for at, action in enumerate(chart.actions[:0:-1])]
    if chart.actions[0]:
        keys.append(LegendKey(chart.actions[0], "rest", palette.PASSIVE))
    if any(row is None for _, row, _ in _hands(chart)):
        keys.append(LegendKey(_NOT_SEEN, "", ""))
    return keys


def csv_rows(chart: HandChart) -> Iterator[CsvRow]:
    """A row for each starting hand, with each action's probability. Those of a hand not seen are empty."""
    for name, row, note in _hands(chart):
        probabilities = zip(chart.actions, [None] * len(chart.actions) if row is None else row, strict=True)
        figures = {action: csv_number(probability) for action, probability in probabilities if action}
        yield {"hand": name, **figures} | ({"note": note} if note else {})


def _hands(chart: HandChart) -> Iterator[tuple[str, Sequence[float] | None, str]]:
    notes = chart.notes or chart.labels or [""] * len(HAND_CLASSES)
    for name, row, note in zip(HAND_CLASSES, chart.probabilities, notes, strict=True):
        yield name, row if row is not None and all(map(isfinite, row)) else None, note
