"""Fits the weights of the value function to one log, by ridge regression on its earlier hands only.

Let C have a row of corrections for each earlier hand, and y be those hands' estimates under the prior weights w0, both
centred on their means. With K the prior covariance of the weights, and s^2 the mean of y^2:

    w = w0 + K (C' C K + s^2 I)^-1 C' y

Hands fall into stages by their number, which the twins of a duplicate match share. A stage's weights come from the
stages before it, so the value function is fixed before the hands that it scores.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.play.holdings import Numbers

_STAGE_STARTS = 2 * (16 * 1.25 ** np.arange(85)).astype(np.int64)
"""The weights are fitted after 32 hands, and each time that the hands have grown by a quarter.

Each stage has an even number of hands, so that the corrections for alternating seats cancel within it.
"""
_LEAST_RIDGE = 1e-10
"""As a share of the trace. It keeps the equations solvable where the prior weights are nearly perfect."""


class Prior(NamedTuple):
    """The features' weights before any hand is seen, and their covariance. A covariance of zero fixes them."""

    weights: Numbers
    covariance: Numbers


class WeightFit:
    """Takes the hands of one pair of players in their order of play."""

    def __init__(self, prior: Prior) -> None:
        self._prior = prior
        self._start(0)
        self._last_number: int | None = None

    def estimates(self, numbers: NDArray[np.uint32], payoffs: Numbers, corrections: Numbers) -> Numbers:
        """Each hand's estimate, given its number and its `HandScore`. The hands then count towards later stages."""
        found, signed = np.empty(len(numbers)), numbers.astype(np.int64)
        restarts = np.flatnonzero(np.diff(signed) < 0) + 1
        for start, end in pairwise([0, *restarts.tolist(), len(numbers)]):
            # Numbers that start again may be those of another seating, whose twins have been fitted on already.
            if self._last_number is None or signed[start] < self._last_number:
                self._start(int(signed[start]))
            self._last_number = int(signed[end - 1])
            stages = _STAGE_STARTS.searchsorted(signed[start:end] - self._first_number, "right")
            for stage in np.unique(stages).tolist():
                rows = start + np.flatnonzero(stages == stage)
                found[rows] = self._score_stage(stage, payoffs[rows], corrections[rows])
        return found

    def _start(self, first_number: int) -> None:
        self._first_number, self._stage, self._weights = first_number, 0, self._prior.weights
        self._products = np.zeros((len(self._weights) + 2,) * 2)  # of the columns C, y and 1

    def _score_stage(self, stage: int, payoffs: Numbers, corrections: Numbers) -> Numbers:
        if stage > self._stage:
            self._stage, self._weights = stage, self._solve()
        residuals = payoffs - corrections @ self._prior.weights
        columns = np.column_stack([corrections, residuals, np.ones(len(payoffs))])
        self._products += columns.T @ columns
        return payoffs - corrections @ self._weights

    def _solve(self) -> Numbers:
        hands, sums = self._products[-1, -1], self._products[-1, :-1]
        centred = self._products[:-1, :-1] - np.outer(sums, sums) / hands
        seen = np.flatnonzero(centred.diagonal()[:-1] > 0)  # many features never come up, and cost time to solve for
        covariance, noise = self._prior.covariance[:, seen], centred[-1, -1] / hands
        products, responses = centred[np.ix_(seen, seen)] @ covariance[seen], centred[seen, -1]
        ridge = max(noise, _LEAST_RIDGE * products.trace())
        if not ridge > 0:
            return self._prior.weights
        return self._prior.weights + covariance @ np.linalg.solve(products + ridge * np.eye(len(seen)), responses)
