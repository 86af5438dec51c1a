"""Hold'em starting hands, and the exact equity of each against each before the flop."""

from functools import cache
from math import comb
from typing import TYPE_CHECKING, NamedTuple

from pokerdojo.engine_c.cards.cards import DECK, RANK_NAMES, Card, Cards, to_cards
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

HOLDINGS = tuple((high, low) for high in DECK for low in DECK[:high])
"""The 1,326 two-card holdings, higher card first: 2d2c, 2h2c, 2h2d, ... AsAh."""

HAND_CLASSES = tuple(
    first + second if row == column else f"{first}{second}s" if row < column else f"{second}{first}o"
    for row, first in enumerate(reversed(RANK_NAMES))
    for column, second in enumerate(reversed(RANK_NAMES))
)
"""The 169 classes as the usual 13 by 13 chart, row by row: AA, AKs, ... A2s, AKo, KK, ... 22."""


class Matchups(NamedTuple):
    """Read-only tables of heads-up all-ins before the flop. Rows are our hand, and columns the opponent's."""

    equity: "NDArray[np.float64]"
    """1,326 by 1,326, in the order of `HOLDINGS`; 0 where two holdings share a card."""
    compatible: "NDArray[np.bool_]"
    """1,326 by 1,326: whether two holdings can be dealt together."""
    classes: "NDArray[np.intp]"
    """For each holding, its place in `HAND_CLASSES`."""
    class_equity: "NDArray[np.float64]"
    """169 by 169: the mean equity over the compatible holdings of two classes."""
    class_weights: "NDArray[np.int64]"
    """169 by 169: the number of ways to deal two classes together. They sum to 1,326 * 1,225."""


def holding_index(hole: Cards) -> int:
    """The place of two cards, in either order, in `HOLDINGS`."""
    return int(lib.pd_holding_index(*_two_cards(hole)))


def hand_class(hole: Cards) -> int:
    """The place of two cards' class in `HAND_CLASSES`."""
    return int(lib.pd_hand_class(*_two_cards(hole)))


@cache
def preflop_matchups() -> Matchups:
    """Count every board for every two holdings. It takes about a second, once in each process."""
    import numpy as np

    cards = np.array([1 << high | 1 << low for high, low in HOLDINGS], np.uint64)
    compatible = (cards[:, None] & cards) == 0
    equity = np.where(compatible, 0.5 + _margins() / (2 * comb(48, 5)), 0.0)

    classes = np.array([hand_class(holding) for holding in HOLDINGS], np.intp)
    size = len(HAND_CLASSES)
    cells = (classes[:, None] * size + classes)[compatible]
    weights = np.bincount(cells).astype(np.int64).reshape(size, size)
    class_equity = np.bincount(cells, equity[compatible]).reshape(size, size) / weights

    matchups = Matchups(equity, compatible, classes, class_equity, weights)
    for table in matchups:
        table.flags.writeable = False  # every caller shares them
    return matchups


def _margins() -> "NDArray[np.int32]":
    """For each two holdings, the boards won less the boards lost."""
    import numpy as np

    margins = np.zeros((len(HOLDINGS), len(HOLDINGS)), np.int32)
    if not lib.pd_count_preflop_margins(ffi.from_buffer("int32_t[]", margins)):
        raise MemoryError
    return margins


def _two_cards(hole: Cards) -> tuple[Card, ...]:
    cards = to_cards(hole)
    if len(cards) != 2:
        raise InputError(f"a starting hand has two cards, not {len(cards)}")
    return cards
