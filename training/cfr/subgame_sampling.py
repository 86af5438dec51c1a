"""Chooses which subgames CFR-BR updates on a flop, and estimates the values of the others without bias.

A subgame follows one line of first-round betting. The most probable one is updated on every flop, and each other one on
a fraction q of the flops. A flop that is good for a hand in one subgame is good for it in all, so the most probable
subgame serves as a control variate:

    baseline = mean + slope * (value of the most probable subgame - its mean)
    estimate = baseline + (value - baseline) / q    if the subgame was updated, and otherwise the baseline

The means and the regression slopes are running averages. Values are [player, starting hand], in big blinds.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from pokerdojo.training.cfr.trunk import ByPlayer

_LEAST_RATE = 0.06
# A subgame's error falls with the square root of its updates. Rates in proportion to this power of the subgames'
# probabilities then minimise the probability-weighted sum of the errors.
_RATE_EXPONENT = 2 / 3
_AVERAGING_UPDATES = 100


class SubgameSampler:
    """The schedule for one learner's subgames.

    Args:
        subgames: Their number.
        hands: The number of starting hands.

    Attributes:
        updates: For each subgame, one plus the sum of its rates. It is updated when this passes a whole number.
        means: The running mean values, as [subgame, player, starting hand].
        moments: As [subgame, moment, player, 1]: the covariance with the control variate, then the variate's variance.
    """

    def __init__(self, subgames: int, hands: int) -> None:
        self.updates = np.ones(subgames)
        self.means = np.zeros((subgames, 2, hands))
        self.moments = np.ones((subgames, 2, 2, 1))
        self._rates = np.ones(subgames)

    def choose(self, probabilities: Sequence[float]) -> list[int]:
        """Return the subgames to update on the next flop, given the probability that each is reached."""
        self._rates = np.maximum((np.array(probabilities) / max(probabilities)) ** _RATE_EXPONENT, _LEAST_RATE)
        before = np.floor(self.updates)
        self.updates += self._rates
        return [int(subgame) for subgame in np.flatnonzero(np.floor(self.updates) > before)]

    def estimate(self, values: Mapping[int, ByPlayer]) -> list[ByPlayer]:
        """Return every subgame's values on this flop, given the `values` of those that `choose` returned."""
        most_probable = int(self._rates.argmax())
        control = values[most_probable] - self.means[most_probable]
        estimates = []
        for subgame, (mean, moments) in enumerate(zip(self.means, self.moments, strict=True)):
            estimate = mean + control * moments[0] / np.maximum(moments[1], 1e-9)
            if subgame in values:
                estimate += (values[subgame] - estimate) / self._rates[subgame]
                deviation, step = values[subgame] - mean, 1 / min(_AVERAGING_UPDATES, self.updates[subgame] / 2)
                moments += step * (np.mean([control * deviation, control * control], axis=2, keepdims=True) - moments)
                mean += step * deviation
            estimates.append(estimate)
        return estimates
