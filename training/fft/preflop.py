"""Exact values in a game whose betting all comes before the flop, from the equity of each hand against each."""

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
from pokerdojo.engine_c.strategies.fft.scoring import CLASSES, LARGEST_GAIN, NODE, Forest, OpponentTree

Floats = NDArray[np.float64]
Strategy = Callable[[int, NDArray[np.intp]], Floats]
"""Given a spot and some classes of hand, a row of fold, call and raise probabilities for each."""

_HOLES = [f"{name[0]}s{name[1]}{'s' if name.endswith('s') else 'h'}" for name in HAND_CLASSES]


def is_preflop_game(game: Game) -> bool:
    """Whether it is heads-up limit hold'em with no bet after the flop."""
    return is_preflop_only(game) and game.players == 2 and not game.no_limit


class PreflopGame:
    """Values are in chips a hand, as the mean of the two positions."""

    def __init__(self, game: Game) -> None:
        self.tree = OpponentTree(game)
        matchups = preflop_matchups()
        self._chance = matchups.class_weights / matchups.class_weights.sum()
        self._share = np.ascontiguousarray((self._chance * matchups.class_equity).T)  # a row for each opposing class

    def strategy_of(self, player: Bot | Heuristic) -> Strategy:
        """A bot must be started, and is asked about one holding of each class."""
        if isinstance(player, Bot):
            return partial(self._ask, player)
        chart = self.tree.chart(player)
        return lambda spot, hands: np.eye(len(Kind))[chart[self.tree.spots["situation"][spot], hands]]

    def _ask(self, bot: Bot, spot: int, hands: Iterable[int]) -> Floats:
        state = Hand(self.tree.game, self.tree.bettings[spot])
        return np.array([legal_probabilities(bot, view_at(state, _HOLES[hand])) for hand in hands])

    def winnings(self, opponents: Sequence[Strategy]) -> Floats:
        """For each position, spot and class of ours: our expected gain from the hands that end there.

        It counts the chance of the cards and of the opponents' moves, but not of our own. Each opponent is as likely.
        """
        spots = self.tree.spots
        ends = spots["actor"] < 0
        gains = np.zeros((2, len(spots), CLASSES))
        for position, winning, losing in ((0, spots["ahead"], spots["behind"]), (1, -spots["behind"], -spots["ahead"])):
            reach = np.mean([self._reach(opponent, 1 - position) for opponent in opponents], axis=0)[ends]
            stake = (winning - losing)[ends, None]
            gains[position, ends] = (losing[ends, None] * (reach @ self._chance) + stake * (reach @ self._share)) / 2
        return gains

    def _reach(self, strategy: Strategy, position: int) -> Floats:
        reach = np.zeros((len(self.tree.spots), CLASSES))
        reach[0] = 1
        for spot, (actor, _, following, _, _) in enumerate(self.tree.spots.tolist()):
            hands = np.flatnonzero(reach[spot])
            if actor == position and len(hands):
                for after, shares in zip(following, strategy(spot, hands).T, strict=True):
                    reach[after, hands] += reach[spot, hands] * shares
            elif actor == 1 - position:
                reach[following] = reach[spot]
        return reach

    def ceiling(self, winnings: Floats) -> float:
        """What the best response wins: the most that any strategy can, not knowing which opponent it faces."""
        values = winnings.copy()
        for spot, (actor, _, following, _, _) in reversed(list(enumerate(self.tree.spots.tolist()))):
            if actor >= 0:
                choices = values[:, np.unique(following)]
                values[actor, spot], values[1 - actor, spot] = (
                    choices[actor].max(axis=0),
                    choices[1 - actor].sum(axis=0),
                )
        return float(values[:, 0].sum())

    def forest(self, winnings: Floats) -> Forest:
        """A tree for each class of hand and each way to come to a first decision."""
        spots = self.tree.spots
        ours = np.flatnonzero(spots["actor"] >= 0)
        place = {spot: number for number, spot in enumerate(ours.tolist())}
        gains = np.zeros((CLASSES, len(ours), len(Kind)))
        nodes = np.zeros((CLASSES, len(ours)), NODE)
        nodes["hole"] = np.arange(CLASSES)[:, None]
        nodes["board"] = [[empty_board(hand)] for hand in range(CLASSES)]
        nodes["situation"] = spots["situation"][ours]
        for spot, number in place.items():
            position = spots["actor"][spot]
            for kind, after in enumerate(spots["next"][spot]):
                ends, decisions = self._up_to_a_decision(after, position)
                gains[:, number, kind] = winnings[position, ends].sum(axis=0)
                for decision in decisions:  # only a raise gives us another, so there is one at most
                    nodes["step"][:, number, kind] = place[decision] - number
        starts = [self._up_to_a_decision(0, position) for position in (0, 1)]
        unearned = sum(winnings[position, ends].sum() for position, (ends, _) in enumerate(starts))
        firsts = np.array([place[spot] for _, decisions in starts for spot in decisions], np.int64)
        roots = (np.arange(CLASSES)[:, None] * len(ours) + firsts).ravel()
        scale = LARGEST_GAIN / (np.abs(gains).max(initial=0) or 1)
        nodes["gain"] = np.rint(gains * scale)
        return Forest(self.tree, nodes.ravel(), roots, round(unearned * scale), scale)

    def _up_to_a_decision(self, spot: int, position: int) -> tuple[list[int], list[int]]:
        """The ends of the hand, and that position's decisions, to which the other's moves can lead from here."""
        actor = self.tree.spots["actor"][spot]
        if actor != 1 - position:
            return ([spot], []) if actor < 0 else ([], [spot])
        found = [self._up_to_a_decision(after, position) for after in np.unique(self.tree.spots["next"][spot]).tolist()]
        return [end for ends, _ in found for end in ends], [each for _, decisions in found for each in decisions]

    def against(self, *opponents: Bot | Heuristic) -> Forest:
        return self.forest(self.winnings([self.strategy_of(opponent) for opponent in opponents]))

    def exploitability(self, heuristic: Heuristic) -> float:
        return self.tree.exploitability(heuristic, self._chance, self._share)
