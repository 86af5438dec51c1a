"""The value function of a small game: the exact expected winnings, if each player follows a given strategy.

The table is filled by one traversal of the game. For each betting and number of board cards, it has an array with an
axis for each board card, and then the shape (hero's holdings, other's holdings, models). A model is a strategy that the
hero is supposed to play, and gives one feature. Entries are in chips, and are zero where two cards are the same.

If the hero's real strategy is the model, every term of AIVAT cancels the next, and the estimate has no variance at all.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.query import FixedStrategy
from pokerdojo.engine_c.cards.evaluator import evaluate
from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.game.actions import Action, Kind
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.play.holdings import Codes, Numbers, holdings_of
from pokerdojo.engine_c.solving.betting_tree import BettingTree, TreeTooLargeError
from pokerdojo.engine_c.solving.terminal import terminal_payoff
from pokerdojo.engine_c.statistics.joint_range import CardSets, JointRange, holding_sets

ValueTable = Mapping[tuple[str, int], Numbers]
"""By betting and number of board cards."""
_MOST_ENTRIES, _MOST_STATES = 4_000_000, 20_000
"""For each model and position. No-limit Leduc has 2.2 million entries and 10,148 states."""


@cache
def is_small(game: Game) -> bool:
    """Whether the game's exact values take no more than a few seconds to compute."""
    entries_in_a_state = len(deck_of(game)) ** game.board_size * len(holdings_of(game)) ** 2
    if max(game.board_cards) > 1:
        return False
    try:
        BettingTree(game, most_nodes=min(_MOST_ENTRIES // entries_in_a_state, _MOST_STATES))
    except TreeTooLargeError:
        return False
    return True


class TabularValues:
    """A `ValueFunction` that averages a table over both ranges. `tables` has one for each position of the hero."""

    def __init__(self, game: Game, tables: Sequence[ValueTable]) -> None:
        self._tables, self._cards = tables, _cards_by_board_size(game)
        self._places = {cardset([card]): place for place, card in enumerate(deck_of(game))}

    def weighted_sum(
        self, state: Hand, hero: int, joint: JointRange, deals: CardSets, coefficients: Numbers, seed: int
    ) -> Numbers:
        """See `ValueFunction`."""
        size = len(joint.board) + bool(deals[0])
        board = tuple(self._places[cardset([card])] for card in joint.board)
        dealt = [self._places[deal] for deal in deals.tolist()] if deals[0] else None
        pairs = self._cards[size].possible[board][dealt] * np.outer(*joint.weights)
        totals = np.einsum("dho,dhom->dm", pairs, self._tables[hero][state.betting, size][board][dealt])
        weights = pairs.sum(axis=(1, 2))
        found: Numbers = (coefficients / np.where(weights > 0, weights, 1)) @ totals
        return found


def value_table(hero: int, models: Sequence[FixedStrategy], other: FixedStrategy) -> ValueTable:
    """The hero's expected winnings in position `hero` against `other`, if it plays each of the `models`."""
    game, table = other.game, {}
    cards = _cards_by_board_size(game)

    def value_of(state: Hand, size: int) -> Numbers:
        value: Numbers
        if size < (game.board_size if state.showdown else sum(game.board_cards[: state.round + 1])):
            value = value_of(state, size + 1).sum(axis=size) / (len(deck_of(game)) - size - 2 * game.hole_cards)
        elif state.finished:
            base, stake = terminal_payoff(state, hero)
            payoffs = base * cards[size].possible + stake * cards[size].showdown
            value = np.broadcast_to(payoffs[..., None], (*payoffs.shape, len(models)))
        else:
            actions, is_hero = _every_action(state), state.actor == hero
            strategies = [
                _probabilities(each, state, actions, cards[size]) for each in (models if is_hero else [other])
            ]
            by_holding = np.expand_dims(np.stack(strategies, axis=-1), -2 if is_hero else -3)
            value = np.sum(by_holding * [value_of(state.after(action), size) for action in actions], axis=0)
        table[state.betting, size] = value
        return value

    value_of(Hand(game), 0)
    return table


class _Cards(NamedTuple):
    """Every deal with one number of board cards. Each array but `rows` starts with an axis for each board card."""

    open: NDArray[np.bool_]
    """By holding, whether it and the board are different cards."""
    rows: Codes
    """The hole cards and then the board, for each true entry of `open`."""
    possible: Numbers
    """By pair of holdings, 1 if all the cards are different, and otherwise 0."""
    showdown: Numbers
    """By possible pair of holdings, 1 if the first is the better hand, and -1 if it is the worse."""


@cache
def _cards_by_board_size(game: Game) -> list[_Cards]:
    deck, holdings, sets = deck_of(game), holdings_of(game).tolist(), holding_sets(game)
    found = []
    for size in range(game.board_size + 1):
        hands = [[*holding, *board] for board in product(deck, repeat=size) for holding in holdings]
        is_open = np.reshape([len(set(hand)) == len(hand) for hand in hands], (*[len(deck)] * size, len(holdings)))
        rows, values = np.array(hands, np.uint8)[is_open.ravel()], np.zeros(is_open.shape)
        values[is_open] = [evaluate(row) for row in rows.tolist()]
        possible = (is_open[..., None] & is_open[..., None, :] & ((sets[:, None] & sets) == 0)).astype(np.float64)
        found.append(_Cards(is_open, rows, possible, possible * np.sign(values[..., None] - values[..., None, :])))
    return found


def _every_action(state: Hand) -> list[Action]:
    if not (state.game.no_limit and (sizes := state.raise_range)):
        return list(state.legal_actions)
    unsized = (action for action in state.legal_actions if action.kind is not Kind.RAISE)
    return [*unsized, *(Action.raise_to(total) for total in range(sizes[0], sizes[1] + 1))]


def _probabilities(strategy: FixedStrategy, state: Hand, actions: list[Action], cards: _Cards) -> Numbers:
    """By action, board card and holding."""
    found = np.zeros((len(actions), *cards.open.shape))
    found[:, cards.open] = strategy.action_probabilities(state, cards.rows, actions).probabilities.T
    return found
