"""Means and their errors: the one place where an interval is worked out."""

from dataclasses import dataclass
from math import inf, log, sqrt
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

ALPHA = 0.05
FEWEST_SAMPLES = 30
"""With fewer, the normal interval is too rough to call anything significant."""


def z_value(alpha: float = ALPHA) -> float:
    return NormalDist().inv_cdf(1 - alpha / 2)


@dataclass(frozen=True)
class Estimate:
    """The mean of independent samples. `error` is its standard error, infinite with fewer than two."""

    mean: float
    error: float
    samples: int

    @staticmethod
    def of(samples: ArrayLike) -> "Estimate":
        moments = Moments()
        moments.add(samples)
        return moments.estimate()

    @staticmethod
    def of_groups(totals: ArrayLike, sizes: ArrayLike) -> "Estimate":
        """The mean of things that are independent only from group to group. Each group is one sample."""
        sums, counts = np.asarray(totals, np.float64), np.asarray(sizes, np.float64)
        if not counts.size:
            return Estimate(0.0, inf, 0)
        mean = float(sums.sum() / counts.sum())
        return Estimate(mean, Estimate.of((sums - mean * counts) / counts.mean()).error, counts.size)

    @property
    def ci95(self) -> float:
        """The half-width of the normal 95% interval."""
        return z_value() * self.error

    @property
    def student_ci95(self) -> float:
        """The half-width of Student's 95% interval, for a mean of a few runs."""
        from scipy.special import stdtrit

        return float(stdtrit(self.samples - 1, 1 - ALPHA / 2)) * self.error if self.samples > 1 else inf

    @property
    def p_value(self) -> float:
        """Two-sided, against a true mean of zero."""
        if self.samples < FEWEST_SAMPLES or self.mean == 0:
            return 1.0
        return 2 * NormalDist().cdf(-abs(self.mean) / self.error) if self.error else 0.0

    @property
    def significant(self) -> bool:
        return self.p_value < ALPHA

    def scaled(self, factor: float) -> "Estimate":
        return Estimate(self.mean * factor + 0.0, self.error * abs(factor), self.samples)

    def anytime_radius(self, alpha: float = ALPHA, tightest_at: int = 5_000) -> float:
        """The half-width of an interval that holds the truth at every sample size at once, so any look may stop a run.

        This is Robbins's normal mixture boundary with the sample variance, an asymptotic confidence sequence.
        """
        if self.samples < FEWEST_SAMPLES:
            return inf
        spread = (-2 * log(alpha) + log(1 - 2 * log(alpha))) / tightest_at * self.samples
        return self.error * sqrt((1 + 1 / spread) * log((1 + spread) / alpha**2))


class Moments:
    """The running mean and variance of a stream of samples, in constant memory."""

    def __init__(self) -> None:
        self.count = 0
        self._mean = 0.0
        self._squares = 0.0

    def add(self, samples: ArrayLike) -> None:
        batch = np.asarray(samples, dtype=np.float64)
        if not batch.size:
            return
        mean = float(batch.mean())
        shift, total = mean - self._mean, self.count + batch.size
        self._squares += float(np.square(batch - mean).sum()) + shift**2 * self.count * batch.size / total
        self._mean += shift * batch.size / total
        self.count = total

    def estimate(self) -> Estimate:
        error = sqrt(self._squares / (self.count - 1) / self.count) if self.count > 1 else inf
        return Estimate(self._mean, error, self.count)


def difference_of_proportions(successes: int, others: int, trials: int) -> Estimate:
    """For the z-test that two counts, each of `trials` independent trials, have one chance of success."""
    pooled = (successes + others) / (2 * trials)
    return Estimate((successes - others) / trials, sqrt(2 * pooled * (1 - pooled) / trials), trials)


def significant_among(estimates: list[Estimate], alpha: float = ALPHA) -> list[bool]:
    """Which means differ from zero, by Holm's method: the chance of any false claim among them is at most alpha."""
    verdicts = [False] * len(estimates)
    for passed, index in enumerate(sorted(range(len(estimates)), key=lambda index: estimates[index].p_value)):
        if estimates[index].p_value >= alpha / (len(estimates) - passed):
            break
        verdicts[index] = True
    return verdicts


def mann_whitney(one: ArrayLike, other: ArrayLike) -> float:
    """The two-sided p-value of the U test that neither sample tends to be the larger."""
    from scipy.stats import mannwhitneyu

    p_value = float(mannwhitneyu(one, other).pvalue)
    return 1.0 if np.isnan(p_value) else p_value
