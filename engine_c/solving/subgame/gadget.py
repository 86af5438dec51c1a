"""The re-solving gadget of Burch, Johanson and Bowling (2014).

Before the subgame, each of the opponent's hands chooses between a fixed value and playing. The solution then tries to
hold every hand to its value, whatever range the opponent really brings. The choice is learnt by regret matching+.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pokerdojo.engine_c.cards.ranges import HOLDING_CARDS, Range, Weights
from pokerdojo.runtime.errors import InputError


@dataclass(frozen=True)
class Gadget:
    """Hands that enter a subgame only where it is worth more to them than a fixed value.

    Attributes:
        player: The position that chooses, which is the opponent of the one who re-solves.
        hands: The weights with which hands may enter. They are added to that player's range, which may be empty.
        values: For each of the 1,326 holdings, its EV in chips if it stays out, as `SubgameSolver.values` counts them.
    """

    player: int
    hands: Range | ArrayLike
    values: ArrayLike

    def checked_values(self, weights: Weights) -> Weights:
        """Return `values`, which must be finite wherever `weights` is above zero, and zero elsewhere."""
        try:
            values = np.where(weights > 0, np.asarray(self.values, np.float64).reshape(len(HOLDING_CARDS)), 0.0)
        except (TypeError, ValueError):
            raise InputError(f"a gadget's values must be {len(HOLDING_CARDS):,} numbers") from None
        if not np.isfinite(values).all():
            raise InputError("a gadget needs a finite value for each of its hands")
        return values


class GadgetChoice:
    """The probability with which each hand enters, as it is learnt."""

    def __init__(self, player: int, weights: Weights, alternatives: Weights) -> None:
        """`alternatives` are the counterfactual values of staying out, in the units of the solver's passes."""
        self.player, self.weights, self.alternatives = player, weights, alternatives
        self._regret_enter, self._regret_stay = np.zeros_like(weights), np.zeros_like(weights)
        self.current, self.average = np.full_like(weights, 0.5), np.full_like(weights, 0.5)

    def update_regrets(self, values: Weights) -> None:
        """Learn from the counterfactual values of entering."""
        gain = values - self.alternatives
        self._regret_enter = np.maximum(self._regret_enter + (1 - self.current) * gain, 0)
        self._regret_stay = np.maximum(self._regret_stay - self.current * gain, 0)
        total = self._regret_enter + self._regret_stay
        self.current = np.divide(self._regret_enter, total, out=np.full_like(total, 0.5), where=total > 0)

    def update_average(self, discount: float) -> None:
        """Move the average towards the current probabilities, as the subgame's own average strategy moves."""
        self.average = self.average * discount + self.current * (1 - discount)
