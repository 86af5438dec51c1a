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
    """Compute the probability that a hand is the best one now, against random hands.

    Before the flop the cards are ranked as they stand, so 22 is stronger than AK.

    Args:
        hole: One to three cards, as text such as `"AsKd"` or as card codes.
        board: The board cards so far.
        opponents: The number of opponents. Each has as many hole cards, dealt at random.
        samples: The number of random deals to estimate from. The default is an exact count.
        seed: It chooses those deals.
        ranks: The number of ranks in the deck. A short deck keeps the highest.
        suits: The number of suits in the deck. A short deck keeps the last of `cdhs`.

    Returns:
        The hand strength, from 0 to 1. A tie between n hands counts 1/n.

    Raises:
        InputError: If a card is unknown, repeated or not in the deck, a number is out of range, or an exact count would
            take more than about ten seconds.
    """
    board = to_cards(board)
    return equity(hole, board, opponents, samples=samples, seed=seed, board_size=len(board), ranks=ranks, suits=suits)


def quick_strength(
    hole: Cards, board: Cards = (), opponents: int = 1, *, seed: int = 0, ranks: int = 13, suits: int = 4
) -> float:
    """Return `hand_strength`: exact if that takes about a millisecond, and otherwise from 2,000 samples."""
    board = to_cards(board)
    return quick_equity(hole, board, opponents, seed=seed, board_size=len(board), ranks=ranks, suits=suits)
