"""Carter and Levine's threshold strategies, which move all in with the best n of 13 groups of hands."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from pokerdojo.bots.strategies.pushfold.charts import best_groups
from pokerdojo.engine_c.strategies.pushfold import BinnedFactor, ChartLookup, Factor, PushStrategy

Knowledge = Literal["none", "bet", "level", "stack", "position", "coin"]


class BinaryFactor(NamedTuple):
    """One of the paper's binary variables. It is true in the first bin of `axis`."""

    axis: BinnedFactor
    when_true: str
    when_false: str


BINARY_FACTORS: dict[Knowledge, BinaryFactor] = {
    "bet": BinaryFactor(BinnedFactor(Factor.ENTERED, (0,)), "no prior bet", "prior bet"),
    "level": BinaryFactor(BinnedFactor(Factor.LEVEL, (6,)), "level ≤ 6", "level > 6"),
    "stack": BinaryFactor(BinnedFactor(Factor.M, (5,)), "M ≤ 5", "M > 5"),
    "position": BinaryFactor(BinnedFactor(Factor.LATE, (0,)), "early position", "late position"),
}


def single_factor(knowledge: Knowledge, x: int, y: int) -> PushStrategy:
    """`x` groups when the factor is true, and `y` when it is false."""
    charts = best_groups()[x], best_groups()[y]
    if knowledge in BINARY_FACTORS:
        return PushStrategy((ChartLookup((BINARY_FACTORS[knowledge].axis,), [0, 1]),), charts)
    tossed = bytes((heads + tails) // 2 for heads, tails in zip(*charts, strict=True))
    return PushStrategy((ChartLookup((), [0]),), (tossed if knowledge == "coin" else charts[0],))


def all_factors(groups: Sequence[int]) -> PushStrategy:
    """A threshold for each of the 16 combinations of `BINARY_FACTORS`. The last varies fastest, with true first."""
    return PushStrategy((ChartLookup(tuple(binary.axis for binary in BINARY_FACTORS.values()), groups),), best_groups())
