"""Choosing parents and survivors, for every evolutionary method. Higher scores are better, and results are indices."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Indices = NDArray[np.intp]


def fittest(fitness: ArrayLike, count: int | None = None) -> Indices:
    """The best `count`, or all, best first. Of equals, the earlier comes first."""
    return np.argsort(-np.asarray(fitness, np.float64), kind="stable")[:count]


def roulette(fitness: ArrayLike, count: int, rng: np.random.Generator) -> Indices:
    """Draws with replacement, in proportion to the lead over the worst; evenly if all are equal."""
    scores = np.asarray(fitness, np.float64)
    leads = scores - scores.min()
    return rng.choice(len(leads), count, p=leads / leads.sum() if leads.any() else None)


def tournament(fitness: ArrayLike, count: int, rng: np.random.Generator, size: int = 2) -> Indices:
    """The winners of `count` contests, each among `size` drawn with replacement."""
    scores = np.asarray(fitness, np.float64)
    entrants = rng.integers(len(scores), size=(count, size))
    winners: Indices = entrants[np.arange(count), scores[entrants].argmax(axis=1)]
    return winners


def dominates(one: ArrayLike, other: ArrayLike, margin: float | NDArray[np.float64] = 0.0) -> NDArray[np.bool_]:
    """Whether `one` is worse by no more than `margin` in every objective, and better by more in at least one.

    Objectives run along the last axis, and the other axes broadcast. So does an array of margins.
    """
    lead = np.subtract(one, other, dtype=np.float64)
    return np.asarray((lead >= -margin).all(axis=-1) & (lead > margin).any(axis=-1))


def dominator_counts(objectives: ArrayLike, margin: float = 0.0) -> Indices:
    """For each row, how many rows dominate it: its Pareto rank."""
    rows = np.asarray(objectives)
    counts: Indices = dominates(rows[:, None], rows[None], margin).sum(axis=0)
    return counts


def pareto_front(objectives: ArrayLike, margin: float = 0.0) -> Indices:
    """The rows that none dominates."""
    return np.flatnonzero(dominator_counts(objectives, margin) == 0)


def pareto_best(objectives: ArrayLike, count: int, margin: float = 0.0) -> Indices:
    """The `count` rows with the fewest dominators. Ties go to those that dominate more, then by the first objective."""
    rows = np.asarray(objectives, np.float64)
    beats = dominates(rows[:, None], rows[None], margin)
    return np.lexsort((-rows[:, 0], -beats.sum(axis=1), beats.sum(axis=0)))[:count]


def novelty(distances: ArrayLike, neighbours: int) -> NDArray[np.float64]:
    """From a square matrix, each one's mean distance to its nearest others."""
    others = np.array(distances, np.float64)
    if len(others) < 2:
        return np.zeros(len(others))
    np.fill_diagonal(others, np.inf)
    means: NDArray[np.float64] = np.sort(others, axis=1)[:, : min(neighbours, len(others) - 1)].mean(axis=1)
    return means
