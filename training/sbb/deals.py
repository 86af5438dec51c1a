"""Natural deals, and deals balanced over the nine pairs of weak, intermediate and strong starting hands."""

from functools import cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.matchups import HOLDINGS
from pokerdojo.engine_c.cards.strength import hand_strength
from pokerdojo.engine_c.play.cached_deals import CachedDeals
from pokerdojo.runtime.workers.pool import Workers

Dealing = Literal["balanced", "natural"]
WEAK_BELOW, STRONG_FROM = 0.6, 0.9
PAIRINGS = 9
"""Deals come in rows of nine. In a balanced row, deal `3 * ours + theirs` has starting hands from those two groups."""

_MIN_DEALS_FOR_WORKERS = 1000


@cache
def hand_groups() -> list[NDArray[np.intp]]:
    """The weak, the intermediate and the strong holdings."""
    groups = np.digitize([hand_strength(holding) for holding in HOLDINGS], [WEAK_BELOW, STRONG_FROM])
    return [np.array(HOLDINGS)[groups == group] for group in range(3)]


def deal_layouts(rows: int, dealing: Dealing, rng: np.random.Generator) -> NDArray[np.intp]:
    """Random layouts for `CachedDeals.of`. Positions alternate both along a row and between rows."""
    count = rows * PAIRINGS
    order = rng.random((count, 52))
    if dealing == "balanced":
        holes = np.stack([_holes(rows, *divmod(pairing, 3), rng) for pairing in range(PAIRINGS)], axis=1)
        np.put_along_axis(order, holes.reshape(count, 4), np.arange(-4.0, 0), axis=1)
    positions = (np.arange(count) + rng.integers(2)) % 2
    return np.column_stack([order.argsort(axis=1)[:, :9], positions])


def _holes(count: int, ours: int, theirs: int, rng: np.random.Generator) -> NDArray[np.intp]:
    holes = np.zeros((count, 4), np.intp)
    while clashes := (clashing := ~np.diff(np.sort(holes)).all(axis=1)).sum():
        holes[clashing] = np.hstack([rng.choice(hand_groups()[group], clashes) for group in (ours, theirs)])
    return holes


def read(layouts: NDArray[np.integer], workers: Workers) -> CachedDeals:
    """Compute the deals' hand strengths and potentials, on the workers if there are many deals."""
    if len(layouts) < _MIN_DEALS_FOR_WORKERS:
        return CachedDeals.of(layouts)
    return CachedDeals.joined(workers.map(CachedDeals.of, np.array_split(layouts, workers.count)))


def split_deals(deals: CachedDeals, opponents: int, rng: np.random.Generator) -> list[CachedDeals]:
    """Divide the deals among opponents, with equal numbers of each pairing, in random order. The rest are unused."""
    places = rng.permuted(np.arange(len(deals)).reshape(-1, PAIRINGS), axis=0)
    shares = places[: len(places) // opponents * opponents].reshape(opponents, -1)
    return [deals[rng.permutation(share)] for share in shares]


def fresh_deals(
    hands: int, opponents: int, dealing: Dealing, rng: np.random.Generator, workers: Workers
) -> list[CachedDeals]:
    """About `hands` new deals in all, and at least a row for each opponent."""
    rows = max(hands // (PAIRINGS * opponents), 1) * opponents
    return split_deals(read(deal_layouts(rows, dealing, rng), workers), opponents, rng)
