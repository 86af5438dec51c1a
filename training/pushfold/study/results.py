"""The study's results, and the names under which its page shows them."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.bots.strategies.pushfold.storage import Endgame
from pokerdojo.bots.strategies.pushfold.thresholds import Knowledge
from pokerdojo.engine_c.play.tournament import Structure


class StudySizes(NamedTuple):
    """Tournaments for each strategy against each opponent, in each part of the study."""

    surface: int
    sweep: int
    final: int
    generations: int
    paper_generation: int
    larger_generation: int


class ThresholdChoice(NamedTuple):
    knowledge: Knowledge
    x: int
    y: int

    def __str__(self) -> str:
        return f"({self.x})" if self.knowledge == "none" else f"({self.x}, {self.y})"


class Evolution(NamedTuple):
    """Percentages by generation, and the genes of the best ever."""

    mean: list[float]
    best_ever: list[float]
    genes: NDArray[np.float64]


@dataclass(frozen=True)
class OpponentResults:
    """The results against one opponent.

    `fresh` has the win rates on new tournaments: by factor for the best thresholds, and under `all` and `larger` for
    the two evolved strategies.
    """

    opponent: str
    sweep: NDArray[np.float64]
    surfaces: dict[Knowledge, NDArray[np.float64]]
    best: dict[Knowledge, ThresholdChoice]
    evolutions: dict[str, Evolution]
    fresh: dict[str, Estimate]
    published_choices: dict[Knowledge, Estimate]


@dataclass(frozen=True)
class ExtensionResults:
    """`fields`, `other_fields` and `paid` are by strategy and then by opponent; `heads_up` is by strategy."""

    generalist: ThresholdChoice
    fields: dict[str, dict[str, Estimate]]
    other_fields: dict[str, dict[str, Estimate]]
    paid_choices: dict[str, ThresholdChoice]
    paid: dict[str, dict[str, Estimate]]
    endgame: Endgame
    heads_up: dict[str, Estimate]


@dataclass(frozen=True)
class PushFoldResults:
    structure: Structure
    sizes: StudySizes
    against: list[OpponentResults]
    extensions: ExtensionResults


SHIPPED = "pushfold, as shipped"
GENERALIST = "best single factor on average"
PAYOUTS = (50.0, 30.0, 20.0)
ROW_NAMES = {
    "none": "hand strength only",
    "bet": "hand and prior bet",
    "level": "hand and level",
    "stack": "hand and stack",
    "position": "hand and position",
    "coin": "hand and coin toss",
    "all": "all factors",
    "larger": "all factors, larger run",
}


def labelled(name: str) -> str:
    return f"{name} (reconstruction)" if name.endswith("kill-phil") else name


def mean_estimate(estimates: Sequence[Estimate]) -> Estimate:
    """The mean of independent estimates, with its standard error."""
    count = len(estimates)
    error = hypot(*(each.error for each in estimates)) / count
    return Estimate(sum(each.mean for each in estimates) / count, error, sum(each.samples for each in estimates))
