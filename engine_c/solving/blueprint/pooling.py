"""Pools the regrets of similar hands at the rarely visited nodes of a no-limit blueprint for three or more players.

A table has so many lines that most get only hundreds of samples for each hand, while one sample can be a whole stack.
A hand's own regrets are then mostly noise, and would have 85o move all in after a 3-bet. So at such a node each hand
takes the action with the largest regret summed over its neighbours in strength. The fewer the visits, the more
neighbours it gets. This rule is designed here. It changes only the stored strategy, and not the training.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.solving.blueprint.strategy import Blueprint

_ENOUGH_VISITS = 10_000  # for each information set of a node, weighted as the average strategy is
_WIDEST = 0.12  # the share of the hands on each side that may be pooled


def pooled_tables(
    blueprint: Blueprint, regrets: NDArray[np.float32], strategy_sums: NDArray[np.float64], iterations: int
) -> tuple[NDArray[np.float32], NDArray[np.float64]]:
    """Return copies of the solver's tables in which each rarely visited node has a pooled strategy and no average."""
    regrets, strategy_sums = regrets.copy(), strategy_sums.copy()
    graph, cards = blueprint.graph, blueprint.cards
    layout = graph.layout(cards.infosets)

    def nodes() -> Iterator[tuple[int, NDArray[np.float32], NDArray[np.float64]]]:
        for round, actions, start, end in zip(graph.rounds, graph.actions, layout, layout[1:], strict=False):
            yield round, regrets[start:end].reshape(-1, actions), strategy_sums[start:end].reshape(-1, actions)

    # Later rounds number their buckets from the weakest. Starting hands are ranked by what a call gains over a fold,
    # summed over the first round, for each time that the hand was dealt.
    gains = np.zeros(cards.infosets[0])
    for (round, node_regrets, _), can_fold in zip(nodes(), graph.can_fold, strict=True):
        if not round and can_fold:
            gains += node_regrets[:, 1] - node_regrets[:, 0]
    dealt = next(nodes())[2].sum(axis=1)
    orders: list[NDArray[np.intp]] = [np.argsort(gains / np.maximum(dealt, 1), kind="stable")[None]]
    orders += [
        np.arange(len(textures) * len(buckets)).reshape(len(textures), -1) for textures, buckets in cards.clusters
    ]

    for round, node_regrets, node_sums in nodes():
        visits, order = node_sums.sum() / len(node_sums) / iterations, orders[round]
        if visits < _ENOUGH_VISITS:
            radius = min(int(_ENOUGH_VISITS / max(visits, 1) / 2 + 0.5), int(_WIDEST * order.shape[1]))
            node_regrets[order] = best_pooled_actions(node_regrets[order], radius)
            node_sums[:] = 0
    return regrets, strategy_sums


def best_pooled_actions(regrets: NDArray[np.float32], radius: int) -> NDArray[np.bool_]:
    """Mark each hand's best action, by the regrets of the hands within `radius` of it.

    Args:
        regrets: Shaped [board texture, hand from the weakest, action].
        radius: It shrinks towards the strongest hands, whose values differ most.

    Returns:
        An array of the same shape. Nothing is marked where no pooled hand was ever trained.
    """
    hands = np.arange(regrets.shape[1])
    reach = np.minimum(radius, hands[::-1] // 2)
    running = np.pad(regrets.cumsum(axis=1, dtype=np.float64), [(0, 0), (1, 0), (0, 0)])
    pooled = running[:, hands + reach + 1] - running[:, np.maximum(hands - reach, 0)]
    return np.asarray((pooled == pooled.max(axis=2, keepdims=True)) & pooled.any(axis=2, keepdims=True))
