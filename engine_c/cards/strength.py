"""Hand strength: how a hand stands on the cards visible now, which is its equity if no more were dealt."""

from pokerdojo.engine_c.cards.cards import Cards, to_cards
from pokerdojo.engine_c.cards.equity import equity, quick_equity


def hand_strength(
    hole: Cards,
    board: Cards = (),
    opponents: int = 1,
    *,
    samples: int | None = None,
    seed: int = 0,
    ranks: int = 13,
    suits: int = 4,
) -> float:
    """The chance that `hole` is the best hand now, against random hands; a tie of n hands counts 1/n.

    Before the flop the cards are ranked as they stand, so 22 is stronger than AK. The answer is exact unless
    `samples` is given.
    """
    board = to_cards(board)
    return equity(hole, board, opponents, samples=samples, seed=seed, board_size=len(board), ranks=ranks, suits=suits)


def quick_strength(
    hole: Cards, board: Cards = (), opponents: int = 1, *, seed: int = 0, ranks: int = 13, suits: int = 4
) -> float:
    """Hand strength that is exact where that takes about a millisecond, and otherwise from 2,000 samples."""
    board = to_cards(board)
    return quick_equity(hole, board, opponents, seed=seed, board_size=len(board), ranks=ranks, suits=suits)
