"""Exact values in a heads-up limit game whose betting all comes before the flop (de Mesentier Silva et al. 2018).

With hand class h in a terminal state z, our counterfactual value against a fixed opponent is

    sum over its classes g of P(h, g) * reach(z, g) * (lose(z) + (win(z) - lose(z)) * equity(h, g)),

where P counts card removal. A pure strategy's expected winnings are the sum of these over the states that it reaches.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.bot import Bot
from pokerdojo.bots.probing import legal_probabilities, view_at
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES, preflop_matchups
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import is_preflop_only
from pokerdojo.engine_c.strategies.fft.heuristic import Heuristic, empty_board
from pokerdojo.engine_c.strategies.fft.scoring import CLASSES, MAX_GAIN, NODE, PayoffTrees, PublicTree

Floats = NDArray[np.float64]
PreflopStrategy = Callable[[int, NDArray[np.intp]], Floats]
"""Maps a public state's index and some hand classes to their action probabilities, with shape (classes, 3)."""

_HOLES = [f"{name[0]}s{name[1]}{'s' if name.endswith('s') else 'h'}" for name in HAND_CLASSES]


def is_preflop_game(game: Game) -> bool:
    """Whether it is heads-up limit hold'em with no bet after the flop."""
    return is_preflop_only(game) and game.players == 2 and not game.no_limit


class PreflopGame:
    """Values are in chips per hand, as the mean of the two positions."""

    def __init__(self, game: Game) -> None:
        self.tree = PublicTree(game)
        matchups = preflop_matchups()
        self._deal_probability = matchups.class_weights / matchups.class_weights.sum()
        self._weighted_equity = np.ascontiguousarray(
            (self._deal_probability * matchups.class_equity).T
        )  # a row for each opposing class

    def strategy_of(self, player: Bot | Heuristic) -> PreflopStrategy:
        """A bot must be started, and is asked about one holding of each class."""
        if isinstance(player, Bot):
            return partial(self._ask, player)
        chart = self.tree.chart(player)
        return lambda index, hands: np.eye(len(Kind))[chart[self.tree.states["situation"][index], hands]]

    def _ask(self, bot: Bot, index: int, hands: Iterable[int]) -> Floats:
        state = Hand(self.tree.game, self.tree.bettings[index])
        return np.array([legal_probabilities(bot, view_at(state, _HOLES[hand])) for hand in hands])

    def winnings(self, opponents: Sequence[PreflopStrategy]) -> Floats:
        """Our counterfactual values in terminal states, with shape (2 positions, public states, 169 hand classes).

        They are weighted by the probability of the deal and of the opponent's actions, but not of our own. The opponent
        is drawn uniformly from `opponents`.
        """
        states = self.tree.states
        ends = states["actor"] < 0
        gains = np.zeros((2, len(states), CLASSES))
        for position, winning, losing in (
            (0, states["win_payoff"], states["lose_payoff"]),
            (1, -states["lose_payoff"], -states["win_payoff"]),
        ):
            reach = np.mean([self._reach(opponent, 1 - position) for opponent in opponents], axis=0)[ends]
            stake = (winning - losing)[ends, None]
            gains[position, ends] = (
                losing[ends, None] * (reach @ self._deal_probability) + stake * (reach @ self._weighted_equity)
            ) / 2
        return gains

    def _reach(self, strategy: PreflopStrategy, position: int) -> Floats:
        reach = np.zeros((len(self.tree.states), CLASSES))
        reach[0] = 1
        for index, (actor, _, following, _, _) in enumerate(self.tree.states.tolist()):
            hands = np.flatnonzero(reach[index])
            if actor == position and len(hands):
                for after, probabilities in zip(following, strategy(index, hands).T, strict=True):
                    reach[after, hands] += reach[index, hands] * probabilities
            elif actor == 1 - position:
                reach[following] = reach[index]
        return reach

    def best_response_value(self, winnings: Floats) -> float:
        """The most that any strategy can win, without knowing which of the opponents it faces."""
        values = winnings.copy()
        for index, (actor, _, following, _, _) in reversed(list(enumerate(self.tree.states.tolist()))):
            if actor >= 0:
                choices = values[:, np.unique(following)]
                values[actor, index], values[1 - actor, index] = (
                    choices[actor].max(axis=0),
                    choices[1 - actor].sum(axis=0),
                )
        return float(values[:, 0].sum())

    def payoffs(self, winnings: Floats) -> PayoffTrees:
        """The payoff trees that give exact scores: one for each hand class and each possible first decision."""
        states = self.tree.states
        ours = np.flatnonzero(states["actor"] >= 0)
        place = {index: number for number, index in enumerate(ours.tolist())}
        gains = np.zeros((CLASSES, len(ours), len(Kind)))
        nodes = np.zeros((CLASSES, len(ours)), NODE)
        nodes["hole"] = np.arange(CLASSES)[:, None]
        nodes["board"] = [[empty_board(hand)] for hand in range(CLASSES)]
        nodes["situation"] = states["situation"][ours]
        for index, number in place.items():
            position = states["actor"][index]
            for kind, after in enumerate(states["next"][index]):
                ends, decisions = self._up_to_a_decision(after, position)
                gains[:, number, kind] = winnings[position, ends].sum(axis=0)
                for decision in decisions:  # an action leads to at most one further decision of ours, after a raise
                    nodes["step"][:, number, kind] = place[decision] - number
        starts = [self._up_to_a_decision(0, position) for position in (0, 1)]
        constant_gain = sum(winnings[position, ends].sum() for position, (ends, _) in enumerate(starts))
        firsts = np.array([place[index] for _, decisions in starts for index in decisions], np.int64)
        roots = (np.arange(CLASSES)[:, None] * len(ours) + firsts).ravel()
        scale = MAX_GAIN / (np.abs(gains).max(initial=0) or 1)
        nodes["gain"] = np.rint(gains * scale)
        return PayoffTrees(self.tree, nodes.ravel(), roots, round(constant_gain * scale), scale)

    def _up_to_a_decision(self, index: int, position: int) -> tuple[list[int], list[int]]:
        """The terminal states and the decisions of `position` that the opponent's actions can lead to from here."""
        actor = self.tree.states["actor"][index]
        if actor != 1 - position:
            return ([index], []) if actor < 0 else ([], [index])
        found = [
            self._up_to_a_decision(after, position) for after in np.unique(self.tree.states["next"][index]).tolist()
        ]
        return [end for ends, _ in found for end in ends], [each for _, decisions in found for each in decisions]

    def against(self, *opponents: Bot | Heuristic) -> PayoffTrees:
        return self.payoffs(self.winnings([self.strategy_of(opponent) for opponent in opponents]))

    def exploitability(self, heuristic: Heuristic) -> float:
        return self.tree.exploitability(heuristic, self._deal_probability, self._weighted_equity)
