"""Rules that end a match as soon as its question is answered.

Looking at an ordinary interval again and again finds a false winner sooner or later. So `until_significant` uses a
confidence sequence, `Estimate.anytime_radius`, with the 5% divided among the pairs of players:

    winner           |gap| > radius, for the leader against each other player
    within margin    |gap| + radius < margin, for every pair

`precision` waits until every player's ordinary interval is that narrow. The rules take estimates and not hands, so they
serve for plain and for variance-reduced results alike. Amounts are in mbb per hand.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import hypot, inf
from typing import Literal

from pokerdojo.analysis.statistics.estimates import ALPHA, Estimate
from pokerdojo.analysis.statistics.rare_pots import NEGLIGIBLE_MBB
from pokerdojo.runtime.errors import InputError

Conclusion = Literal["winner", "within margin", "precise"]
DEFAULT_MARGIN = NEGLIGIBLE_MBB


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
        """Decide whether to stop.

        Args:
            rates: Each player's win rate so far.
            gaps: For each pair of indices into `rates`, what the first wins from the second.
            largest_loss: The most that a player can lose in one hand, from `rare_pots.largest_loss`.

        Returns:
            The reason to stop, or None to play on.
        """
        if self.until_significant:
            leader = max(range(len(rates)), key=lambda player: rates[player].mean)
            alpha = ALPHA / len(gaps)
            radii = {pair: _with_worst_case(gap, largest_loss).anytime_radius(alpha) for pair, gap in gaps.items()}
            if all(abs(gap.mean) > radii[pair] for pair, gap in gaps.items() if leader in pair):
                return "winner"
            if all(abs(gap.mean) + radii[pair] < self.margin for pair, gap in gaps.items()):
                return "within margin"
        if self.precision is not None and max(_with_worst_case(r, largest_loss).ci95 for r in rates) <= self.precision:
            return "precise"
        return None


def _with_worst_case(estimate: Estimate, largest_loss: float) -> Estimate:
    """Add one imaginary worst-case deal to the sample, which widens the interval.

    A rule for stopping looks many times, and it would pick a moment before a rare lost stack has come. The result is
    never narrower than the estimate's own interval, so the verdict agrees with the reason for stopping.
    """
    error = hypot(estimate.error, largest_loss / max(estimate.samples, 1))
    return Estimate(estimate.mean, max(error, estimate.error + estimate.allowance), estimate.samples)
