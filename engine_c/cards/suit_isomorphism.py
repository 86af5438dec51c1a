"""Suit isomorphism: deals that differ only by a permutation of the suits have the same value.

`src/cards/suit_isomorphism.h` defines the terms. Cards are their codes, 0 to 51.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.native import ffi, lib

SuitPermutation = tuple[int, ...]
"""The suit that each of the four suits becomes."""


def suit_permutations(*fixed: Sequence[int]) -> list[SuitPermutation]:
    """List the permutations of the suits that map each given set of cards onto itself.

    Args:
        fixed: Sets of distinct cards, such as a short deck, the flop and the turn.

    Returns:
        The permutations, with the identity first.
    """
    permutations = ffi.new("pd_suit_permutation[]", lib.PD_SUIT_PERMUTATIONS)
    count = lib.pd_list_suit_permutations(_symmetry_fixing(fixed), permutations)
    return [tuple(permutation.to) for permutation in permutations[0:count]]


def permute_suits(cards: Iterable[int], permutation: SuitPermutation) -> list[int]:
    """Apply a permutation of the suits.

    Args:
        cards: Any cards.
        permutation: One of `suit_permutations`.

    Returns:
        The cards in the same order, each with its rank and its new suit.
    """
    return [card - card % 4 + permutation[card % 4] for card in cards]


def isomorphism_classes(deals: Iterable[Sequence[int]], *fixed: Sequence[int]) -> list[list[int]]:
    """Group the deals that differ only by one of `suit_permutations(*fixed)`.

    Args:
        deals: Sets of distinct cards, such as all holdings or all flops.
        fixed: The sets of cards that are known already.

    Returns:
        For each class, the places of its members in `deals`, in rising order. The classes are in the order of their
        canonical deals. Stored strategies number their starting hands in that order.
    """
    symmetry = _symmetry_fixing(fixed)
    members: dict[int, list[int]] = {}
    for place, deal in enumerate(deals):
        members.setdefault(lib.pd_canonical_deal(symmetry, cardset(deal)), []).append(place)
    return [members[canonical] for canonical in sorted(members)]


def _symmetry_fixing(fixed: Iterable[Sequence[int]]) -> Any:
    symmetry = lib.pd_deck_symmetry(lib.pd_deck(lib.PD_RANKS, lib.PD_SUITS))
    for cards in fixed:
        symmetry = lib.pd_symmetry_fixing(symmetry, cardset(cards))
    return ffi.new("pd_suit_symmetry *", symmetry)
