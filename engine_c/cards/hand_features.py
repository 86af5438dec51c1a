"""What a player reads off their hole cards and the board: the made hand, the kind of pair, and the draws."""

from enum import IntEnum
from typing import NamedTuple

from pokerdojo.engine_c.cards.cards import Cards, to_cards
from pokerdojo.engine_c.cards.evaluator import Category
from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.native import lib
from pokerdojo.runtime.errors import InputError


class PairKind(IntEnum):
    """The best pair that holds a hole card. A pocket pair between the board's top and bottom is a middle pair."""

    NONE = 0
    UNDER = 1
    BOTTOM = 2
    MIDDLE = 3
    TOP = 4
    OVER = 5


class StraightDraw(IntEnum):
    """By the ranks that complete it: one, or several. A double gutshot counts as open-ended."""

    NONE = 0
    GUTSHOT = 1
    OPEN_ENDED = 2


class HandFeatures(NamedTuple):
    """A draw needs a hole card, and is given whether or not a card is still to come."""

    category: Category
    board_category: Category
    made_with: int
    """The fewest hole cards that make the hand, kickers apart."""
    pair: PairKind
    pocket_pair: bool
    kicker: int
    """The highest hole card in no pair, 2 to 14; 0 if there is none."""
    better_kickers: int
    """The ranks above the kicker that are in neither the hole nor the board."""
    overcards: int
    flush_draw: bool
    suited: int
    """The length of the longest suit that has a hole card."""
    suited_with: int
    """The hole cards in that suit."""
    better_flush_cards: int
    """Unseen cards of that suit above the best in the hole; 0 is the nuts."""
    straight_draw: StraightDraw
    straight_draw_with: int
    """The fewest hole cards that give that kind of draw."""
    board_suited: int
    board_connected: int
    """The most board ranks within one straight."""


def hand_features(hole: Cards, board: Cards = ()) -> HandFeatures:
    """The made hand and the draws of one to three hole cards on a board of up to seven."""
    hole, board = to_cards(hole), to_cards(board)
    to_cards(hole + board)
    if not 1 <= len(hole) <= lib.PD_MAX_HOLE:
        raise InputError(f"a player holds 1 to {lib.PD_MAX_HOLE} cards, not {len(hole)}")
    if len(board) > lib.PD_MAX_BOARD:
        raise InputError(f"a board has at most {lib.PD_MAX_BOARD} cards, not {len(board)}")
    features = lib.pd_hand_features_of(cardset(hole), cardset(board))
    return HandFeatures(**{name: kind(getattr(features, name)) for name, kind in HandFeatures.__annotations__.items()})
