"""What the study measures, as it is handed to the report."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.bots.strategies.pushfold.file import Endgame
from pokerdojo.bots.strategies.pushfold.thresholds import Knowledge
from pokerdojo.engine_c.play.tournament import Structure


class Sizes(NamedTuple):
    """Tournaments for each strategy against each opponent, in each part of the study."""

    surface: int
    sweep: int
    final: int
    generations: int
    papers_generation: int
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
class AgainstOne:
    """`fresh` is keyed by the knowledge of our best strategies, and by `all` and `larger` for the two evolutions."""

    opponent: str
    sweep: NDArray[np.float64]
    surfaces: dict[Knowledge, NDArray[np.float64]]
    best: dict[Knowledge, ThresholdChoice]
    evolutions: dict[str, Evolution]
    fresh: dict[str, Estimate]
    papers_choices: dict[Knowledge, Estimate]


@dataclass(frozen=True)
class Beyond:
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
    sizes: Sizes
    against: list[AgainstOne]
    beyond: Beyond


SHIPPED = "pushfold, as shipped"
GENERALIST = "best single factor on average"
PAYOUTS = (50.0, 30.0, 20.0)
