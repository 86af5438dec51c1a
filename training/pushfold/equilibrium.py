"""The heads-up game in which the small blind moves all in or folds, and the big blind calls or folds."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.matchups import preflop_matchups

Shares = NDArray[np.float64]
"""A row for each depth, and a column for each of `HAND_CLASSES`."""

DEPTHS = (*np.arange(1, 20, 0.5).tolist(), *range(20, 30), *range(30, 51, 2))
"""Effective stacks in big blinds, before the blinds are posted."""
_SMALL_BLIND = 0.5


class Equilibrium(NamedTuple):
    """For each depth: `value` is the small blind's, and `exploitability` the mean gain of the two best responses.

    Both are in big blinds a hand.
    """

    depths: NDArray[np.float64]
    push: Shares
    call: Shares
    value: NDArray[np.float64]
    exploitability: NDArray[np.float64]


class _Game:
    """Suits are symmetric, so classes weighted by their ways to be dealt together give the exact game."""

    def __init__(self, depths: Sequence[float]) -> None:
        matchups = preflop_matchups()
        self.depths = np.array(depths, np.float64)
        self._chance = matchups.class_weights / matchups.class_weights.sum()
        self._margin = self._chance * (2 * matchups.class_equity - 1)

    def gain_from_pushing(self, call: Shares) -> Shares:
        """Over folding, for each hand, weighted by the chance of holding it."""
        showdown = self.depths[:, None] * (call @ self._margin.T)
        gain: Shares = showdown + (1 - call) @ self._chance.T + _SMALL_BLIND * self._chance.sum(axis=1)
        return gain

    def gain_from_calling(self, push: Shares) -> Shares:
        gain: Shares = push @ self._chance - self.depths[:, None] * (push @ self._margin)
        return gain


def judge(depths: Sequence[float], push: Shares, call: Shares) -> Equilibrium:
    """Any pair of strategies, with its value and exploitability."""
    game = _Game(depths)
    pushing, calling = game.gain_from_pushing(call), game.gain_from_calling(push)
    forgone = np.maximum(pushing, 0) - push * pushing + np.maximum(calling, 0) - call * calling
    return Equilibrium(game.depths, push, call, (push * pushing).sum(axis=1) - _SMALL_BLIND, forgone.sum(axis=1) / 2)


def solve(depths: Sequence[float] = DEPTHS, iterations: int = 1_000) -> Equilibrium:
    """By regret matching+, with alternating updates and later iterations weighing more."""
    game = _Game(depths)
    shape = (len(depths), 169)
    pusher, caller = _Learner(shape), _Learner(shape)
    for iteration in range(1, iterations + 1):
        pusher.learn(game.gain_from_pushing(caller.share), iteration)
        caller.learn(game.gain_from_calling(pusher.share), iteration)
    return judge(depths, pusher.average, caller.average)


class _Learner:
    def __init__(self, shape: tuple[int, int]) -> None:
        self.share, self.average = np.full(shape, 0.5), np.zeros(shape)
        self._for_playing, self._for_folding = np.zeros(shape), np.zeros(shape)
        self._weights = 0.0

    def learn(self, gain: Shares, iteration: int) -> None:
        self._for_playing = np.maximum(self._for_playing + (1 - self.share) * gain, 0)
        self._for_folding = np.maximum(self._for_folding - self.share * gain, 0)
        regret = self._for_playing + self._for_folding
        np.divide(self._for_playing, regret, out=self.share, where=regret > 0)
        self._weights += iteration**2
        self.average += (self.share - self.average) * (iteration**2 / self._weights)
