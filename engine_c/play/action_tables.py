"""A strategy at one state, for many holdings at once. `range_query.h` does the work for C policies.

Cards come as rows of codes: the actor's hole cards, and then the board.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.game.actions import KINDS, Action, Kind, action_of
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.holdings import Codes, Holdings, Numbers, holdings_of
from pokerdojo.engine_c.play.policy import Policy, callback_error
from pokerdojo.engine_c.play.probabilities import ActionProbabilities, pot_raise
from pokerdojo.runtime.errors import InputError

MOST_SIZES = 1024
"""The most raise sizes that a table lists unasked. With all of hold'em's holdings, that is 11 MB."""


class TooManySizesError(InputError):
    """A strategy raises to more sizes at one state than a table can list."""

    def __init__(self, state: Hand) -> None:
        super().__init__(f"after {state.betting!r} the bot raises to more than {MOST_SIZES:,} sizes, too many to list")

    def __reduce__(self) -> tuple[type[InputError], tuple[Any, ...]]:
        return InputError, self.args


class ActionTable(NamedTuple):
    """`probabilities` has a row for each holding and a column for each of the `actions`."""

    actions: tuple[Action, ...]
    probabilities: Numbers

    @staticmethod
    def of_kinds(state: Hand, probabilities: Numbers) -> "ActionTable":
        """From rows of legal probabilities of fold, call and raise. A no-limit raise is the size of the pot."""
        raises = [pot_raise(state)] if probabilities[:, Kind.RAISE].any() else []
        actions = listed_actions(state, raises)
        return ActionTable(actions, probabilities[:, [action.kind for action in actions]])

    @staticmethod
    def of_columns(state: Hand, actions: Sequence[Action], weights: Numbers) -> "ActionTable":
        """From weights whose rows have positive sums. An illegal action's go to the one that a dealer plays for it."""
        played = [(state.nearest_legal(action), column) for action, column in zip(actions, weights.T, strict=True)]
        listed = listed_actions(state, (action for action, column in played if column.any()))
        places, merged = {action: place for place, action in enumerate(listed)}, np.zeros((len(weights), len(listed)))
        for action, column in played:
            if action in places:
                merged[:, places[action]] += column
        return ActionTable(listed, merged / merged.sum(axis=1, keepdims=True))

    @staticmethod
    def of_rows(state: Hand, rows: Sequence[ActionProbabilities], actions: Sequence[Action] | None) -> "ActionTable":
        """From each holding's own probabilities. Without `actions`, every action that is taken is listed."""
        if actions is None:
            if any(len(row) > MOST_SIZES + len(KINDS) for row in rows):
                raise TooManySizesError(state)
            actions = listed_actions(state, {action for row in rows for action in row})
        found = np.array([[row.get(action, 0.0) for action in actions] for row in rows])
        return ActionTable(tuple(actions), found.reshape(len(rows), len(actions)))

    def only(self, actions: Sequence[Action] | None) -> "ActionTable":
        """The columns of these actions, with zeros for any that the table lacks. None keeps the table whole."""
        if actions is None:
            return self
        places = {action: place for place, action in enumerate(self.actions)}
        padded = np.column_stack([self.probabilities, np.zeros(len(self.probabilities))])
        return ActionTable(tuple(actions), padded[:, [places.get(action, -1) for action in actions]])

    def by_kind(self) -> Numbers:
        """Rows of the probabilities of fold, call and raise."""
        is_kind = np.array([[action.kind is kind for kind in KINDS] for action in self.actions], np.float64)
        return self.probabilities @ is_kind


def listed_actions(state: Hand, taken: Iterable[Action]) -> tuple[Action, ...]:
    """A table's columns: the legal actions in limit. In no-limit, the raises are those `taken`, in ascending order."""
    if not state._betting.game.no_limit:
        return state.legal_actions
    totals = sorted({action.to for action in taken if action.kind is Kind.RAISE})
    if len(totals) > MOST_SIZES:
        raise TooManySizesError(state)
    unsized = (action for action in state.legal_actions if action.kind is not Kind.RAISE)
    return (*unsized, *(action_of(Kind.RAISE, to) for to in totals))


def legal_kind_rows(state: Hand, weights: ArrayLike) -> Numbers:
    """Rows of three weights, each scaled to sum to 1, with that of an illegal fold or raise moved to the call."""
    rows = np.array(weights, np.float64, order="C").reshape(-1, lib.PD_KINDS)
    lib.pd_legal_probabilities(state._betting, ffi.from_buffer("double[]", rows), len(rows))
    return rows


@lru_cache(maxsize=16)
def _card_bits(game: Game) -> NDArray[np.int64]:
    """For each byte, a bit of its own if it is a card of the game, and otherwise 0."""
    bits, deck = np.zeros(256, np.int64), np.array(deck_of(game))
    bits[deck] = 1 << deck
    return bits


def checked_rows(state: Hand, cards: ArrayLike) -> Codes:
    """The rows as C reads them, if each is a possible deal to the player to act."""
    game, given = state._game, np.asarray(cards)
    width = game.hole_cards + sum(game.board_cards[: state.round + 1])
    if not state.finished and given.ndim == 2 and given.shape[1] == width and given.dtype.kind in "iuf":
        rows = np.ascontiguousarray(given, np.uint8)
        # The sum of a row's bits equals their union only if no card is repeated.
        bits = _card_bits(game)[rows]
        distinct = (np.bitwise_or.reduce(bits, axis=1) == bits.sum(axis=1)).all()
        if distinct and bits.all() and (given.dtype == np.uint8 or (rows == given).all()):
            return rows
    raise InputError(f"each row must be {width} different cards of {game.name}, and a player must be to act")


def decide_rows(policy: Policy, state: Hand, cards: ArrayLike) -> Numbers:
    """The policy's probabilities of fold, call and raise, for each row of `cards`."""
    policy.check_game(state._game)
    rows = checked_rows(state, cards)
    found = np.empty((len(rows), lib.PD_KINDS))
    given, into = ffi.from_buffer("uint8_t[]", rows), ffi.from_buffer("double[]", found)
    if not lib.pd_decide_rows(policy._struct, state._betting, given, len(rows), into):
        raise callback_error()
    return found


def decide_action_rows(policy: Policy, state: Hand, cards: ArrayLike, actions: Sequence[Action] | None) -> ActionTable:
    """The policy's probability of each action, for each row of `cards`. Without `actions`, all that it takes."""
    policy.check_game(state._game)
    rows = checked_rows(state, cards)
    asked = policy._struct, state._betting, ffi.from_buffer("uint8_t[]", rows), len(rows)
    if actions is None:
        totals, count = ffi.new("int32_t[]", MOST_SIZES), ffi.new("size_t *")
        if state._betting.game.no_limit and not lib.pd_list_raises(*asked, totals, MOST_SIZES, count):
            raise callback_error()
        if count[0] > MOST_SIZES:
            raise TooManySizesError(state)
        actions = listed_actions(state, (action_of(Kind.RAISE, to) for to in totals[0 : count[0]]))
    found = np.empty((len(rows), len(actions)))
    wanted = [(action.kind, action.to) for action in actions]
    if not lib.pd_decide_action_rows(*asked, wanted, len(actions), ffi.from_buffer("double[]", found)):
        raise callback_error()
    return ActionTable(tuple(actions), found)


def decide_holdings(policy: Policy, state: Hand, hands: Holdings, actions: Sequence[Action] | None) -> ActionTable:
    """`decide_action_rows` for all of `hands`. The policy is asked once for each group that it plays alike."""
    if not policy.has_classes or policy.game.hole_cards != 2:
        return decide_action_rows(policy, state, hands.with_board, actions)
    policy.check_game(hands._game)
    ranking, groups = ffi.new("pd_ranking *"), ffi.new("pd_holding_groups *")
    lib.pd_rank_range(ranking, hands._game._struct, hands.round, [*hands.board, 0])
    lib.pd_group_holdings(groups, policy._struct, ffi.addressof(ranking.range))
    # The ranking goes from the weakest holding up, and `hands` by the holdings' numbers.
    numbers = np.frombuffer(ffi.buffer(ranking.number), np.uint16, len(hands))
    examples = holdings_of(hands._game)[numbers[_array(groups.example, np.uint16, groups.count)]]
    rows = np.hstack([examples, np.tile(np.array(hands.board, np.uint8), (len(examples), 1))])
    listed, probabilities = decide_action_rows(policy, state, rows, actions)
    return ActionTable(listed, probabilities[_array(groups.group, np.uint32, len(hands))[np.argsort(numbers)]])


def _array(member: Any, dtype: type[np.unsignedinteger], count: int) -> NDArray[np.unsignedinteger]:
    return np.frombuffer(ffi.buffer(member), dtype, count)
