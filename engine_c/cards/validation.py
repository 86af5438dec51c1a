"""Checks the cards and numbers of a showdown before C sees them."""

from collections.abc import Sequence
from operator import index
from typing import Any

from pokerdojo.engine_c.cards.cards import DECK, Card, Cards, to_cards
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError

_BITS = tuple(1 << (16 * (card % 4) + card // 4) for card in DECK)
_MOST_SAMPLES = 2**31 - 1


def cardset(cards: Sequence[int]) -> int:
    """Distinct cards as C's `pd_cardset`."""
    return sum(map(_BITS.__getitem__, cards))


def whole_number(name: str, value: int, least: int, most: int) -> int:
    """`value` as an `int`, if it is a whole number from `least` to `most`."""
    try:
        if least <= (number := index(value)) <= most:
            return number
    except TypeError:
        pass
    raise InputError(f"{name} must be a whole number from {least:,} to {most:,}, not {value!r}")


def sampling(samples: int, seed: int) -> tuple[int, int]:
    """The number of samples, and a seed of any size folded into 64 bits."""
    try:
        seed = index(seed)
    except TypeError:
        raise InputError(f"seed must be a whole number, not {seed!r}") from None
    largest_64_bit_prime = 2**64 - 59  # a prime, so that the high bits count too
    return whole_number("samples", samples, 1, _MOST_SAMPLES), seed % largest_64_bit_prime


def hole_cards(hole: Cards) -> tuple[Card, ...]:
    cards = to_cards(hole)
    if not 1 <= len(cards) <= lib.PD_MAX_HOLE:
        raise InputError(f"a player holds 1 to {lib.PD_MAX_HOLE} cards, not {len(cards)}")
    return cards


def cards_to_come(board: Sequence[Card], board_size: int) -> int:
    if len(board) > lib.PD_MAX_BOARD:
        raise InputError(f"a board has at most {lib.PD_MAX_BOARD} cards, not {len(board)}")
    board_size = whole_number("board_size", board_size, 0, lib.PD_MAX_BOARD)
    if len(board) > board_size:
        raise InputError(f"the board has {len(board)} cards, but board_size is {board_size}")
    return board_size - len(board)


def unseen_cards(seen: Sequence[Card], to_deal: int, ranks: int, suits: int) -> int:
    """The deck less `seen`, which must be distinct cards of it and leave at least `to_deal`."""
    deck: int = lib.pd_deck(whole_number("ranks", ranks, 1, 13), whole_number("suits", suits, 1, 4))
    unseen = deck
    for card in seen:
        if not deck & _BITS[card]:
            raise InputError(f"{card} is not in a deck of {ranks} ranks and {suits} suits, which keeps the highest")
        if not unseen & _BITS[card]:
            raise InputError(f"the card {card} appears twice")
        unseen ^= _BITS[card]
    if unseen.bit_count() < to_deal:
        raise InputError(f"{to_deal} more cards must be dealt, but the deck has only {unseen.bit_count()} left")
    return unseen


def new_spot(hole: Cards, board: Cards, opponents: int, board_size: int, ranks: int, suits: int) -> Any:
    """A `pd_spot`: one known hand against random ones."""
    hole, board = hole_cards(hole), to_cards(board)
    opponents = whole_number("opponents", opponents, 1, lib.PD_MAX_OPPONENTS)
    to_come = cards_to_come(board, board_size)
    unseen = unseen_cards(hole + board, to_come + opponents * len(hole), ranks, suits)
    ours, shared = cardset(hole), cardset(board)
    return ffi.new("pd_spot *", (ours, shared, unseen | ours | shared, to_come, opponents))
