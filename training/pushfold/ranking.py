"""The Sklansky-Chubukov ranking of starting hands, computed from its definition.

A hand's number is the largest stack, in small blinds, with which the small blind gains by showing the hand and moving
all in rather than folding, when the big blind then plays perfectly.
"""

from typing import NamedTuple

import numpy as np

from pokerdojo.engine_c.cards.matchups import HAND_CLASSES, preflop_matchups

_SMALL_BLIND, _BIG_BLIND = 1, 2


class RankedHand(NamedTuple):
    """A hand's Sklansky-Chubukov number, how many holdings call it at that stack, and its equity against them."""

    hand: str
    number: float
    callers: int
    equity_when_called: float


def sklansky_chubukov() -> list[RankedHand]:
    """The 169 hands, best first."""
    matchups = preflop_matchups()
    ranked = []
    for index, name in enumerate(HAND_CLASSES):
        # one holding represents the class, against all 1,225 others
        holding = int(np.argmax(matchups.classes == index))
        ranked.append(_rank(name, np.sort(matchups.equity[holding, matchups.compatible[holding]])))
    return sorted(ranked, key=lambda entry: -entry.number)


def _rank(name: str, equities: np.ndarray) -> RankedHand:
    """The number of one hand, from its sorted equities against each opposing holding.

    The big blind calls with the holdings that do best against ours. For each count of callers, our gain is linear in
    the stack, so the number is the smallest zero of those lines.
    """
    callers = np.arange(1, len(equities) + 1)
    won = np.cumsum(equities)
    gain_with_no_stack = 2 * _SMALL_BLIND * won + (_SMALL_BLIND + _BIG_BLIND) * (len(equities) - callers)
    loss_for_each_chip = callers - 2 * won
    with np.errstate(divide="ignore"):
        zeros = np.where(loss_for_each_chip > 0, gain_with_no_stack / loss_for_each_chip, np.inf)
    worst = int(zeros.argmin())
    return RankedHand(name, float(zeros[worst]), worst + 1, float(won[worst] / (worst + 1)))


def format_ranking(ranked: list[RankedHand]) -> str:
    """The text of the shipped file, which saves each bot the seconds that computing the equities takes."""
    lines = [f"{entry.hand} {entry.number:.3f}\n" for entry in ranked]
    return "# format 1: Sklansky-Chubukov numbers, from `python -m pokerdojo.training.pushfold.ranking`\n" + "".join(
        lines
    )


if __name__ == "__main__":
    print(format_ranking(sklansky_chubukov()), end="")
