"""Finds the typical boards and hands of each round, by k-means over random deals."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.solving.card_abstraction import (
    HAND_FEATURES,
    Clusters,
    cards_of,
    describe_boards,
    describe_hands,
)

_DEALS_FOR_EACH_CENTRE = 150
_ROUNDS_OF_K_MEANS = 25


def random_deals(game: Game, cards: int, count: int, rng: np.random.Generator) -> NDArray[np.uint8]:
    return rng.permuted(np.tile(np.array(cards_of(game), np.uint8), (count, 1)), axis=1)[:, :cards]


def find_clusters(
    game: Game, textures: Sequence[int], buckets: Sequence[int], rng: np.random.Generator
) -> list[Clusters]:
    """`textures` and `buckets` are the most for each round after the first."""
    found = []
    for round, most_textures, most_buckets in zip(range(1, game.rounds), textures, buckets, strict=True):
        shown = sum(game.board_cards[: round + 1])
        boards = random_deals(game, shown, _DEALS_FOR_EACH_CENTRE * most_textures, rng)
        typical_boards = k_means(describe_boards(game, round, boards), most_textures, rng)
        typical_hands = np.zeros((most_buckets, HAND_FEATURES), np.float32)
        if round < game.rounds - 1:
            deals = random_deals(game, game.hole_cards + shown, _DEALS_FOR_EACH_CENTRE * most_buckets, rng)
            typical_hands = k_means(describe_hands(game, round, deals), most_buckets, rng)
        found.append(Clusters(typical_boards, typical_hands))
    return found


def texture_families(centres: NDArray[np.float32]) -> NDArray[np.int32]:
    """Row k parts the textures into k + 1 families, by naming the leader of each. Each row refines the one before."""
    from scipy.cluster.hierarchy import ward

    count = len(centres)
    rows, leader_of_family = [np.arange(count, dtype=np.int32)], list(range(count))
    for first, second, *_ in ward(centres).astype(int) if count > 1 else ():
        kept, merged = sorted((leader_of_family[first], leader_of_family[second]))
        rows.append(np.where(rows[-1] == merged, kept, rows[-1]))
        leader_of_family.append(kept)
    return np.array(rows[::-1], np.int32)


def k_means(points: NDArray[np.float32], most: int, rng: np.random.Generator) -> NDArray[np.float32]:
    """The centres in order of their first feature, so that neighbours play alike and the strategy compresses well."""
    from scipy.spatial import KDTree

    points, weights = np.unique(points, axis=0, return_counts=True)
    chosen: list[NDArray[np.float32]] = []
    distances = np.full(len(points), 1e9)
    while len(chosen) < most and distances.any():  # k-means++
        chosen.append(points[rng.choice(len(points), p=weights * distances / (weights * distances).sum())])
        distances = np.minimum(distances, np.square(points - chosen[-1]).sum(axis=1))
    centres = np.array(chosen, np.float64)
    for _ in range(_ROUNDS_OF_K_MEANS):
        nearest = KDTree(centres).query(points)[1]
        sizes = np.bincount(nearest, weights)
        totals = np.stack([np.bincount(nearest, weights * feature) for feature in points.T], axis=1)
        centres = totals[sizes > 0] / sizes[sizes > 0, None]
    return centres[np.argsort(centres[:, 0], kind="stable")].astype(np.float32)
