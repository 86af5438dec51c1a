"""The Sklansky-Chubukov ranking of starting hands, from its definition."""

from typing import NamedTuple

import numpy as np

from pokerdojo.engine_c.cards.matchups import HAND_CLASSES, preflop_matchups

_SMALL_BLIND, _BIG_BLIND = 1, 2


class Ranked(NamedTuple):
    """With up to `number` small blinds behind, showing the hand and moving all in beats folding the small blind."""

    hand: str
    number: float
    callers: int
    equity_when_called: float


def sklansky_chubukov() -> list[Ranked]:
    """The 169 hands, best first."""
    matchups = preflop_matchups()
    ranked = []
    for index, name in enumerate(HAND_CLASSES):
        holding = int(np.argmax(matchups.classes == index))  # one stands for its class, but meets all 1,225
        ranked.append(_rank(name, np.sort(matchups.equity[holding, matchups.compatible[holding]])))
    return sorted(ranked, key=lambda entry: -entry.number)


def _rank(name: str, equities: np.ndarray) -> Ranked:
    """The big blind calls with the hands that do best against ours, and takes as many as hurt us most.

    Against any one set of callers our gain is a line in the stack, so the number is the first zero among those lines.
    """
    callers = np.arange(1, len(equities) + 1)
    won = np.cumsum(equities)
    gain_with_no_stack = 2 * _SMALL_BLIND * won + (_SMALL_BLIND + _BIG_BLIND) * (len(equities) - callers)
    loss_for_each_chip = callers - 2 * won
    with np.errstate(divide="ignore"):
        zeros = np.where(loss_for_each_chip > 0, gain_with_no_stack / loss_for_each_chip, np.inf)
    worst = int(zeros.argmin())
    return Ranked(name, float(zeros[worst]), worst + 1, float(won[worst] / (worst + 1)))


def format_ranking(ranked: list[Ranked]) -> str:
    """The text of the file that ships, which spares every bot the seconds that the equities take."""
    lines = [f"{entry.hand} {entry.number:.3f}\n" for entry in ranked]
    return "# format 1: Sklansky-Chubukov numbers, from `python -m pokerdojo.training.pushfold.ranking`\n" + "".join(
        lines
    )


if __name__ == "__main__":
    print(format_ranking(sklansky_chubukov()), end="")
