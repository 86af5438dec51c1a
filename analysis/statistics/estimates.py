"""Means and their errors: the one place where an interval is worked out.

An interval is the mean plus or minus a quantile times an error. There are three kinds:

    plain samples     1.96 * se                     where se = s / sqrt(n)
    deals of poker    1.96 * (se + allowance)       the allowance is for rare large pots; see `rare_pots`
    whole matches     t(K - 1) * (se + allowance)   Student's t over K match means, for bots that adapt

A p-value comes from the same error and distribution, so it is below 0.05 exactly when the interval excludes zero.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf, log, sqrt
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from pokerdojo.analysis.statistics.rare_pots import rare_pot_allowance

ALPHA = 0.05
FEWEST_SAMPLES = 30
"""With fewer, the normal interval is too rough to call anything significant."""
ENOUGH_MATCHES = 4
"""With fewer, a bot that can settle on several strategies too often settles on the same one in every match."""


def z_value(alpha: float = ALPHA) -> float:
    """The normal quantile of a two-sided interval that misses with probability `alpha`."""
    return NormalDist().inv_cdf(1 - alpha / 2)


@dataclass(frozen=True)
class Estimate:
    """The mean of independent samples, and how sure it is.

    Attributes:
        mean: The mean of the samples.
        error: Its standard error, which is infinite with fewer than two samples.
        samples: How many samples there were: deals, sets of tournaments, or whole matches.
        allowance: What the interval and the p-value add to `error`, because the sample may lack its share of rare
            large pots. It is zero on large samples.
        over_matches: Whether each sample is the mean of a whole match. The interval is then Student's.
    """

    mean: float
    error: float
    samples: int
    allowance: float = 0.0
    over_matches: bool = False

    @staticmethod
    def of(samples: ArrayLike) -> "Estimate":
        """The mean of `samples`, a sequence of independent numbers, with the plain normal interval."""
        return estimate_over_deals(samples, stake=0.0)

    @staticmethod
    def of_groups(totals: ArrayLike, sizes: ArrayLike) -> "Estimate":
        """The mean of items that are independent only from group to group. Each group is one sample.

        Args:
            totals: The sum of each group's items.
            sizes: The number of items in each group.

        Returns:
            The mean of an item, with the standard error of a ratio estimator.
        """
        sums, counts = np.asarray(totals, np.float64), np.asarray(sizes, np.float64)
        if not counts.size:
            return Estimate(0.0, inf, 0)
        mean = float(sums.sum() / counts.sum())
        return Estimate(mean, Estimate.of((sums - mean * counts) / counts.mean()).error, counts.size)

    @property
    def ci95(self) -> float:
        """The half-width of the 95% interval, which is infinite with fewer than two samples."""
        return self.student_ci95 if self.over_matches else z_value() * (self.error + self.allowance)

    @property
    def student_ci95(self) -> float:
        """The half-width of Student's 95% interval, for a mean of a few runs."""
        return _student_quantile(self.samples) * (self.error + self.allowance) if self.samples > 1 else inf

    @property
    def p_value(self) -> float:
        """The two-sided p-value against a true mean of zero. It is 1 where there are too few samples to judge."""
        if too_few_samples(self) or self.mean == 0:
            return 1.0
        error = self.error + self.allowance
        if not error:
            return 0.0
        if self.over_matches:
            from scipy.special import stdtr

            return 2 * float(stdtr(self.samples - 1, -abs(self.mean) / error))
        return 2 * NormalDist().cdf(-abs(self.mean) / error)

    @property
    def significant(self) -> bool:
        """Whether the mean differs from zero at the 5% level."""
        return self.p_value < ALPHA

    def scaled(self, factor: float) -> "Estimate":
        """The estimate of this quantity times `factor`: in another unit, or with -1 from the opponent's side."""
        size = abs(factor)
        return replace(self, mean=self.mean * factor + 0.0, error=self.error * size, allowance=self.allowance * size)

    def anytime_radius(self, alpha: float = ALPHA, tightest_at: int = 5_000) -> float:
        """The half-width of an interval that holds the truth at every sample size at once, so any look may stop a run.

        This is Robbins's normal mixture boundary with the sample variance, an asymptotic confidence sequence.

        Args:
            alpha: The probability that the interval ever misses.
            tightest_at: The number of samples at which the boundary is closest to the fixed-length interval.

        Returns:
            The half-width, which is infinite with fewer than 30 samples.
        """
        if self.samples < FEWEST_SAMPLES:
            return inf
        spread = (-2 * log(alpha) + log(1 - 2 * log(alpha))) / tightest_at * self.samples
        return (self.error + self.allowance) * sqrt((1 + 1 / spread) * log((1 + spread) / alpha**2))


def fewest_samples(estimate: Estimate) -> int:
    """How many samples an estimate of this kind needs for a verdict. Student's interval is sound from two on."""
    return 2 if estimate.over_matches else FEWEST_SAMPLES


def too_few_samples(estimate: Estimate) -> bool:
    """Whether the estimate supports no verdict. Its interval is then not shown."""
    return estimate.samples < fewest_samples(estimate)


def _student_quantile(samples: int) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(samples - 1, 1 - ALPHA / 2))


def estimate_over_deals(results: ArrayLike, stake: float) -> Estimate:
    """A win rate from one result for each deal, in mbb per hand. `stake` comes from `rare_pots.stake_of_deal`."""
    moments = Moments()
    moments.add(results)
    return moments.estimate(stake=stake)


def estimate_over_matches(means: ArrayLike, over_deals: Estimate, lengths: ArrayLike | None = None) -> Estimate:
    """A win rate with one sample for each match, for bots whose learning makes the deals of a match dependent.

    Args:
        means: The win rate in each of several matches, each with fresh bots and fresh deals.
        over_deals: The same win rate from the deals of all those matches, pooled. A few short matches can all lack
            the same rare large pot, and then agree closely. So where the pooled interval had to be widened for
            such pots, the result is at least as wide. Two or three matches can also agree closely by chance, so
            their error is taken to be at least that of the pooled deals.
        lengths: The weight of each match, if they are not all as long.

    Returns:
        The mean of the matches, with Student's interval.
    """
    plain = Estimate.of(means) if lengths is None else Estimate.of_groups(np.multiply(means, lengths), lengths)
    estimate = replace(plain, over_matches=True)
    if estimate.samples < 2:
        return estimate
    least = over_deals.ci95 / _student_quantile(estimate.samples) if over_deals.allowance else 0.0
    if estimate.samples < ENOUGH_MATCHES:
        least = max(least, over_deals.error)
    return replace(estimate, allowance=max(least - estimate.error, 0.0))


class Moments:
    """The running mean, variance and skewness of a stream of samples, in constant memory."""

    def __init__(self) -> None:
        self.count = 0
        self._mean = 0.0
        self._squares = 0.0  # this and the next are sums over the deviations from the mean
        self._cubes = 0.0

    def add(self, samples: ArrayLike) -> None:
        batch = np.asarray(samples, dtype=np.float64)
        if batch.size:
            mean = float(batch.mean())
            deviations = batch - mean
            squares = np.square(deviations)
            self._merge(batch.size, mean, float(squares.sum()), float((squares * deviations).sum()))

    def absorb(self, other: "Moments") -> None:
        """Add all the samples of another stream."""
        if other.count:
            self._merge(other.count, other._mean, other._squares, other._cubes)

    def _merge(self, count: int, mean: float, squares: float, cubes: float) -> None:
        """The pairwise update of central moments."""
        shift, total = mean - self._mean, self.count + count
        self._cubes += cubes + shift**3 * self.count * count * (self.count - count) / total**2
        self._cubes += 3 * shift * (self.count * squares - count * self._squares) / total
        self._squares += squares + shift**2 * self.count * count / total
        self._mean += shift * count / total
        self.count = total

    def estimate(self, scale: float = 1.0, stake: float = 0.0) -> Estimate:
        """The mean of the samples so far.

        Args:
            scale: What to multiply the samples by, to bring them to mbb per hand.
            stake: Where the samples are the results of deals, `rare_pots.stake_of_deal` in mbb per hand.

        Returns:
            The scaled mean. With a stake, its interval allows for rare large pots.
        """
        error = sqrt(self._squares / (self.count - 1) / self.count) if self.count > 1 else inf
        plain = Estimate(self._mean, error, self.count).scaled(scale)
        if not stake or self.count < 2:
            return plain
        skewness = self._cubes / self._squares**1.5 * np.sign(scale) if self._squares else 0.0
        return replace(plain, allowance=float(rare_pot_allowance(plain.mean, plain.error, self.count, skewness, stake)))


def difference_of_proportions(successes: int, others: int, trials: int) -> Estimate:
    """For the z-test that two counts, each of `trials` independent trials, have the same probability of success."""
    pooled = (successes + others) / (2 * trials)
    return Estimate((successes - others) / trials, sqrt(2 * pooled * (1 - pooled) / trials), trials)


def significant_among(estimates: list[Estimate], alpha: float = ALPHA) -> list[bool]:
    """Which means differ from zero, by Holm's method. The probability of any false claim is at most `alpha`."""
    verdicts = [False] * len(estimates)
    for passed, index in enumerate(sorted(range(len(estimates)), key=lambda index: estimates[index].p_value)):
        if estimates[index].p_value >= alpha / (len(estimates) - passed):
            break
        verdicts[index] = True
    return verdicts


def significant_leads(gaps: Mapping[tuple[str, str], Estimate]) -> frozenset[tuple[str, str]]:
    """(ahead, behind) for each pair that is significant by Holm's method. `gaps` holds both orders of every pair."""
    once = [pair for pair in gaps if pair[0] < pair[1]]
    verdicts = significant_among([gaps[pair] for pair in once])
    sure = (pair for pair, is_sure in zip(once, verdicts, strict=True) if is_sure)
    return frozenset((a, b) if gaps[a, b].mean > 0 else (b, a) for a, b in sure)


def mann_whitney(one: ArrayLike, other: ArrayLike) -> float:
    """The two-sided p-value of the U test that neither sample tends to be the larger."""
    from scipy.stats import mannwhitneyu

    p_value = float(mannwhitneyu(one, other).pvalue)
    return 1.0 if np.isnan(p_value) else p_value
