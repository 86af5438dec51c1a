"""Checks a subgame's state, ranges and cards before C sees them."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.cards.cards import Card, Cards, to_cards
from pokerdojo.engine_c.cards.ranges import HOLDING_CARDS, Range, Weights, holding_indices
from pokerdojo.engine_c.cards.validation import cardset, unseen_cards
from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import lib
from pokerdojo.runtime.errors import InputError

PLAYER_NAMES = ("OOP", "IP")

_BOTH_HANDS = 4
_LEAST_WEIGHT = 1e-12  # of a range's largest; single precision cannot carry less through a deep tree


def unseen_at(state: PublicState) -> int:
    """Return the cards that are not on the board, as a `pd_cardset`, if the solver can start from this state."""
    game = state.game
    if game.players != 2 or game.hole_cards != 2:
        raise InputError(
            f"the solver needs two players with two hole cards each; {game.name} has {game.players} with "
            f"{game.hole_cards}"
        )
    if state.finished:
        raise InputError("there is nothing to solve: the betting is over")
    later_deals = game.board_cards[state.round + 1 :]
    if any(cards != 1 for cards in later_deals):
        raise InputError("the solver starts after the flop: each later round must deal exactly one card")
    if len(state.board) != game.board_size - len(later_deals):
        raise InputError("the solver needs the board's cards")
    return unseen_cards(state.board, _BOTH_HANDS + len(later_deals), game.ranks, game.suits)


def live_weights(hands: Range | ArrayLike, unseen: int) -> Weights:
    """Return a range's weights, with zero for each holding that has a card outside `unseen`."""
    live_cards = np.array([bool(unseen & cardset([card])) for card in range(lib.PD_DECK)])
    weights: Weights = Range(hands).weights * live_cards[HOLDING_CARDS].all(axis=1)
    return weights


def scale_of(weights: Weights, player: int) -> float:
    """Return the largest weight of a range that must not be empty."""
    if not weights.any():
        raise InputError(f"the {PLAYER_NAMES[player]} range is empty: it has no hand that the board and deck allow")
    return float(weights.max())


def without_negligible(weights: Weights) -> Weights:
    """Return weights whose largest is 1, less those that are too small to compute with."""
    return np.where(weights >= _LEAST_WEIGHT, weights, 0.0)


def suit_labels(arrays: Sequence[Weights]) -> int:
    """Return C's `suit_labels`: two suits share a label if swapping them leaves every array by holding as it is."""
    labels = list(range(lib.PD_SUITS))
    for first, second in combinations(range(lib.PD_SUITS), 2):
        if all(np.array_equal(array, array[_after_swap(first, second)]) for array in arrays):
            labels[second] = labels[first]
    return sum(label << 16 * suit for suit, label in enumerate(labels))


@cache
def _after_swap(first: int, second: int) -> NDArray[np.intp]:
    suits = HOLDING_CARDS % 4
    return holding_indices(HOLDING_CARDS + (suits == first) * (second - first) + (suits == second) * (first - second))


def dealt_cards(game: Game, board: tuple[Card, ...], dealt: Cards, count: int) -> bytes:
    """Return the codes of the cards dealt since the root, which must be `count` cards from the rest of the deck."""
    cards = to_cards(dealt)
    if len(cards) != count:
        raise InputError(f"the number of cards dealt since the root is {count} at this decision, not {len(cards)}")
    unseen_cards(board + cards, 0, game.ranks, game.suits)
    return bytes(cards)
