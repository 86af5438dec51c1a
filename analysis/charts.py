"""What every drawing of a starting-hand chart shares."""

from pokerdojo.bots.blocks import Chart
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES

_TIMID, _MIDDLING, _BOLD = "#a9c7e8", "#f3e79b", "#f0876a"  # told apart without seeing red or green
_COMBINATIONS = [{"s": 4, "o": 12}.get(name[-1], 6) for name in HAND_CLASSES]


def chart_colours(chart: Chart) -> tuple[str, ...]:
    return (_TIMID, _BOLD) if len(chart.actions) == 2 else (_TIMID, _MIDDLING, _BOLD)


def chart_totals(chart: Chart) -> list[float]:
    """How often each action is taken, over the hands as often as they are dealt and get here."""
    reach = chart.reach or [1.0] * len(HAND_CLASSES)
    rows = [(n * p, row) for n, p, row in zip(_COMBINATIONS, reach, chart.shares, strict=True) if row is not None]
    total = sum(weight for weight, _ in rows) or 1
    return [sum(weight * row[action] for weight, row in rows) / total for action in range(len(chart.actions))]
