"""Selection operators for the evolutionary methods.

Higher scores are better. `fitness` has shape (individuals,), and `objectives` has shape (individuals, objectives). Each
operator returns indices into the population.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Indices = NDArray[np.intp]


def fittest(fitness: ArrayLike, count: int | None = None) -> Indices:
    """Truncation selection: the best `count` individuals, or all, best first. Ties keep their order."""
    return np.argsort(-np.asarray(fitness, np.float64), kind="stable")[:count]


def roulette(fitness: ArrayLike, count: int, rng: np.random.Generator) -> Indices:
    """Fitness-proportionate selection with replacement, on fitness minus the minimum. It is uniform if all tie."""
    scores = np.asarray(fitness, np.float64)
    weights = scores - scores.min()
    return rng.choice(len(weights), count, p=weights / weights.sum() if weights.any() else None)


def tournament(fitness: ArrayLike, count: int, rng: np.random.Generator, size: int = 2) -> Indices:
    """Tournament selection: the winners of `count` contests, each among `size` individuals drawn with replacement."""
    scores = np.asarray(fitness, np.float64)
    entrants = rng.integers(len(scores), size=(count, size))
    winners: Indices = entrants[np.arange(count), scores[entrants].argmax(axis=1)]
    return winners


def dominates(one: ArrayLike, other: ArrayLike, margin: float | NDArray[np.float64] = 0.0) -> NDArray[np.bool_]:
    """Whether `one` Pareto-dominates `other`, counting differences of up to `margin` as ties.

    Objectives run along the last axis. The other axes broadcast, and so does an array of margins.
    """
    lead = np.subtract(one, other, dtype=np.float64)
    return np.asarray((lead >= -margin).all(axis=-1) & (lead > margin).any(axis=-1))


def pareto_best(objectives: ArrayLike, count: int, margin: float = 0.0) -> Indices:
    """The `count` rows with the fewest dominators. Ties go to those that dominate more, then by the first objective."""
    rows = np.asarray(objectives, np.float64)
    beats = dominates(rows[:, None], rows[None], margin)
    return np.lexsort((-rows[:, 0], -beats.sum(axis=1), beats.sum(axis=0)))[:count]


def novelty(distances: ArrayLike, neighbours: int) -> NDArray[np.float64]:
    """Each individual's mean distance to its `neighbours` nearest others, from a square matrix of distances."""
    others = np.array(distances, np.float64)
    if len(others) < 2:
        return np.zeros(len(others))
    np.fill_diagonal(others, np.inf)
    means: NDArray[np.float64] = np.sort(others, axis=1)[:, : min(neighbours, len(others) - 1)].mean(axis=1)
    return means
