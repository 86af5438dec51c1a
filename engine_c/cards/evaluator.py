"""Ranks poker hands, one at a time or a numpy array at once."""

import os
from enum import IntEnum
from typing import TYPE_CHECKING

from pokerdojo.engine_c.cards.cards import Cards, to_cards
from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError, unknown_name

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

CATEGORY_SHIFT: int = lib.PD_CATEGORY_SHIFT
"""`values >> CATEGORY_SHIFT` gives the categories of a whole array."""

_PATHS = {"portable": lib.PD_PORTABLE, "avx2": lib.PD_AVX2, "avx512": lib.PD_AVX512}


class Category(IntEnum):
    """The nine kinds of hand, worst first."""

    HIGH_CARD = 0
    PAIR = 1
    TWO_PAIR = 2
    THREE_OF_A_KIND = 3
    STRAIGHT = 4
    FLUSH = 5
    FULL_HOUSE = 6
    FOUR_OF_A_KIND = 7
    STRAIGHT_FLUSH = 8


def evaluate(cards: Cards) -> int:
    """Rank the best five-card poker hand among some cards.

    Args:
        cards: One to ten cards, as text such as `"AsKsQsJsTs"` or as card codes.

    Returns:
        The hand's value. A higher value wins, and equal values split the pot.

    Raises:
        InputError: If a card is unknown or repeated, or there are too few or too many.
    """
    hand = to_cards(cards)
    _check_size(len(hand))
    return int(lib.pd_evaluate(cardset(hand)))


def category(value: int) -> Category:
    """Find the kind of hand, such as a flush, that a value stands for.

    Args:
        value: A result of `evaluate` or `evaluate_many`.

    Returns:
        Its category.

    Raises:
        InputError: If the number is outside the range of hand values.
    """
    if not 0 < value < len(Category) << CATEGORY_SHIFT:
        raise InputError(f"{value} is not the value of a hand")
    return Category(value >> CATEGORY_SHIFT)


def evaluate_many(hands: "ArrayLike") -> "NDArray[np.uint32]":
    """Rank many hands at once, with the fastest vector instructions that the processor has.

    Args:
        hands: Card codes from 0 to 51, with one hand of one to ten cards in each row. A C-ordered `uint8` array is read
            without a copy.

    Returns:
        For each row, the value that `evaluate` gives.

    Raises:
        InputError: If the array has the wrong shape or type, or a row has an unknown or repeated card.
    """
    import numpy as np

    codes = _as_codes(hands)
    count, width = codes.shape
    values = np.empty(count, np.uint32)
    ranked = lib.pd_evaluate_rows(
        _PATHS[simd_path()], ffi.from_buffer("uint8_t[]", codes), count, width, ffi.from_buffer("uint32_t[]", values)
    )
    if ranked < count:
        raise _bad_row(ranked, codes[ranked].tolist())
    return values


def simd_paths() -> list[str]:
    """The paths that this processor runs, slowest first."""
    return [name for name, path in _PATHS.items() if path <= lib.pd_best_simd()]


def simd_path() -> str:
    """The path that `evaluate_many` takes: the one named by `POKERDOJO_SIMD`, or else the fastest."""
    supported = simd_paths()
    name = os.environ.get("POKERDOJO_SIMD") or supported[-1]
    if name not in _PATHS:
        raise InputError(f"POKERDOJO_SIMD: {unknown_name('path', name, _PATHS)}")
    if name not in supported:
        raise InputError(f"POKERDOJO_SIMD: this processor cannot run {name}; choose from {', '.join(supported)}")
    return name


def _check_size(size: int) -> None:
    if not 1 <= size <= lib.PD_MAX_HAND:
        raise InputError(f"a hand has 1 to {lib.PD_MAX_HAND} cards, not {size}")


def _as_codes(hands: "ArrayLike") -> "NDArray[np.uint8]":
    import numpy as np

    try:
        array = np.asanyarray(hands)
    except ValueError:
        raise InputError("every hand must have the same number of cards") from None
    if array.ndim != 2:
        raise InputError(f"hands must be an array with one hand in each row, but the shape is {array.shape}")
    _check_size(array.shape[1])
    if array.dtype.kind not in "iu":
        raise InputError(f"cards must be integer codes from 0 to 51, not {array.dtype}")
    if type(array) is not np.ndarray and np.ma.is_masked(array):
        raise InputError("some cards are masked: every hand must have the same number of cards")
    # C checks bytes, but a wider code could wrap round to a valid one on the way there.
    if array.dtype != np.uint8 and array.size and (array.min() < 0 or array.max() > 51):
        row = int(((array < 0) | (array > 51)).any(axis=1).argmax())
        raise _bad_row(row, np.asarray(array)[row].tolist())
    return np.ascontiguousarray(array, np.uint8)


def _bad_row(row: int, codes: list[int]) -> InputError:
    try:
        to_cards(codes)
    except InputError as error:
        return InputError(f"row {row}: {error}")
    return InputError(f"row {row} changed while it was being read")
