"""AIVAT's estimate of one hand between two players (Burch, Schmid, Moravcik, Morrill and Bowling, 2018).

A known player's hole cards are replaced by its range: each holding weighs the player's own probability of its actions
so far with that holding. An unknown player's range is the one holding that it was dealt. With V any value function of
the betting, the board and both ranges, the estimate is

    payoff - sum over events e of (V(after e) - sum over alternatives b of P(b) V(after b))

The payoff is the mean over both ranges, and over the cards still to come after an all-in. The events are the deal of
the unknown player's hole cards, each deal of board cards, and each action of a known player. P(b) is the probability of
an alternative, given the ranges. So each term of the sum has a mean of zero whatever V is, and whatever the unknown
player does. Where the alternatives are too many to list, as for a flop, an independent sample takes their place.

V is a weighted sum of features, and the estimate is linear in V. So this module returns the sum above for each feature,
and the caller applies the weights. Everything is in chips, for one player called the hero: the unknown one, if there
is one.
"""

from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.variance_reduction.aivat.known_strategy import Decision, KnownStrategy
from pokerdojo.analysis.variance_reduction.aivat.value_function import ValueFunction
from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.game.actions import KINDS, Action
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.play.holdings import Numbers
from pokerdojo.engine_c.solving.terminal import terminal_payoff
from pokerdojo.engine_c.statistics.joint_range import NO_DEAL, JointRange, holding_sets

HERO, OTHER = 0, 1
TESTS = 2 * len(KINDS) + 1
"""The counts in `HandScore.deviations`: each kind of action with and without a bet to call, and the sum of the
probabilities of the actions taken."""

_SAMPLED_DEALS = 128
_ALL_IN_SAMPLES = 16_384
_SEEDS_IN_A_HAND = 1 << 10
_ONE = np.ones(1)


class HandScore(NamedTuple):
    """The estimate is `payoff - corrections @ weights`.

    Attributes:
        payoff: The hero's mean payoff over both ranges.
        corrections: For each feature, the sum over the events of its value less its expected value.
        deviations: For checking that a known player follows its strategy, with shape (player, 2, `TESTS`). The first
            row is each count less its expected value, given the player's real cards. The second is its variance.
    """

    payoff: float
    corrections: Numbers
    deviations: Numbers


class ImpossibleActionError(Exception):
    """A known player took an action to which its strategy gives no probability."""

    def __init__(self, position: int, action: Action, betting: str) -> None:
        super().__init__(position, action, betting)
        self.position, self.action, self.betting = position, action, betting


class AivatEstimator:
    """Scores the hands of one pair of players.

    Args:
        game: A game of two players, with one or two hole cards.
        hero: The hero's strategy, or None if it is unknown.
        other: The other player's strategy.
        values: The value function.
    """

    def __init__(self, game: Game, hero: KnownStrategy | None, other: KnownStrategy, values: ValueFunction) -> None:
        self._game, self._strategies, self._values = game, (hero, other), values
        self._holdings = holding_sets(game)
        self._index = {holding: index for index, holding in enumerate(self._holdings.tolist())}
        self._board_sizes = np.cumsum(game.board_cards).tolist()
        self._opening_values = np.array([self._values_after_the_deal(position) for position in range(2)])
        self._mean_opening_values = self._opening_values.mean(axis=1)

    def score(self, hand: Hand, hero: int, number: int, *, seats_alternate: bool = False) -> HandScore:
        """Score a finished hand in which both players' hole cards are known.

        Args:
            hand: The hand.
            hero: The hero's position.
            number: Seeds the sampling. Hands with different numbers, below 2^54, get independent samples.
            seats_alternate: Whether to treat the hero's position as one more event, with two equally likely outcomes.

        Raises:
            ImpossibleActionError: A known player did not follow its strategy.
        """
        holes, board = hand.holes, hand.board
        held = [self._index[cardset(holes[position])] for position in (hero, 1 - hero)]
        opening = 0 if self._strategies[HERO] else held[HERO]
        expected = self._mean_opening_values.mean(axis=0) if seats_alternate else self._mean_opening_values[hero]
        corrections, deviations = self._opening_values[hero, opening] - expected, np.zeros((2, 2, TESTS))

        state, joint, seed = Hand(self._game), self._opening_ranges(opening), number * _SEEDS_IN_A_HAND
        for move in hand.history:
            if len(joint.board) < (size := self._board_sizes[move.round]):
                corrections += self._deal_term(state, hero, joint, board[len(joint.board) : size], seed := seed + 2)
                joint = joint.on(board[:size])
            player = HERO if move.position == hero else OTHER
            if strategy := self._strategies[player]:
                decision = strategy.decision(state, joint, player, move.action)
                if decision.chosen is None or not decision.likelihoods[held[player]] > 0:
                    raise ImpossibleActionError(move.position, move.action, state.betting)
                deviations[player] += _deviations(decision, held[player])
                corrections += self._action_term(state, hero, joint, player, decision, seed := seed + 2)
                joint = joint.given(player, decision.likelihoods)
            state.apply(move.action)
        base, stake = terminal_payoff(state, hero)
        margin = joint.showdown_margin(_ALL_IN_SAMPLES, seed + 2) if stake else 0.0
        return HandScore(base + stake * margin, corrections, deviations)

    def _opening_ranges(self, holding: int) -> JointRange:
        """Both ranges before any action. `holding` is the hero's, and counts only if its strategy is unknown."""
        weights = np.ones((2, len(self._holdings)))
        if not self._strategies[HERO]:
            weights[HERO] = np.arange(len(self._holdings)) == holding
            weights[OTHER] = (self._holdings & self._holdings[holding]) == 0
        return JointRange(self._game, list(weights))

    def _values_after_the_deal(self, hero: int) -> list[Numbers]:
        """The features for each holding of an unknown hero. A known hero has one entry, since its cards stay hidden."""
        state, holdings = Hand(self._game), range(1 if self._strategies[HERO] else len(self._holdings))
        return [self._values.weighted_sum(state, hero, self._opening_ranges(h), NO_DEAL, _ONE, h) for h in holdings]

    def _deal_term(self, state: Hand, hero: int, joint: JointRange, cards: tuple[int, ...], seed: int) -> Numbers:
        deals, probabilities = joint.next_deals(len(cards), _SAMPLED_DEALS, seed + 1)
        deals = np.append(deals, np.uint64(cardset(cards)))
        return self._values.weighted_sum(state, hero, joint, deals, np.append(-probabilities, 1.0), seed)

    def _action_term(
        self, state: Hand, hero: int, joint: JointRange, player: int, decision: Decision, seed: int
    ) -> Numbers | float:
        coefficients = -(joint.holding_probabilities(player) @ decision.probabilities)
        if np.count_nonzero(coefficients) < 2:
            return 0.0  # the whole range takes one action, so there was no luck in it
        coefficients[decision.chosen] += 1
        term: Numbers | float = 0.0
        for option in np.flatnonzero(coefficients).tolist():
            after, ranges = (
                state.after(decision.options[option]),
                joint.given(player, decision.probabilities[:, option]),
            )
            term += self._values.weighted_sum(after, hero, ranges, NO_DEAL, coefficients[option, None], seed)
        return term


def _deviations(decision: Decision, holding: int) -> Numbers:
    """One decision's part of `HandScore.deviations`."""
    assert decision.chosen is not None
    probabilities, chosen_kind = decision.probabilities[holding].tolist(), decision.options[decision.chosen].kind
    by_kind = [0.0] * len(KINDS)
    for option, probability in zip(decision.options, probabilities, strict=True):
        by_kind[option.kind] += probability
    mean, mean_square = sum(p**2 for p in probabilities), sum(p**3 for p in probabilities)
    found, first = np.zeros((2, TESTS)), len(KINDS) * (Action.FOLD in decision.options)
    found[0, first : first + len(KINDS)] = [(kind is chosen_kind) - by_kind[kind] for kind in KINDS]
    found[1, first : first + len(KINDS)] = [p * (1 - p) for p in by_kind]
    found[:, -1] = probabilities[decision.chosen] - mean, mean_square - mean**2
    return found
