"""A solved spot in words, tables and a chart."""

from collections.abc import Iterator, Sequence

import numpy as np

from pokerdojo.analysis.solving.decisions import HandStrategy, SolvedDecision
from pokerdojo.analysis.solving.result import SolvedSpot
from pokerdojo.bots.blocks import COMBINATIONS, MOST_CHART_ACTIONS, Block, HandChart, Paragraph, Table
from pokerdojo.engine_c.cards.range_notation import CLASS_HOLDINGS, HOLDING_NAMES

RARE_LINE = 0.001
RARE_LINE_WARNING = "The players almost never take this line, so the strategy here may be far from the best."

_NEGLIGIBLE_WEIGHT = 0.001  # of the largest weight at that decision


def chips(amount: float, pot: int) -> str:
    """Return an amount with about four digits of the pot's."""
    return f"{amount:z,.{decimals_for(pot)}f}"


def decimals_for(pot: int) -> int:
    """Return the decimal places that show an EV to about a ten-thousandth of the pot."""
    return max(0, 5 - len(str(pot)))


def accuracy_in_words(result: SolvedSpot) -> str:
    """Return a sentence on how close the solution is to an equilibrium."""
    count = f"{result.iterations:,} iteration{'s' * (result.iterations != 1)}"
    missed = "" if result.converged else " That is short of the accuracy asked for."
    return f"Exploitability is {result.exploitability_percent:.3g}% of the pot after {count}.{missed}"


def value_table(result: SolvedSpot) -> Table:
    """Return each player's EV and equity."""
    pot = round(sum(result.ev))
    rows = [
        [name, chips(ev, pot), f"{ev / pot:z.1%}", f"{equity:.2%}"]
        for name, ev, equity in zip(("OOP", "IP"), result.ev, result.equity, strict=True)
    ]
    return Table(["player", "EV", "of the pot", "equity"], rows)


def hands_by_class(decision: SolvedDecision) -> list[dict[str, HandStrategy]]:
    """Return the holdings of each of the 169 starting hands, less those that hardly ever come to this decision."""
    hands = decision.hands
    least = _NEGLIGIBLE_WEIGHT * max(hand.weight for hand in hands.values())
    names = ([HOLDING_NAMES[holding] for holding in reversed(holdings)] for holdings in CLASS_HOLDINGS.values())
    return [{name: hands[name] for name in group if name in hands and hands[name].weight > least} for group in names]


def decision_blocks(decision: SolvedDecision) -> Iterator[Block]:
    """Yield the chart of a decision, after a warning if its line is rare."""
    if decision.probability < RARE_LINE:
        yield Paragraph(RARE_LINE_WARNING, "warning")
    names, starts = _chart_actions(decision.actions)
    rows: list[list[float] | None] = []
    reach = []
    for hands, combinations in zip(hands_by_class(decision), COMBINATIONS, strict=True):
        probabilities = [hand.probability for hand in hands.values()]
        strategies = [hand.strategy for hand in hands.values()]
        mean = np.average(strategies, 0, probabilities if any(probabilities) else None) if hands else None
        rows.append(None if mean is None else np.add.reduceat(mean, starts).tolist())
        reach.append(sum(probabilities) / combinations)
    after = f" after {decision.line}" if decision.line else ""
    title = f"{decision.player.upper()} to act on {decision.board}{after}"
    caption = f"The pot is {decision.pot:,}, and the EV of this range is {chips(decision.ev, decision.pot)}."
    if len(names) == 1:
        yield f"{title}. The only action is to {names[0]}. {caption}"
    else:
        yield HandChart(title, rows, names, reach=reach, caption=caption)


def _chart_actions(actions: Sequence[str]) -> tuple[list[str], list[int]]:
    """Return the names of a chart's actions and where each starts. Neighbouring sizes merge if there are too many."""
    passive = sum(action in ("fold", "check", "call") for action in actions)
    count = min(len(actions), MOST_CHART_ACTIONS) - passive
    starts = [*range(passive), *(passive + group * (len(actions) - passive) // count for group in range(count))]
    spans = zip(starts, [*starts[1:], len(actions)], strict=True)
    names = [
        actions[start] + (f" to {actions[end - 1].split()[-1]}" if end > start + 1 else "") for start, end in spans
    ]
    return names, starts
