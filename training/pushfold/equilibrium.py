"""The equilibrium of heads-up push-or-fold: the small blind moves all in or folds, and the big blind calls or folds.

It is solved by regret matching+, with alternating updates and iteration t weighted by t^2 in the
average. At a depth of d big blinds, with P(h, g) the probability of a deal and e(h, g) the small blind's equity, the
gains over folding are

    gain_push(h) = sum over g of P(h, g) * (call(g) * d * (2 e(h, g) - 1) + (1 - call(g)) + 0.5)
    gain_call(g) = sum over h of P(h, g) * push(h) * (1 - d * (2 e(h, g) - 1))

Strategies have shape (depths, 169 hand classes). Values are in big blinds per hand.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.matchups import preflop_matchups

Probabilities = NDArray[np.float64]
"""A row for each depth, and a column for each of `HAND_CLASSES`."""

DEPTHS = (*np.arange(1, 20, 0.5).tolist(), *range(20, 30), *range(30, 51, 2))
"""Effective stacks in big blinds, before the blinds are posted."""
_SMALL_BLIND = 0.5


class Equilibrium(NamedTuple):
    """For each depth: `value` is the small blind's, and `exploitability` the mean gain of the two best responses.

    Both are in big blinds per hand.
    """

    depths: NDArray[np.float64]
    push: Probabilities
    call: Probabilities
    value: NDArray[np.float64]
    exploitability: NDArray[np.float64]


class _Game:
    """The game over hand classes. Suits are symmetric, so weighting classes by their joint probability is exact."""

    def __init__(self, depths: Sequence[float]) -> None:
        matchups = preflop_matchups()
        self.depths = np.array(depths, np.float64)
        self._deal_probability = matchups.class_weights / matchups.class_weights.sum()
        self._showdown_value = self._deal_probability * (2 * matchups.class_equity - 1)

    def gain_from_pushing(self, call: Probabilities) -> Probabilities:
        """Each hand's counterfactual value of pushing minus that of folding."""
        showdown = self.depths[:, None] * (call @ self._showdown_value.T)
        gain: Probabilities = (
            showdown + (1 - call) @ self._deal_probability.T + _SMALL_BLIND * self._deal_probability.sum(axis=1)
        )
        return gain

    def gain_from_calling(self, push: Probabilities) -> Probabilities:
        gain: Probabilities = push @ self._deal_probability - self.depths[:, None] * (push @ self._showdown_value)
        return gain


def evaluate(depths: Sequence[float], push: Probabilities, call: Probabilities) -> Equilibrium:
    """The value and the exploitability of any pair of strategies."""
    game = _Game(depths)
    pushing, calling = game.gain_from_pushing(call), game.gain_from_calling(push)
    regret = np.maximum(pushing, 0) - push * pushing + np.maximum(calling, 0) - call * calling
    return Equilibrium(game.depths, push, call, (push * pushing).sum(axis=1) - _SMALL_BLIND, regret.sum(axis=1) / 2)


def solve(depths: Sequence[float] = DEPTHS, iterations: int = 1_000) -> Equilibrium:
    """The average strategies after `iterations` iterations, with their value and exploitability."""
    game = _Game(depths)
    shape = (len(depths), 169)
    pusher, caller = _RegretMatcher(shape), _RegretMatcher(shape)
    for iteration in range(1, iterations + 1):
        pusher.update(game.gain_from_pushing(caller.probability), iteration)
        caller.update(game.gain_from_calling(pusher.probability), iteration)
    return evaluate(depths, pusher.average, caller.average)


class _RegretMatcher:
    def __init__(self, shape: tuple[int, int]) -> None:
        self.probability, self.average = np.full(shape, 0.5), np.zeros(shape)
        self._play_regret, self._fold_regret = np.zeros(shape), np.zeros(shape)
        self._weights = 0.0

    def update(self, gain: Probabilities, iteration: int) -> None:
        self._play_regret = np.maximum(self._play_regret + (1 - self.probability) * gain, 0)
        self._fold_regret = np.maximum(self._fold_regret - self.probability * gain, 0)
        regret = self._play_regret + self._fold_regret
        np.divide(self._play_regret, regret, out=self.probability, where=regret > 0)
        self._weights += iteration**2
        self.average += (self.probability - self.average) * (iteration**2 / self._weights)
