"""Two genomes for push-or-fold play, each with its search.

The paper's genome (Carter and Levine 2007) has 16 thresholds, and is evolved by a genetic algorithm. The fine genome,
designed here, has 51 additive genes, and is evolved by an evolution strategy that copes better with noisy fitness. A
population has shape (individuals, genes).
"""

from collections.abc import Sequence
from functools import cache
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.blocks import COMBINATIONS
from pokerdojo.bots.strategies.pushfold.charts import GROUPS, best_hands, ranking
from pokerdojo.bots.strategies.pushfold.thresholds import BINARY_FACTORS, all_factors
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.strategies.pushfold import NEXT_LOOKUP, BinnedFactor, ChartLookup, Factor, PushStrategy
from pokerdojo.training.core.selection import fittest, tournament

Genes = NDArray[np.float64]

PAPER_GENES = 2 ** len(BINARY_FACTORS)
PAPER_LIMIT = GROUPS + 1
"""A gene lies in [0, 14), and its whole part is the number of groups played."""


class GeneticSettings(NamedTuple):
    elites: int
    crossover_rate: float
    mutation_rate: float
    mutation_size: float
    mutate: Literal["gene", "child"]


def paper_strategy(genes: Genes) -> PushStrategy:
    return all_factors(np.minimum(genes, GROUPS).astype(int).tolist())


def next_generation(population: Genes, fitness: Genes, breeding: GeneticSettings, rng: np.random.Generator) -> Genes:
    """The next generation: the elites as they are, and then children."""
    count = len(population) - breeding.elites
    mothers, fathers = (population[tournament(fitness, count, rng)] for _ in range(2))
    crossed = rng.random((count, 1)) < breeding.crossover_rate
    children = np.where(crossed & (rng.random(mothers.shape) < 0.5), fathers, mothers)
    if breeding.mutate == "gene":
        mutating = rng.random(children.shape) < breeding.mutation_rate
    else:
        chosen = rng.integers(PAPER_GENES, size=(count, 1)) == np.arange(PAPER_GENES)
        mutating = chosen & (rng.random((count, 1)) < breeding.mutation_rate)
    children += mutating * rng.normal(0, breeding.mutation_size, children.shape)
    return np.concatenate([population[fittest(fitness, breeding.elites)], reflected(children)])


def reflected(genes: Genes) -> Genes:
    """Genes reflected back into the range from 0 to `PAPER_LIMIT`."""
    folded = np.mod(genes, 2 * PAPER_LIMIT)
    return np.where(folded < PAPER_LIMIT, folded, 2 * PAPER_LIMIT - folded)


# The fine genome. In each of two situations, every bin of every factor has a gene. The sum of the genes that apply is
# the log-odds of the fraction of deals played, so thousands of situations need only 51 genes.
_PLAYERS = BinnedFactor(Factor.PLAYERS, (2, 3, 5, 7))
_CHIP_LEAD = BinnedFactor(Factor.CHIP_LEAD, (0.5, 0.95, 2))
_EFFECTIVE_M = BinnedFactor(Factor.EFFECTIVE_M, (1, 2, 3.5, 6, 10, 16, 28))
_FIRST_IN = (_EFFECTIVE_M, BinnedFactor(Factor.BEHIND, (1, 2, 4, 6)), _PLAYERS, _CHIP_LEAD)
_NOT_FIRST = (
    BinnedFactor(Factor.PRICE, (0.2, 0.3, 0.36, 0.41, 0.45, 0.48)),
    BinnedFactor(Factor.EFFECTIVE_M, (1, 2, 3.5, 6, 12)),
    BinnedFactor(Factor.ENTERED, (1,)),
    BinnedFactor(Factor.BEHIND, (0, 2)),
    _PLAYERS,
    _CHIP_LEAD,
)
_MUTATION_SD, _NEIGHBOUR_CORRELATION, _STEP_DECAY_GENERATIONS = 0.35, 0.4, 60
_SPLIT = 1 + sum(axis.bins for axis in _FIRST_IN)
FINE_GENES = _SPLIT + 1 + sum(axis.bins for axis in _NOT_FIRST)


def fine_strategy(genes: Genes) -> PushStrategy:
    first_in = _hands_played(_FIRST_IN, genes[:_SPLIT])
    opening = ChartLookup((BinnedFactor(Factor.ENTERED, (0,)), *_FIRST_IN), first_in + [NEXT_LOOKUP] * len(first_in))
    return PushStrategy((opening, ChartLookup(_NOT_FIRST, _hands_played(_NOT_FIRST, genes[_SPLIT:]))), best_hands())


def _hands_played(axes: Sequence[BinnedFactor], genes: Genes) -> list[int]:
    """The first gene applies everywhere, so that one mutation can loosen or tighten all play."""
    log_odds, *parts = np.split(genes, np.cumsum([1, *(axis.bins for axis in axes[:-1])]))
    for part in parts:
        log_odds = np.add.outer(log_odds, part).ravel()
    counts: list[int] = np.maximum(np.searchsorted(_log_odds_by_rank(), log_odds), 1).tolist()
    return counts


@cache
def _log_odds_by_rank() -> Genes:
    """For each hand in the ranking, the log-odds of the fraction of deals at which it joins the range."""
    ways = np.array([COMBINATIONS[HAND_CLASSES.index(name)] for name in ranking()])
    halfway = (np.cumsum(ways) - ways / 2) / ways.sum()
    log_odds: Genes = np.log(halfway / (1 - halfway))
    return log_odds


def mirrored_samples(centre: Genes, count: int, rng: np.random.Generator) -> Genes:
    """Gaussian mutants of `centre` in antithetic pairs, which reduces the variance of the update.

    The mutations of neighbouring bins are correlated, so that a rare situation is played like the common ones beside
    it.
    """
    pairs, parts = -(-count // 2), []
    for bins in (1, *(axis.bins for axis in _FIRST_IN), 1, *(axis.bins for axis in _NOT_FIRST)):
        smoothing = _NEIGHBOUR_CORRELATION ** np.abs(np.subtract.outer(range(bins), range(bins)))
        parts.append(rng.normal(0, _MUTATION_SD, (pairs, bins)) @ (smoothing / np.linalg.norm(smoothing, axis=0)))
    steps = np.hstack(parts)
    mutants: Genes = centre + np.concatenate([steps, -steps])[:count]
    return mutants


def recombined(centre: Genes, mutants: Genes, fitness: Genes, generation: int) -> Genes:
    """Move the centre towards the mean of the better half. The step shrinks over time, to average out noise."""
    better: Genes = mutants[fittest(fitness, len(mutants) // 2)].mean(axis=0)
    moved: Genes = centre + (better - centre) / np.sqrt(1 + generation / _STEP_DECAY_GENERATIONS)
    return moved
