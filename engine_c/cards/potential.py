"""Effective potential: how a hold'em hand is likely to stand at the showdown, as Bonson et al. (2016) measure it."""

from pokerdojo.engine_c.cards.cards import Cards, to_cards
from pokerdojo.engine_c.cards.validation import cardset, unseen_cards
from pokerdojo.engine_c.native import lib
from pokerdojo.runtime.errors import InputError


def effective_potential(hole: Cards, board: Cards = ()) -> float:
    """From 0 to 1, and exact. `potential.h` defines it."""
    return float(lib.pd_effective_potential(*_holdem_cards(hole, board)))


def preflop_wins(hole: Cards, *, recount: bool = False) -> int:
    """Of the 2,097,572,400 ways to deal a board and an opposing holding, those that `hole` wins outright."""
    return int((lib.pd_count_preflop_wins if recount else lib.pd_preflop_wins)(_holdem_cards(hole, ())[0]))


def _holdem_cards(hole: Cards, board: Cards) -> tuple[int, int]:
    hole, board = to_cards(hole), to_cards(board)
    if len(hole) != 2 or len(board) not in (0, 3, 4, 5):
        raise InputError(f"hold'em has 2 hole cards and 0, 3, 4 or 5 on the board, not {len(hole)} and {len(board)}")
    unseen_cards(hole + board, 0, 13, 4)
    return cardset(hole), cardset(board)
