"""Deterministic crowding: each child challenges the parent that it is most like, and must dominate it."""

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.strategies.pareto import Genes
from pokerdojo.training.core.selection import dominates
from pokerdojo.training.pareto.genetics import differences, partners

Floats = NDArray[np.float64]
_DECIMALS = 6  # so that the last bits of sums that should cancel cannot pass a margin of zero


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


def dominant(leads: Floats, margin: float | Floats) -> NDArray[np.bool_]:
    """Which children dominate their parents. `leads[table, child, player]` is what it won beyond its parent."""
    return dominates(leads.sum(axis=0).round(_DECIMALS), 0, margin)


def dominant_beyond_noise(leads: Floats, errors: float) -> NDArray[np.bool_]:
    """The margins are so many standard errors, and the lead over all players together must pass its own.

    True dominance implies that lead. Without the check, a child that is a little worse against everyone would get in
    whenever it was lucky against one.
    """
    totals = leads.sum(axis=2, keepdims=True)
    return dominant(leads, errors * noise_in(leads)) & dominant(totals, errors * noise_in(totals))
