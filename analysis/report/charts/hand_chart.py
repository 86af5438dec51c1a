"""The squares of a `HandChart`, as its HTML template draws them."""

from itertools import accumulate
from math import isfinite
from typing import NamedTuple

from pokerdojo.bots.blocks import HandChart
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES


class HandSquare(NamedTuple):
    """One starting hand. `stops` are where each action's colour ends, in percent; an unknown hand has none."""

    name: str
    stops: list[int]
    tooltip: str


def hand_squares(chart: HandChart) -> list[HandSquare]:
    """The 169 squares, row by row. Each is filled from the left, with the most aggressive action first."""
    squares = []
    notes = chart.notes or chart.labels or [""] * len(HAND_CLASSES)
    for name, row, note in zip(HAND_CLASSES, chart.probabilities, notes, strict=True):
        if row is None or not all(map(isfinite, row)):
            squares.append(HandSquare(name, [], f"{name}: not seen"))
            continue
        named = zip(chart.actions[::-1], row[::-1], strict=True)
        tooltip = f"{name}: " + ", ".join(f"{action} {probability:z.0%}" for action, probability in named if action)
        stops = [round(100 * stop) for stop in accumulate(row[:0:-1])]
        squares.append(HandSquare(name, stops, f"{tooltip} ({note})" if note else tooltip))
    return squares
