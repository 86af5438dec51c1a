"""Compares versions of a bot that played the same deals against the same opponents.

With a_i and b_i the results of two versions in deal i, each averaged over its seatings and opponents, the samples are
d_i = a_i - b_i. The luck that the versions share cancels, so the interval is far narrower than either version's own.

The allowance for rare large pots (see `rare_pots`) needs the size of a loss that may not have come up yet. A whole
stack would be too much, since a large pot matters only in the deals that the versions play differently. The stake is

    L_d = L * min(1, max(var(d) / (var(a) + var(b)), (1 - min(k / 30, 1))^2))

Here L is the usual stake, and k is the number of deals in which the results differ. The first term is the share of the
luck that pairing leaves. The second covers versions that differ in too few deals to show how large a difference can be.
`benchmarks/paired_differences.py` measures the coverage.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pokerdojo.analysis.statistics.estimates import FEWEST_SAMPLES, Estimate, significant_leads, too_few_samples
from pokerdojo.analysis.statistics.rare_pots import DEAD_HEAT, rare_pot_allowance
from pokerdojo.analysis.statistics.results import (
    PlayerResult,
    format_rate,
    interval_warning,
    over_matches_in_words,
    rate_to_json,
    with_warning,
)


def paired_difference(first: ArrayLike, second: ArrayLike, stake: float) -> Estimate:
    """How much more one version wins than another.

    Args:
        first: Its result in each deal, in mbb per hand.
        second: The other's results in the same deals.
        stake: The value of `rare_pots.stake_of_deal`.

    Returns:
        The mean of `first - second`, in mbb per hand.
    """
    a, b = np.asarray(first, np.float64), np.asarray(second, np.float64)
    differences = a - b
    plain, unequal = Estimate.of(differences), np.count_nonzero(np.abs(differences) >= DEAD_HEAT)
    if plain.samples < 2 or not unequal:
        return plain
    deviations, spread = differences - plain.mean, a.var() + b.var()
    squares = np.square(deviations).sum()
    skewness = (deviations**3).sum() / squares**1.5 if squares else 0.0
    luck_left = differences.var() / spread if spread else 1.0
    scaled = stake * min(1.0, max(luck_left, (1 - min(unequal / FEWEST_SAMPLES, 1)) ** 2))
    allowance = rare_pot_allowance(plain.mean, plain.error, plain.samples, skewness, scaled, negligible=DEAD_HEAT)
    return replace(plain, allowance=float(allowance))


@dataclass(frozen=True)
class PairedComparison:
    """The result of `league --against`. Every figure is in mbb per hand.

    Attributes:
        versions: Each version's result against all the opponents.
        opponents: The names of the opponents.
        differences: For both orders of two versions, how much more the first won. A pair is missing if faults left
            its two versions with different opponents.
    """

    versions: Sequence[PlayerResult]
    opponents: Sequence[str]
    differences: Mapping[tuple[str, str], Estimate]

    @cached_property
    def ranking(self) -> list[str]:
        """The names of the versions that played, best first."""
        played = (version for version in self.versions if version.hands)
        return [version.name for version in sorted(played, key=lambda version: -version.mbb_per_hand)]

    @cached_property
    def sure_leads(self) -> frozenset[tuple[str, str]]:
        """(better, worse) for each pair that is significant after Holm's correction for the number of pairs."""
        return significant_leads(self.differences)

    @property
    def verdict(self) -> str:
        """Which version does best, by how much, and how sure that is."""
        if not self.ranking:
            return "No deal was completed."
        against, (best, *others) = f"Against {_listed(self.opponents)}", self.ranking
        if not others:
            rate = next(version.rate for version in self.versions if version.name == best)
            words = f"{against}, {best} makes {format_rate(rate)} mbb per hand{over_matches_in_words(rate)}."
            return with_warning(words, rate)
        if any((best, other) not in self.differences for other in others):
            return "Faults left the versions with different opponents, so none is named the best; see --on-fault."
        lead = self.differences[best, others[0]]
        if too_few_samples(lead):
            return str(interval_warning(lead))
        if abs(lead.mean) + lead.error < DEAD_HEAT:
            return with_warning(f"{against}, {best} and {others[0]} won the same in every deal.", lead)
        amount = f"{format_rate(lead, signed=False)} mbb per hand{over_matches_in_words(lead)}"
        if unsure := [other for other in others if (best, other) not in self.sure_leads]:
            how_sure = f"Its lead over {_listed(unsure)} is not significant: it may be luck."
        else:
            how_sure = f"Its lead{' over each of the others' if len(others) > 1 else ''} is significant."
        return with_warning(f"{against}, {best} does best, {amount} better than {others[0]}. {how_sure}", lead)

    def to_json(self) -> dict[str, Any]:
        """The keys `against` and `differences`."""
        rows = [
            {"name": a, "other": b, **rate_to_json(rate), "significant": bool({(a, b), (b, a)} & self.sure_leads)}
            for (a, b), rate in self.differences.items()
        ]
        return {"against": list(self.opponents), "differences": rows}


def _listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]
