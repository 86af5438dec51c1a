"""Deterministic crowding with Pareto dominance (Noble 2002).

Each child competes with the parent that it resembles more. Every player at the tables is one objective: the dollars won
from that player. A child replaces its parent if

    child[j] - parent[j] >= -margin for all j, and > margin for at least one j.

`advantages` holds child - parent in dollars, with shape (tables, children, players).
"""

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.strategies.pareto import Genes
from pokerdojo.training.core.selection import dominates
from pokerdojo.training.pareto.genetics import differences, partners

Floats = NDArray[np.float64]
_DECIMALS = 6  # rounding keeps floating-point residue from exceeding a margin of zero


def match_children_to_parents(parents: Genes, children: Genes) -> Genes:
    """Each pair's two children, ordered so that their total distance from the parents is smallest."""
    other = partners(len(parents))
    saved = differences(parents, children) - differences(parents, children[other])
    swapped = saved + saved[other] > 0
    return np.where(swapped[:, None, None], children[other], children)


def standard_error(advantages: Floats) -> Floats:
    """The standard error of a total over the first axis, from the spread of its independent terms."""
    errors: Floats = advantages.std(axis=0, ddof=1) * np.sqrt(len(advantages))
    return errors


def dominant(advantages: Floats, margin: float | Floats) -> NDArray[np.bool_]:
    """Which children dominate their parents. Differences of up to `margin` dollars count as ties."""
    return dominates(advantages.sum(axis=0).round(_DECIMALS), 0, margin)


def no_worse_beyond_noise(advantages: Floats, errors: float) -> NDArray[np.bool_]:
    """Which children lead in total, and trail against no player by more than `errors` standard errors."""
    leads = advantages.sum(axis=0)
    return np.asarray((leads >= -errors * standard_error(advantages)).all(axis=1) & (leads.sum(axis=1) > 0))


def dominant_beyond_noise(advantages: Floats, errors: float) -> NDArray[np.bool_]:
    """As `dominant`, with margins of `errors` standard errors. The total advantage must be significant too.

    True dominance implies a positive total. Without that check, a child that is slightly worse against everyone would
    replace its parent whenever it was lucky against one player.
    """
    totals = advantages.sum(axis=2, keepdims=True)
    return dominant(advantages, errors * standard_error(advantages)) & dominant(totals, errors * standard_error(totals))
