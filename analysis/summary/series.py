"""A stream of deals, each with any number of hands: its mean, its error, and its course."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import FEWEST_SAMPLES, Estimate, z_value

Floats = NDArray[np.float64]
_MOST_POINTS = 600


@dataclass(frozen=True, eq=False)
class Curve:
    """A bankroll in big blinds, at evenly spaced deals from the start to the end.

    `band` is the half-width of the 95% interval at each point, and 0 while there are too few deals for one.
    """

    deals: NDArray[np.int64]
    hands: NDArray[np.int64]
    big_blinds: Floats
    band: Floats


class DealSeries:
    """Deals are independent, but the hands of one deal are not, so the error comes from the spread between deals.

    It is that of a weighted mean, which for equal weights is the usual standard error.
    """

    def __init__(self, *, keep_curve: bool = False) -> None:
        self._origin: float | None = None  # samples are measured from the first, so that no digits cancel
        self._sums = np.zeros(7)
        self._points = [self._sums[:, None]] if keep_curve else None
        self._stride = 1

    def add(self, means: Floats, hands: NDArray[np.intp], *, equal_weights: bool) -> None:
        """Each deal's mean in mbb and its number of hands, which is its weight unless they are to be equal."""
        if self._origin is None:
            self._origin = float(means[0])
        ones = np.ones(len(means))
        weights = ones if equal_weights else hands
        weighted = (means - self._origin) * weights
        terms = np.array([ones, hands, weights, weighted, weights * weights, weighted * weights, weighted * weighted])
        if self._points is not None:
            self._points = self._with_points(self._points, terms)
        self._sums = self._sums + terms.sum(axis=1)

    def _with_points(self, points: list[Floats], terms: Floats) -> list[Floats]:
        before = int(self._sums[0])
        while before + terms.shape[1] > self._stride * _MOST_POINTS:
            self._stride *= 2
            points = [np.hstack(points)[:, ::2]]
        first = -(before + 1) % self._stride
        if first < terms.shape[1]:
            points.append(terms.cumsum(axis=1)[:, first :: self._stride] + self._sums[:, None])
        return points

    def _mean_and_error(self, sums: Floats) -> tuple[Floats, Floats]:
        deals, _, weight, total, weight_squares, products, squares = sums
        with np.errstate(divide="ignore", invalid="ignore"):
            mean = np.where(deals > 0, total / weight, 0)
            spread = np.maximum(squares - 2 * mean * products + mean * mean * weight_squares, 0)
            error = np.where(deals > 1, np.sqrt(spread * deals / (deals - 1)) / weight, np.inf)
        return mean + (self._origin or 0.0), error

    def estimate(self) -> Estimate:
        mean, error = self._mean_and_error(self._sums)
        return Estimate(float(mean), float(error), int(self._sums[0]))

    def curve(self) -> Curve:
        sums = np.hstack(self._points or [np.zeros((7, 1))])
        if sums[0, -1] < self._sums[0]:
            sums = np.column_stack([sums, self._sums])
        (deals, hands), (mean, error) = sums[:2].astype(np.int64), self._mean_and_error(sums)
        band = np.where(deals >= FEWEST_SAMPLES, z_value() * error, 0)
        return Curve(deals, hands, mean * hands / 1000, band * hands / 1000)
