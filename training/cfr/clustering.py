"""Builds the card abstraction: k-means over the features of random deals gives each round's textures and buckets.

`engine_c/src/solving/card_abstraction/abstraction.h` defines the features. Points and centroids are [row, feature].
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.solving.card_abstraction import (
    HAND_FEATURES,
    Clusters,
    board_features,
    bucket_features,
    cards_of,
)

_DEALS_FOR_EACH_CENTROID = 150
_K_MEANS_ITERATIONS = 25


def random_deals(game: Game, cards: int, count: int, rng: np.random.Generator) -> NDArray[np.uint8]:
    """Return `count` rows, each of `cards` different cards from the game's deck."""
    return rng.permuted(np.tile(np.array(cards_of(game), np.uint8), (count, 1)), axis=1)[:, :cards]


def find_clusters(
    game: Game, textures: Sequence[int], buckets: Sequence[int], rng: np.random.Generator
) -> list[Clusters]:
    """Cluster the boards and the hands of each round after the first.

    Args:
        game: A game whose cards can be clustered.
        textures: The most textures in each of those rounds. A small deck may give fewer.
        buckets: The most buckets in each.
        rng: It deals the samples and seeds k-means.

    Returns:
        Each round's centroids.
    """
    found = []
    for round, most_textures, most_buckets in zip(range(1, game.rounds), textures, buckets, strict=True):
        shown = sum(game.board_cards[: round + 1])
        boards = random_deals(game, shown, _DEALS_FOR_EACH_CENTROID * most_textures, rng)
        texture_centroids = k_means(board_features(game, round, boards), most_textures, rng)
        bucket_centroids = np.zeros((most_buckets, HAND_FEATURES), np.float32)
        if round < game.rounds - 1:
            deals = random_deals(game, game.hole_cards + shown, _DEALS_FOR_EACH_CENTROID * most_buckets, rng)
            bucket_centroids = k_means(bucket_features(game, round, deals), most_buckets, rng)
        found.append(Clusters(texture_centroids, bucket_centroids))
    return found


def texture_hierarchy(centroids: NDArray[np.float32]) -> NDArray[np.int32]:
    """Cluster the textures themselves, by Ward's hierarchical method.

    Args:
        centroids: The textures of one round.

    Returns:
        An array of [k, texture]. Row k divides the textures into k + 1 clusters, and refines the row before. Each entry
        is the texture's representative, which is the lowest texture in its cluster.
    """
    from scipy.cluster.hierarchy import ward

    count = len(centroids)
    rows, representative = [np.arange(count, dtype=np.int32)], list(range(count))
    for first, second, *_ in ward(centroids).astype(int) if count > 1 else ():
        kept, merged = sorted((representative[first], representative[second]))
        rows.append(np.where(rows[-1] == merged, kept, rows[-1]))
        representative.append(kept)
    return np.array(rows[::-1], np.int32)


def k_means(points: NDArray[np.float32], most: int, rng: np.random.Generator) -> NDArray[np.float32]:
    """Run Lloyd's algorithm from a k-means++ start.

    Args:
        points: The sample.
        most: The most centroids.
        rng: It chooses the start.

    Returns:
        The centroids, sorted by their first feature. Neighbours then play alike, so the strategy compresses well.
    """
    from scipy.spatial import KDTree

    points, weights = np.unique(points, axis=0, return_counts=True)
    chosen: list[NDArray[np.float32]] = []
    distances = np.full(len(points), 1e9)
    while len(chosen) < most and distances.any():  # k-means++
        chosen.append(points[rng.choice(len(points), p=weights * distances / (weights * distances).sum())])
        distances = np.minimum(distances, np.square(points - chosen[-1]).sum(axis=1))
    centroids = np.array(chosen, np.float64)
    for _ in range(_K_MEANS_ITERATIONS):
        nearest = KDTree(centroids).query(points)[1]
        sizes = np.bincount(nearest, weights)
        totals = np.stack([np.bincount(nearest, weights * feature) for feature in points.T], axis=1)
        centroids = totals[sizes > 0] / sizes[sizes > 0, None]
    return centroids[np.argsort(centroids[:, 0], kind="stable")].astype(np.float32)
