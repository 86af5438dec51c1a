"""Asks a known player how it plays each holding of its range, at the states of one hand after another."""

from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.query import FixedStrategy
from pokerdojo.engine_c.game.actions import Action, Kind
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.play.action_tables import ActionTable, TooManySizesError
from pokerdojo.engine_c.play.class_query import ClassQuery
from pokerdojo.engine_c.play.holdings import Numbers, holdings_of
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.statistics.joint_range import JointRange

_MOST_ACTIONS = 24
"""Each action costs a call of the value function, so more raises than this are merged into one."""
_OPENINGS_KEPT = 512


class Decision(NamedTuple):
    """A strategy at one state. Arrays go by `holdings_of`, and mean nothing for a holding outside the range.

    Attributes:
        options: The actions that the player takes. Where it has very many raises, one pot-sized raise stands for all.
        probabilities: The probability of each option, with shape (holdings, options).
        chosen: The index of the option that was taken, or None if it is not among them.
        likelihoods: The probability of the very action that was taken, size included.
    """

    options: tuple[Action, ...]
    probabilities: Numbers
    chosen: int | None
    likelihoods: Numbers


class KnownStrategy:
    """It asks only about the states that it is given. Answers before any board card are kept, since they recur."""

    def __init__(self, strategy: FixedStrategy) -> None:
        self.fixed, self._holdings = strategy, holdings_of(strategy.game)
        policy = strategy.for_all_holdings
        self._is_native = isinstance(policy, Policy)
        by_class = isinstance(policy, Policy) and policy.has_classes and strategy.game.hole_cards == 2
        self._classes = ClassQuery(policy) if by_class and isinstance(policy, Policy) else None
        self._opening = lru_cache(_OPENINGS_KEPT)(self._ask_opening)

    def decision(self, state: Hand, joint: JointRange, player: int, action: Action) -> Decision:
        """The strategy at `state` for the range of `player` in `joint`, where `action` was taken."""
        if joint.board:
            is_open = (joint.holdings & np.uint64(joint.board_set)) == 0
            holdings = np.flatnonzero(is_open & (joint.weights[player] > 0))
            table, merged = self._ask(state, joint.board, holdings)
        else:
            holdings = np.arange(len(self._holdings))
            table, merged = self._opening(state.betting)
        probabilities, likelihoods = np.zeros((len(self._holdings), len(table.actions))), np.zeros(len(self._holdings))
        probabilities[holdings] = table.probabilities
        if merged and action.kind is Kind.RAISE:
            rows = self._rows(joint.board, holdings)
            likelihoods[holdings] = self.fixed.action_probabilities(state, rows, [action]).probabilities[:, 0]
            return Decision(table.actions, probabilities, len(table.actions) - 1, likelihoods)
        if action not in table.actions:
            return Decision(table.actions, probabilities, None, likelihoods)
        chosen = table.actions.index(action)
        return Decision(table.actions, probabilities, chosen, probabilities[:, chosen])

    def _ask_opening(self, betting: str) -> tuple[ActionTable, bool]:
        return self._ask(Hand(self.fixed.game, betting), (), np.arange(len(self._holdings)))

    def _ask(self, state: Hand, board: tuple[int, ...], holdings: NDArray[np.intp]) -> tuple[ActionTable, bool]:
        """A row for each of the `holdings`, and whether the raises were merged."""
        with suppress(TooManySizesError):
            table = self._table(state, board, holdings)
            if len(table.actions) <= _MOST_ACTIONS:
                return table, False
        return ActionTable.of_kinds(state, self.fixed.probabilities(state, self._rows(board, holdings))), True

    def _table(self, state: Hand, board: tuple[int, ...], holdings: NDArray[np.intp]) -> ActionTable:
        if self._classes:
            return self._classes.table(state, board, holdings)
        if self._is_native or self.fixed.asked_one_by_one:
            return self.fixed.action_probabilities(state, self._rows(board, holdings))
        hands, table = self.fixed.range_action_probabilities(state, board)
        return ActionTable(table.actions, table.probabilities[hands.rows_of(self._holdings[holdings])])

    def _rows(self, board: tuple[int, ...], holdings: NDArray[np.intp]) -> NDArray[np.uint8]:
        return np.hstack([self._holdings[holdings], np.tile(np.array(board, np.uint8), (len(holdings), 1))])
