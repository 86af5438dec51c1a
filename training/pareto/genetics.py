"""Random networks, the mutation and crossover of Noble (2002), and measures of genetic similarity."""

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.strategies.pareto import CONNECTION, CONNECTIONS, HIDDEN, INPUTS, TARGETS, Genes

_INPUTS = np.array(INPUTS)[:, None]
_OUTPUTS = len(TARGETS) - HIDDEN
_MAX_WEIGHT = 0.99  # a weight w is applied as w / (1 - |w|), which is 99 here and infinite at 1
_MUTATION_SD = 0.2
_MIN_CROSSOVER_BIAS = 0.6
_WEIGHT_TOLERANCE = 0.2


def random_population(size: int, rng: np.random.Generator) -> Genes:
    """Networks whose connections are drawn uniformly from the 567 possible before the flop, and the 887 after it."""
    genes = np.empty((size, 2, CONNECTIONS), CONNECTION)
    from_inputs = _INPUTS * len(TARGETS)
    drawn = rng.integers(from_inputs + HIDDEN * _OUTPUTS, size=genes.shape)
    beyond = drawn - from_inputs
    genes["source"] = np.where(beyond < 0, drawn // len(TARGETS), _INPUTS + beyond // _OUTPUTS)
    genes["target"] = np.where(beyond < 0, drawn % len(TARGETS), HIDDEN + beyond % _OUTPUTS)
    genes["weight"] = rng.uniform(-_MAX_WEIGHT, _MAX_WEIGHT, genes.shape)
    return genes


def mutated(parents: Genes, rate: float, rng: np.random.Generator) -> Genes:
    """Mutate each source, target and weight with probability `rate`, never connecting one hidden neuron to another."""
    genes = parents.copy()
    sources, targets, weights = rng.random((3, *genes.shape)) < rate
    choices = _INPUTS + HIDDEN * (genes["target"] >= HIDDEN)
    genes["source"][sources] = rng.integers(choices[sources])
    lowest = HIDDEN * (genes["source"] >= _INPUTS)
    genes["target"][targets] = rng.integers(lowest[targets], len(TARGETS))
    moved = genes["weight"][weights] + rng.normal(0, _MUTATION_SD, weights.sum())
    genes["weight"][weights] = moved.clip(-_MAX_WEIGHT, _MAX_WEIGHT)
    return genes


def partners(count: int) -> NDArray[np.intp]:
    """Each individual's mate: 1, 0, 3, 2, and so on."""
    return np.arange(count) ^ 1


def crossover(parents: Genes, rate: float, rng: np.random.Generator) -> Genes:
    """Biased uniform crossover of whole connections, applied to each pair of parents with probability `rate`.

    Each of the two children keeps 60% to 100% of one parent's connections, in expectation.
    """
    pairs = len(parents) // 2
    bias = np.where(rng.random(pairs) < rate, rng.uniform(_MIN_CROSSOVER_BIAS, 1, pairs), 1)
    swapped = rng.random((pairs, 2, CONNECTIONS)) >= bias[:, None, None]
    return np.where(swapped.repeat(2, axis=0), parents[partners(len(parents))], parents)


def differences(one: Genes, other: Genes) -> NDArray[np.intp]:
    """The Hamming distance between genomes: how many sources, targets and weights differ."""
    unlike = np.array([one[field] != other[field] for field in ("source", "target", "weight")])
    counts: NDArray[np.intp] = unlike.sum(axis=(0, -2, -1))
    return counts


def convergence(population: Genes) -> float:
    """The probability that one player's connection is in another player's network too, with a weight within 0.2."""
    ends, weights = population["source"] * len(TARGETS) + population["target"], population["weight"]
    found = 0
    for own_ends, own_weights in zip(ends[..., None], weights[..., None], strict=True):
        alike = (own_ends == ends[:, :, None]) & (np.abs(own_weights - weights[:, :, None]) <= _WEIGHT_TOLERANCE)
        found += int(alike.any(axis=-1).sum())
    return float((found - ends.size) / (ends.size * (len(population) - 1)))
