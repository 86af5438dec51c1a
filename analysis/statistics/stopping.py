"""Rules that end a match as soon as its question is answered."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import hypot, inf
from typing import Literal

from pokerdojo.analysis.statistics.estimates import ALPHA, Estimate
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import UNBOUNDED, Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.runtime.errors import InputError

Conclusion = Literal["winner", "within margin", "precise"]
DEFAULT_MARGIN = 10.0
_BIG_BLINDS_IF_UNBOUNDED = 200


@dataclass(frozen=True)
class StoppingRule:
    """Stop when either part is met. Amounts are in mbb per hand."""

    until_significant: bool = False
    margin: float = DEFAULT_MARGIN
    precision: float | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.margin < inf:
            raise InputError(f"the margin must be zero or more mbb per hand, not {self.margin}")
        if self.precision is not None and not 0 < self.precision < inf:
            raise InputError(f"the precision must be more than zero mbb per hand, not {self.precision}")

    def __bool__(self) -> bool:
        return self.until_significant or self.precision is not None

    def conclusion(
        self, rates: Sequence[Estimate], gaps: Mapping[tuple[int, int], Estimate], largest_loss: float
    ) -> Conclusion | None:
        """`gaps` has what the first of each pair of players wins from the second."""
        if self.until_significant:
            leader = max(range(len(rates)), key=lambda player: rates[player].mean)
            radii = {pair: _wary(gap, largest_loss).anytime_radius(ALPHA / len(gaps)) for pair, gap in gaps.items()}
            if all(abs(gap.mean) > radii[pair] for pair, gap in gaps.items() if leader in pair):
                return "winner"
            if all(abs(gap.mean) + radii[pair] < self.margin for pair, gap in gaps.items()):
                return "within margin"
        if self.precision is not None and all(_wary(rate, largest_loss).ci95 <= self.precision for rate in rates):
            return "precise"
        return None


def _wary(estimate: Estimate, largest_loss: float) -> Estimate:
    """Widened as if one more deal had gone as badly as it can.

    A bot that steals small pots and now and then loses its stack looks like a sure winner until that first happens.
    """
    return replace(estimate, error=hypot(estimate.error, largest_loss / max(estimate.samples, 1)))


def largest_loss(game: Game) -> float:
    """The most that a player can lose in one hand, in mbb."""
    hand = Hand(game)
    while not hand.finished:
        hand.apply(hand.nearest_legal(Action.raise_to(UNBOUNDED)))
    big_blinds = _BIG_BLINDS_IF_UNBOUNDED if max(hand.spent) == UNBOUNDED else max(hand.spent) / game.big_blind
    return 1000.0 * big_blinds
