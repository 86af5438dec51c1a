"""Equity: a hand's share of the pot at showdown."""

from collections.abc import Iterable
from itertools import chain

from pokerdojo.engine_c.cards.cards import Cards, to_cards
from pokerdojo.engine_c.cards.validation import cards_to_come, cardset, hole_cards, new_spot, sampling, unseen_cards
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError

_EXACT_SECONDS = 10.0
_QUICK_SECONDS = 0.001
QUICK_SAMPLES = 2000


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
    """Compute a hand's mean share of the pot at the showdown, against random hands.

    Args:
        hole: One to three cards, as text such as `"AsKd"` or as card codes.
        board: The board cards so far.
        opponents: The number of opponents. Each has as many hole cards, dealt at random.
        samples: The number of random deals to estimate from. The default is an exact count.
        seed: It chooses those deals.
        board_size: The number of board cards at the showdown.
        ranks: The number of ranks in the deck. A short deck keeps the highest.
        suits: The number of suits in the deck. A short deck keeps the last of `cdhs`.

    Returns:
        The equity, from 0 to 1. A tie between n hands counts 1/n.

    Raises:
        InputError: If a card is unknown, repeated or not in the deck, a number is out of range, or an exact count would
            take more than about ten seconds.
    """
    spot = new_spot(hole, board, opponents, board_size, ranks, suits)
    if samples is not None:
        return float(lib.pd_equity_sampled(spot, *sampling(samples, seed)))
    share: float = lib.pd_equity_exact(spot, _EXACT_SECONDS)
    if share < 0:
        raise InputError(
            "there are too many deals to count exactly: give `samples`, such as samples=1_000_000"
            " for an answer within 0.001"
        )
    return share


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
    """Return `equity` for the same arguments: exact if that takes about a millisecond, else from 2,000 samples."""
    spot = new_spot(hole, board, opponents, board_size, ranks, suits)
    samples, seed = sampling(QUICK_SAMPLES, seed)
    exact: float = lib.pd_equity_exact(spot, _QUICK_SECONDS)
    return exact if exact >= 0 else float(lib.pd_equity_sampled(spot, samples, seed))


def showdown_shares(
    holes: Iterable[Cards],
    board: Cards = (),
    *,
    dead: Cards = (),
    samples: int | None = None,
    seed: int = 0,
    board_size: int = 5,
    ranks: int = 13,
    suits: int = 4,
) -> tuple[float, ...]:
    """Compute the equity of several known hands against each other.

    Args:
        holes: Each player's hole cards, such as `["AsAd", "KsKd"]`.
        board: The board cards so far.
        dead: Cards that cannot be dealt, such as those of players who folded.
        samples: The number of random deals to estimate from. The default is an exact count.
        seed: It chooses those deals.
        board_size: The number of board cards at the showdown.
        ranks: The number of ranks in the deck. A short deck keeps the highest.
        suits: The number of suits in the deck. A short deck keeps the last of `cdhs`.

    Returns:
        Each hand's mean share of one pot, in the order given. The shares sum to 1.

    Raises:
        InputError: If a card is unknown, repeated or not in the deck, or a number is out of range.
    """
    if isinstance(holes, str):
        raise InputError(f"give one hand for each player, such as ['AsAd', 'KsKd'], not {holes!r}")
    hands, board = [hole_cards(hole) for hole in holes], to_cards(board)
    if not 1 <= len(hands) <= lib.PD_MAX_OPPONENTS + 1:
        raise InputError(f"a showdown has 1 to {lib.PD_MAX_OPPONENTS + 1} hands, not {len(hands)}")
    to_come = cards_to_come(board, board_size)
    unseen = unseen_cards([*chain(*hands), *board, *to_cards(dead)], to_come, ranks, suits)
    samples, seed = (0, 0) if samples is None else sampling(samples, seed)
    shares = ffi.new("double[]", len(hands))
    lib.pd_showdown_shares(
        [cardset(hand) for hand in hands], len(hands), cardset(board), to_come, unseen, samples, seed, shares
    )
    return tuple(shares)
