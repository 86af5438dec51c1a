"""Equity: a hand's share of the pot at showdown."""

from pokerdojo.engine_c.cards import Cards, to_cards
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError


def equity(
    hole: Cards,
    board: Cards = (),
    opponents: int = 1,
    *,
    samples: int | None = None,
    seed: int = 0,
    board_size: int = 5,
    ranks: int = 13,
    suits: int = 4,
) -> float:
    """The share of the pot that `hole` wins against random hands once the board has `board_size` cards."""
    hole, board = to_cards(hole), to_cards(board)
    to_cards(hole + board)
    sets = [sum(1 << (16 * (card % 4) + card // 4) for card in cards) for cards in (hole, board)]
    spot = ffi.new("pd_spot *", (*sets, lib.pd_deck(ranks, suits), board_size - len(board), opponents))
    if samples is not None:
        return float(lib.pd_equity_sampled(spot, samples, seed % 2**64))
    if opponents > 1:
        raise InputError("an exact answer would take too long: give `samples`")
    return float(lib.pd_equity_exact(spot))


def quick_equity(
    hole: Cards,
    board: Cards = (),
    opponents: int = 1,
    *,
    seed: int = 0,
    board_size: int = 5,
    ranks: int = 13,
    suits: int = 4,
) -> float:
    """Equity that is exact where that takes about a millisecond, and otherwise from 2,000 samples."""
    board = to_cards(board)
    samples = None if opponents == 1 and board_size - len(board) <= 2 else 2000
    return equity(hole, board, opponents, samples=samples, seed=seed, board_size=board_size, ranks=ranks, suits=suits)
