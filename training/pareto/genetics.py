"""Random networks, the paper's mutation and crossover, and measures of likeness."""

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.strategies.pareto import CONNECTION, CONNECTIONS, HIDDEN, INPUTS, TARGETS, Genes

_INPUTS = np.array(INPUTS)[:, None]
_OUTPUTS = len(TARGETS) - HIDDEN
_LARGEST_WEIGHT = 0.99  # stretching takes it to 99, and would take 1 to infinity
_WEIGHT_STEP = 0.2
_LEAST_BIAS = 0.6
_ALIKE_WITHIN = 0.2


def random_population(size: int, rng: np.random.Generator) -> Genes:
    """Every one of the 567 or 887 possible connections is as likely as another."""
    genes = np.empty((size, 2, CONNECTIONS), CONNECTION)
    from_inputs = _INPUTS * len(TARGETS)
    drawn = rng.integers(from_inputs + HIDDEN * _OUTPUTS, size=genes.shape)
    beyond = drawn - from_inputs
    genes["source"] = np.where(beyond < 0, drawn // len(TARGETS), _INPUTS + beyond // _OUTPUTS)
    genes["target"] = np.where(beyond < 0, drawn % len(TARGETS), HIDDEN + beyond % _OUTPUTS)
    genes["weight"] = rng.uniform(-_LARGEST_WEIGHT, _LARGEST_WEIGHT, genes.shape)
    return genes


def mutated(parents: Genes, rate: float, rng: np.random.Generator) -> Genes:
    """Each source, target and weight changes with this chance. No hidden neuron comes to feed another."""
    genes = parents.copy()
    sources, targets, weights = rng.random((3, *genes.shape)) < rate
    choices = _INPUTS + HIDDEN * (genes["target"] >= HIDDEN)
    genes["source"][sources] = rng.integers(choices[sources])
    lowest = HIDDEN * (genes["source"] >= _INPUTS)
    genes["target"][targets] = rng.integers(lowest[targets], len(TARGETS))
    moved = genes["weight"][weights] + rng.normal(0, _WEIGHT_STEP, weights.sum())
    genes["weight"][weights] = moved.clip(-_LARGEST_WEIGHT, _LARGEST_WEIGHT)
    return genes


def partners(count: int) -> NDArray[np.intp]:
    """Neighbours are couples: 1, 0, 3, 2, and so on."""
    return np.arange(count) ^ 1


def crossed(parents: Genes, rate: float, rng: np.random.Generator) -> Genes:
    """Two children for each couple. With this chance, they trade whole connections, and keep 60% to 100%."""
    couples = len(parents) // 2
    bias = np.where(rng.random(couples) < rate, rng.uniform(_LEAST_BIAS, 1, couples), 1)
    traded = rng.random((couples, 2, CONNECTIONS)) >= bias[:, None, None]
    return np.where(traded.repeat(2, axis=0), parents[partners(len(parents))], parents)


def differences(one: Genes, other: Genes) -> NDArray[np.intp]:
    """How many sources, targets and weights differ, place for place."""
    unlike = np.array([one[field] != other[field] for field in ("source", "target", "weight")])
    counts: NDArray[np.intp] = unlike.sum(axis=(0, -2, -1))
    return counts


def convergence(population: Genes) -> float:
    """The chance that a connection of one player is in the same network of another, with a weight within 0.2."""
    ends, weights = population["source"] * len(TARGETS) + population["target"], population["weight"]
    found = 0
    for own_ends, own_weights in zip(ends[..., None], weights[..., None], strict=True):
        alike = (own_ends == ends[:, :, None]) & (np.abs(own_weights - weights[:, :, None]) <= _ALIKE_WITHIN)
        found += int(alike.any(axis=-1).sum())
    return float((found - ends.size) / (ends.size * (len(population) - 1)))
