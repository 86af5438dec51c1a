"""The tables of a run's result that its logs cannot give. The terminal and the report show the same ones."""

from collections.abc import Mapping
from typing import Any

from pokerdojo.analysis.statistics.paired import PairedComparison
from pokerdojo.analysis.statistics.results import format_rate
from pokerdojo.bots.blocks import Table
from pokerdojo.engine_c.play.stopwatch import ThinkingTime


def thinking_to_json(thinking: Mapping[str, ThinkingTime]) -> dict[str, Any]:
    """By name, the keys `decisions`, `mean_seconds` and `max_seconds`."""
    return {
        name: {"decisions": time.decisions, "mean_seconds": time.mean, "max_seconds": time.longest}
        for name, time in thinking.items()
    }


def thinking_table(thinking: Mapping[str, ThinkingTime]) -> Table:
    rows = [
        [name, f"{time.decisions:,}", f"{1000 * time.mean:,.3f}", f"{1000 * time.longest:,.3f}"]
        for name, time in thinking.items()
    ]
    return Table(["Bot", "Decisions", "Mean thinking time (ms)", "Maximum (ms)"], rows)


def differences_table(comparison: PairedComparison) -> Table:
    """Each pair once, with the better version first."""
    order = comparison.ranking
    pairs = [(a, b) for place, a in enumerate(order) for b in order[place + 1 :] if (a, b) in comparison.differences]
    rows = [
        [a, b, format_rate(comparison.differences[a, b]), "yes" if (a, b) in comparison.sure_leads else "no"]
        for a, b in pairs
    ]
    caption = "Both versions of a pair played the same deals against the same opponents."
    caption += f" Significance allows for the {len(pairs)} pairs." if len(pairs) > 1 else ""
    return Table(["Version", "Minus", "mbb per hand (95%)", "Significant"], rows, caption=caption, text_columns=2)
