"""The trunk of CFR-BR: the first round's betting, which both the learner and its responder play by regret matching.

The responder cannot play a best response here, since that would need the values of all flops. Johanson et al. (2012)
call such a responder a hybrid agent. Card removal between the two players is ignored.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.solving.betting_tree import CHANCE, BettingTree
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction
from pokerdojo.engine_c.solving.cfr_br import children_call_first, round_call_first

ByPlayer = NDArray[np.float64]
"""[player, starting hand], with the learner first and then the responder."""

# Both players take every action with at least this probability, so that no subgame is trained with an empty range.
_TREMBLE = 0.001


def regret_matching(regrets: NDArray[np.floating]) -> NDArray[np.floating]:
    """Turn cumulative regrets into a strategy, or a strategy sum into the average strategy.

    Args:
        regrets: An array whose first axis is the action.

    Returns:
        Probabilities in proportion to the positive regrets. Where none is positive, the first action is certain.
    """
    weights = np.maximum(regrets, 0)
    weights[0] += ~weights.any(axis=0)
    strategy: NDArray[np.floating] = weights / weights.sum(axis=0)
    return strategy


class Trunk:
    """The first round between one learner and its responder.

    Args:
        tree: The betting tree of a limit game.
        abstraction: A clustered card abstraction.
        learner: The learner's position.

    Attributes:
        nodes: The tree's nodes in the first round.
        subgame_roots: The chance nodes among them.
        children: Each decision node's children, with the call first.
        rows: For each decision node, the rows of those children in the tables.
        prior: The probability of being dealt each starting hand.
        regrets: Cumulative regrets as [row, starting hand]. A node's row is for the action that leads to it.
        strategy_sum: The unnormalised average strategy, in the same layout.
    """

    def __init__(self, tree: BettingTree, abstraction: CardAbstraction, learner: int) -> None:
        self.tree, self.learner = tree, learner
        self.nodes = round_call_first(tree, 0)
        self.subgame_roots = [node for node in self.nodes if tree.nodes[node].type == CHANCE]
        self.children = {node: children for node in self.nodes if (children := children_call_first(tree, node))}
        self.rows = {node: [self.nodes.index(child) for child in later] for node, later in self.children.items()}
        self.prior = np.bincount(abstraction.starting_hand) / len(abstraction.holdings)
        self.regrets, self.strategy_sum = np.zeros((2, len(self.nodes), len(self.prior)))

    def _player_at(self, node: int) -> int:
        """0 where the learner acts, and 1 where the responder does."""
        return int(self.tree.nodes[node].actor != self.learner)

    def reach_probabilities(self) -> dict[int, ByPlayer]:
        """Return, for each node, the probability that each player is dealt each hand and takes its actions so far."""
        reach = {0: np.stack([self.prior, self.prior])}
        for node, children in self.children.items():
            strategy = regret_matching(self.regrets[self.rows[node]]) * (1 - _TREMBLE * len(children)) + _TREMBLE
            for child, probability in zip(children, strategy, strict=True):
                reach[child] = reach[node].copy()
                reach[child][self._player_at(node)] *= probability
        return reach

    def leaf_values(self, reach: Mapping[int, ByPlayer], subgame_values: Sequence[ByPlayer]) -> dict[int, ByPlayer]:
        """Find the counterfactual values of the nodes that end the round.

        Args:
            reach: What `reach_probabilities` returned.
            subgame_values: For each of `subgame_roots`, what each hand wins given that the other player gets there.

        Returns:
            For each fold and each subgame, what each hand wins times the other player's reach, in big blinds.
        """
        won = dict(zip(self.subgame_roots, subgame_values, strict=True))
        for node in set(self.nodes) - {*self.children, *self.subgame_roots}:
            signs = np.array([-1, 1] if self.learner else [1, -1])
            won[node] = np.outer(
                self.tree.nodes[node].base / self.tree.game.big_blind * signs, np.ones_like(self.prior)
            )
        return {node: values * reach[node].sum(axis=1, keepdims=True)[::-1] for node, values in won.items()}

    def update(
        self,
        reach: Mapping[int, ByPlayer],
        leaves: Mapping[int, ByPlayer],
        other_leaves: Mapping[int, ByPlayer],
        regret_weight: float,
        strategy_weight: float,
    ) -> float:
        """Update both players' regrets and strategy sums.

        A best response outplays the learner in the later rounds, so by its own values the learner would fold hands that
        an equilibrium plays. In the other trunk the same seat is the responder, and is overvalued. The learner is
        therefore updated on the mean of the two values.

        Args:
            reach: What `reach_probabilities` returned.
            leaves: What `leaf_values` returned.
            other_leaves: The same from the trunk in which the other seat is the learner.
            regret_weight: The weight of this update in the cumulative regrets.
            strategy_weight: Its weight in the average strategy.

        Returns:
            The responder's expected value, in big blinds a hand.
        """
        values = {node: np.stack([(won[0] + other_leaves[node][1]) / 2, won[1]]) for node, won in leaves.items()}
        for node in reversed(self.nodes):
            if node in self.children:
                actor, rows = self._player_at(node), self.rows[node]
                strategy = regret_matching(self.regrets[rows])
                action_values = np.stack([values[child] for child in self.children[node]])
                values[node] = action_values.sum(axis=0)
                values[node][actor] = (strategy * action_values[:, actor]).sum(axis=0)
                self.regrets[rows] += regret_weight * (action_values[:, actor] - values[node][actor])
                self.strategy_sum[rows] += strategy_weight * strategy * reach[node][actor]
        return float((values[0][1] * self.prior).sum())
