"""A stream of deals, each with any number of hands: its mean, its interval, and its bankroll curve.

Deals are independent, but the hands of one deal are not, so the error comes from the spread between deals. With a mean
result x and a weight w for each of n deals:

    mean = sum(w x) / sum(w)        d = w (x - mean)        se = sqrt(sum(d^2) n / (n - 1)) / sum(w)

For equal weights this is the usual standard error. The sums of powers of d are expanded into running sums of powers
of w and w x, so that memory is constant and the same figures can be had for every point of the curve.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import FEWEST_SAMPLES, Estimate, estimate_over_matches, z_value
from pokerdojo.analysis.statistics.rare_pots import rare_pot_allowance

Floats = NDArray[np.float64]
CURVE_POINTS = 600
_SUMS = 11
_DEALS, _HANDS, _WEIGHT, _TOTAL = range(4)


@dataclass(frozen=True, eq=False)
class Curve:
    """A bankroll in big blinds, at evenly spaced deals from the start to the end.

    `band` is the half-width of the 95% interval at each point. It is 0 while there are too few deals for one, and
    throughout where the interval is taken over matches.
    """

    deals: NDArray[np.int64]
    hands: NDArray[np.int64]
    big_blinds: Floats
    band: Floats


class Sampling(NamedTuple):
    """How some deals are to be counted."""

    equal_weights: bool
    """Whether all deals weigh alike. Otherwise a deal weighs its number of hands."""
    stake: float
    """What one lost stack does to a deal's mean, in mbb; see `rare_pots`."""
    repeat: int | None
    """Where matches were repeated, a number that these deals share with the rest of their repeat."""


class DealSeries:
    """The running sums of one figure, such as a player's total or a pair of players. Results are in mbb.

    With `curve_points`, it also keeps a curve of at most about that many points.
    """

    def __init__(self, *, curve_points: int = 0) -> None:
        self.as_played: DealSeries | None = None
        """Where these are adjusted results, the series of the same deals without the adjustment."""
        self._origin: float | None = None  # results are measured from the first, so that no digits cancel
        self._sums = np.zeros(_SUMS)
        self._points = [self._sums[:, None]] if curve_points else None
        self._most_points = curve_points
        self._stride = 1
        self._stake = 0.0
        self._by_repeat: dict[int, Floats] = defaultdict(lambda: np.zeros(_SUMS))

    def add(self, means: Floats, hands: NDArray[np.intp], sampling: Sampling) -> None:
        """Add deals, given each one's mean result and its number of hands."""
        if self._origin is None:
            self._origin = float(means[0])
        ones = np.ones(len(means))
        w = ones if sampling.equal_weights else hands.astype(np.float64)
        wx = (means - self._origin) * w
        w2, wx2 = w * w, wx * wx
        terms = np.array([ones, hands, w, wx, w2, wx * w, wx2, w2 * w, wx * w2, wx2 * w, wx2 * wx])
        if self._points is not None:
            self._points = self._with_points(self._points, terms)
        sums = terms.sum(axis=1)
        self._sums = self._sums + sums
        self._stake = max(self._stake, sampling.stake)
        if sampling.repeat is not None:
            self._by_repeat[sampling.repeat] += sums

    def _with_points(self, points: list[Floats], terms: Floats) -> list[Floats]:
        """Keep the sums at every `_stride`th deal, and double the stride whenever there would be too many."""
        before = int(self._sums[_DEALS])
        while before + terms.shape[1] > self._stride * self._most_points:
            self._stride *= 2
            points = [np.hstack(points)[:, ::2]]
        first = -(before + 1) % self._stride
        if first < terms.shape[1]:
            points.append(terms.cumsum(axis=1)[:, first :: self._stride] + self._sums[:, None])
        return points

    def _mean_error_and_allowance(self, sums: Floats) -> tuple[Floats, Floats, Floats]:
        deals, _, w, wx, w2, wx_w, wx2, w3, wx_w2, wx2_w, wx3 = sums
        with np.errstate(divide="ignore", invalid="ignore"):
            shift = np.where(deals > 0, wx / w, 0)
            squares = np.maximum(wx2 - 2 * shift * wx_w + shift**2 * w2, 0)
            cubes = wx3 - 3 * shift * wx2_w + 3 * shift**2 * wx_w2 - shift**3 * w3
            error = np.where(deals > 1, np.sqrt(squares * deals / (deals - 1)) / w, np.inf)
            skewness = np.where(squares > 0, cubes / squares**1.5, 0).clip(-1, 1)  # beyond 1 is rounding error
        mean = shift + (self._origin or 0.0)
        return mean, error, rare_pot_allowance(mean, error, deals, skewness, self._stake, self._reduction(error))

    def _reduction(self, error: Floats) -> float:
        """The variance as played over this series' own, whose last standard error is in `error`."""
        own = float(error.flat[-1])
        return (self.as_played.estimate().error / own) ** 2 if self.as_played and 0 < own < np.inf else 1.0

    def estimate(self, *, over_matches: bool = False) -> Estimate:
        """With `over_matches`, and at least two repeats, each repeat is one sample. Otherwise each deal is."""
        mean, error, allowance = map(float, self._mean_error_and_allowance(self._sums))
        over_deals = Estimate(mean, error, int(self._sums[_DEALS]), allowance)
        if not over_matches or len(self._by_repeat) < 2:
            return over_deals
        sums = np.array(list(self._by_repeat.values())).T
        return estimate_over_matches(sums[_TOTAL] / sums[_WEIGHT] + self._origin, over_deals, sums[_WEIGHT])

    def curve(self, *, with_band: bool = True) -> Curve:
        sums = np.hstack(self._points or [np.zeros((_SUMS, 1))])
        if sums[_DEALS, -1] < self._sums[_DEALS]:
            sums = np.column_stack([sums, self._sums])
        deals, hands = sums[[_DEALS, _HANDS]].astype(np.int64)
        mean, error, allowance = self._mean_error_and_allowance(sums)
        band = np.where(with_band & (deals >= FEWEST_SAMPLES), z_value() * (error + allowance), 0)
        return Curve(deals, hands, mean * hands / 1000, band * hands / 1000)
