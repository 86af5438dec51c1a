"""Decides which lines of first-round betting to train on a flop, and estimates what the others would have won."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from pokerdojo.training.cfr.first_round import Rows

_LEAST_SHARE = 0.06
_MEMORY = 100  # lessons


class Lines:
    """One learner's lines. The likeliest is trained on every flop, and guides the estimates for the rest.

    A flop that suits a hand after one line suits it after all, so a line that sits out is credited with its recent
    mean plus its usual part of the guide's surprise. Its own lessons correct that, which leaves no bias.
    """

    def __init__(self, count: int, hands: int) -> None:
        self.earned = np.ones(count)  # a line has a lesson whenever this passes a whole number
        self._means = np.zeros((count, 2, hands))
        self._products = np.ones((count, 2, 2, 1))  # the guide's surprise times the line's, and times itself
        self._shares = np.ones(count)

    def tables(self) -> list[NDArray[np.float64]]:
        return [self.earned, self._means, self._products]

    def choose(self, chances: Sequence[float]) -> list[int]:
        """The lines to train next, given how often each is played."""
        # Error falls with the root of the lessons, so this power makes the least error in all.
        self._shares = np.maximum((np.array(chances) / max(chances)) ** (2 / 3), _LEAST_SHARE)
        had = np.floor(self.earned)
        self.earned += self._shares
        return [int(line) for line in np.flatnonzero(np.floor(self.earned) > had)]

    def estimate(self, found: Mapping[int, Rows]) -> list[Rows]:
        """What each hand wins on this flop after every line, from what was found after the chosen ones."""
        guide = int(self._shares.argmax())
        guiding = found[guide] - self._means[guide]
        estimates = []
        for line, (mean, products) in enumerate(zip(self._means, self._products, strict=True)):
            estimate = mean + guiding * products[0] / np.maximum(products[1], 1e-9)
            if line in found:
                estimate += (found[line] - estimate) / self._shares[line]
                surprise, rate = found[line] - mean, 1 / min(_MEMORY, self.earned[line] / 2)
                products += rate * (np.mean([guiding * surprise, guiding * guiding], axis=2, keepdims=True) - products)
                mean += rate * surprise
            estimates.append(estimate)
        return estimates
