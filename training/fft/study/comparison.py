"""Compares heuristics: their head-to-head results, non-transitive cycles, Hamming distances and clusters."""

import warnings
from collections.abc import Sequence
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.strategies.fft.heuristic import Heuristic
from pokerdojo.training.fft.preflop import Floats, PreflopGame

TIE = 1e-5
"""Results within this many chips per hand of 0 are ties. It is above the rounding error of the payoff trees."""
_RESTARTS = 20


def matchups(game: PreflopGame, heuristics: Sequence[Heuristic]) -> Floats:
    """What the row's list wins from the column's."""
    return np.array([game.against(opponent).scores(heuristics) for opponent in heuristics]).T


def cycles(table: Floats) -> list[tuple[int, int, int]]:
    """Every triple in which a beats b, b beats c and c beats a, ordered by the smallest margin, largest first."""
    found = (three for three in permutations(range(len(table)), 3) if three[0] == min(three))
    margins = {(a, b, c): min(table[a, b], table[b, c], table[c, a]) for a, b, c in found}
    return sorted((three for three, margin in margins.items() if margin > TIE), key=lambda three: -margins[three])


def distances(game: PreflopGame, heuristics: Sequence[Heuristic]) -> Floats:
    """For each list, its Hamming distances from always calling and always raising, over every hand and betting."""
    charts = (game.tree.chart(heuristic) for heuristic in heuristics)
    return np.array([[(chart != kind).sum() for kind in (Kind.CALL, Kind.RAISE)] for chart in charts], np.float64)


def clustered(points: Floats, count: int, rng: np.random.Generator) -> tuple[Floats, NDArray[np.intp]]:
    """The centres that k-means finds, in the best of several starts, and each point's cluster."""
    from scipy.cluster.vq import kmeans2, vq

    count = min(count, len(np.unique(points, axis=0)))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # a start that empties a cluster loses to the others
        found = [kmeans2(points, count, iter=50, minit="++", seed=rng)[0] for _ in range(_RESTARTS)]
    centres = min(found, key=lambda centres: np.square(vq(points, centres)[1]).sum())
    centres = centres[np.argsort(centres[:, 0], kind="stable")]
    used, labels = np.unique(vq(points, centres)[0], return_inverse=True)
    return centres[used], labels
