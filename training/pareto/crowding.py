"""Deterministic crowding: each child challenges the parent that it is most like, and must dominate it."""

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.pareto import Genes
from pokerdojo.training.pareto.genetics import differences, partners
from pokerdojo.training.selection import dominates

Floats = NDArray[np.float64]


def matched(parents: Genes, children: Genes) -> Genes:
    """Each couple's two children, in the order that puts them nearest to the parents."""
    other = partners(len(parents))
    saved = differences(parents, children) - differences(parents, children[other])
    swapped = saved + saved[other] > 0
    return np.where(swapped[:, None, None], children[other], children)


def noise_in(leads: Floats) -> Floats:
    """The standard error of a total over the first axis, from the spread of its independent terms."""
    errors: Floats = leads.std(axis=0, ddof=1) * np.sqrt(len(leads))
    return errors


def successful(leads: Floats, margin: float | Floats) -> NDArray[np.bool_]:
    """Which children dominate their parents. `leads[table, child, player]` is what it won beyond its parent."""
    # Rounding keeps the last bits of sums that should cancel from passing a margin of zero.
    return dominates(leads.sum(axis=0).round(6), 0, margin)
