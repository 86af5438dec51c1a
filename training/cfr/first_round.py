"""The first round's betting between a learner and its responder. Both learn it by regret matching."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.solving.card_abstraction import Abstraction
from pokerdojo.engine_c.solving.limit_tree import DEAL, LimitTree

Rows = NDArray[np.float64]
"""A row of starting hands for the learner, and one for the responder."""

# Both players take every action this often, so that every line is trained with a range that makes sense.
_TREMBLE = 0.001


def in_proportion(weights: NDArray[np.floating]) -> NDArray[np.floating]:
    """Chances in proportion to the positive weights in each column, or else certainty for the first row."""
    weights = np.maximum(weights, 0)
    weights[0] += ~weights.any(axis=0)
    chances: NDArray[np.floating] = weights / weights.sum(axis=0)
    return chances


class FirstRound:
    """`regrets` and `sums` have, for each node, a row of starting hands for the action that leads to it."""

    def __init__(self, tree: LimitTree, abstraction: Abstraction, learner: int) -> None:
        self.tree, self.learner = tree, learner
        self.nodes = tree.within_round(0)
        self.deals = [node for node in self.nodes if tree.nodes[node].type == DEAL]
        self.children = {
            node: [tree.nodes[node].child[kind] for kind in kinds]
            for node in self.nodes
            if (kinds := tree.actions(node))
        }
        self.rows = {node: [self.nodes.index(child) for child in later] for node, later in self.children.items()}
        self.prior = np.bincount(abstraction.starting_hand) / len(abstraction.holdings)
        self.regrets, self.sums = np.zeros((2, len(self.nodes), len(self.prior)))

    def _row_of_actor(self, node: int) -> int:
        return int(self.tree.nodes[node].actor != self.learner)

    def spread(self) -> dict[int, Rows]:
        """The chance that each player holds each hand and plays to each node."""
        reach = {0: np.stack([self.prior, self.prior])}
        for node, children in self.children.items():
            chances = in_proportion(self.regrets[self.rows[node]]) * (1 - _TREMBLE * len(children)) + _TREMBLE
            for child, chance in zip(children, chances, strict=True):
                reach[child] = reach[node].copy()
                reach[child][self._row_of_actor(node)] *= chance
        return reach

    def endings(self, reach: Mapping[int, Rows], after_deals: Sequence[Rows]) -> dict[int, Rows]:
        """What each hand wins wherever the round ends, times the chance that the other player goes there."""
        won = dict(zip(self.deals, after_deals, strict=True))
        for node in set(self.nodes) - {*self.children, *self.deals}:
            by_fold = self.tree.nodes[node].base * np.array([-1, 1] if self.learner else [1, -1])
            won[node] = np.outer(by_fold, np.ones_like(self.prior))
        return {node: rows * reach[node].sum(axis=1, keepdims=True)[::-1] for node, rows in won.items()}

    def learn(
        self,
        reach: Mapping[int, Rows],
        endings: Mapping[int, Rows],
        mirrored: Mapping[int, Rows],
        regret_weight: float,
        sum_weight: float,
    ) -> float:
        """Update both players. Returns what the responder won, in big blinds.

        In the later rounds a learner is outplayed, so it would fold hands that an equilibrium plays. In `mirrored`,
        the other learner's endings, its seat is the one that outplays. The two errors cancel in their mean.
        """
        values = {node: np.stack([(won[0] + mirrored[node][1]) / 2, won[1]]) for node, won in endings.items()}
        for node in reversed(self.nodes):
            if node in self.children:
                actor, rows = self._row_of_actor(node), self.rows[node]
                chances = in_proportion(self.regrets[rows])
                won = np.stack([values[child] for child in self.children[node]])
                values[node] = won.sum(axis=0)
                values[node][actor] = (chances * won[:, actor]).sum(axis=0)
                self.regrets[rows] += regret_weight * (won[:, actor] - values[node][actor])
                self.sums[rows] += sum_weight * chances * reach[node][actor]
        return float((values[0][1] * self.prior).sum())
