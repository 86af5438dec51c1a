"""A range: a weight for each two-card holding that a player may have."""

from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.cards.cards import Card, Cards, to_cards
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES, HOLDINGS, holding_index
from pokerdojo.engine_c.cards.range_notation import CLASS_HOLDINGS, format_range, parse_range
from pokerdojo.runtime.errors import InputError

Holding = tuple[Card, Card]
Weights = NDArray[np.float64]

HOLDING_CARDS = np.array(HOLDINGS, np.intp)
"""1,326 by 2: the higher and the lower card of each holding."""

_CHART_SIDE = 13


class Range:
    """The hands that a player may hold, each with a weight from 0 to 1. A range never changes.

    `a | b` takes the larger weight of each holding, `a & b` the smaller, `a - b` subtracts down to zero, and `a * 0.5`
    scales. `len`, `in` and iteration cover the holdings whose weight is above zero. `a["AhKh"]` is one holding's
    weight, and `a["AKs"]` the mean weight of several. `str` gives notation that reads back as the same range.

    Args:
        hands: Notation such as `"QQ+,AKs,A5s:0.5,T9s-65s,AhKh"`, `"15%"` or `"all"`; another range; or 1,326 weights
            in the order of `weights`.

    Raises:
        NotationError: The text cannot be read. The message shows the place and the cause.
        InputError: The weights are not 1,326 numbers from 0 to 1.
    """

    __slots__ = ("_weights",)
    _weights: Weights

    def __init__(self, hands: "Range | ArrayLike" = "all") -> None:
        if isinstance(hands, Range):
            self._weights = hands._weights
        else:
            self._weights = _parsed(hands) if isinstance(hands, str) else _checked(hands, "weights")

    @property
    def weights(self) -> Weights:
        """A read-only array of 1,326. The cards with codes `high > low` are at `high * (high - 1) // 2 + low`."""
        return self._weights

    @property
    def combinations(self) -> float:
        """The sum of the weights: 6 for `AA`, and 2 for `A5s:0.5`."""
        return float(self._weights.sum())

    def without(self, cards: Cards) -> "Range":
        """The range less every holding that is blocked.

        Args:
            cards: Cards that this player cannot hold, such as the board and your own hand.
        """
        return Range(np.where(np.isin(HOLDING_CARDS, to_cards(cards)).any(axis=1), 0.0, self._weights))

    def updated(self, likelihood: "Callable[[Holding], float] | Range | ArrayLike") -> "Range":
        """The range after the player is seen to act, by Bayes' rule.

        Each weight is multiplied by its likelihood. A holding's posterior probability is then its weight divided by
        `combinations`.

        Args:
            likelihood: The probability of that action with each holding: a function of the two cards, a range or its
                notation, or 1,326 numbers in the order of `weights`.

        Raises:
            InputError: No holding of the range takes the action, or a likelihood is not from 0 to 1.
        """
        if callable(likelihood):
            held = zip(HOLDINGS, self._weights, strict=True)
            likelihood = [likelihood(holding) if weight else 0.0 for holding, weight in held]
        given = Range(likelihood)._weights if isinstance(likelihood, str | Range) else likelihood
        posterior = self._weights * _checked(given, "likelihoods")
        if not posterior.any():
            raise InputError("the update leaves an empty range: the action has probability 0 with every holding")
        return Range(posterior)

    def chart(self) -> str:
        """The 13 by 13 chart of starting hands as text: suited above the diagonal, with weights in percent."""
        cells = [_chart_cell(name, weight) for name, weight in zip(HAND_CLASSES, class_weights(self), strict=True)]
        width = max(map(len, cells))
        rows = (cells[start : start + _CHART_SIDE] for start in range(0, len(cells), _CHART_SIDE))
        return "\n".join(" ".join(cell.ljust(width) for cell in row).rstrip() for row in rows)

    def __getitem__(self, hands: Cards) -> float:
        if not isinstance(hands, str):
            return float(self._weights[holding_index(hands)])
        named = self._weights[_parsed(hands) > 0]
        return float(named.mean()) if named.size else 0.0

    def __contains__(self, hands: Cards) -> bool:
        return self[hands] > 0

    def __iter__(self) -> Iterator[Holding]:
        return (HOLDINGS[index] for index in np.flatnonzero(self._weights).tolist())

    def __len__(self) -> int:
        return int(np.count_nonzero(self._weights))

    def __or__(self, other: "RangeLike") -> "Range":
        return Range(np.maximum(self._weights, Range(other)._weights))

    def __and__(self, other: "RangeLike") -> "Range":
        return Range(np.minimum(self._weights, Range(other)._weights))

    def __sub__(self, other: "RangeLike") -> "Range":
        return Range(np.maximum(self._weights - Range(other)._weights, 0.0))

    def __mul__(self, factor: float) -> "Range":
        return Range(self._weights * factor)

    __rmul__ = __mul__
    __array_ufunc__ = None  # so that a numpy number times a range is a range

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Range) and np.array_equal(self._weights, other._weights)

    def __hash__(self) -> int:
        return hash(self._weights.tobytes())

    def __reduce__(self) -> tuple[type["Range"], tuple[Weights]]:
        return Range, (self._weights,)

    def __str__(self) -> str:
        return format_range(self._weights.tolist())

    def __repr__(self) -> str:
        return f"Range({str(self)!r})"


RangeLike = Range | str
"""A range, or its notation."""


def class_weights(hands: Range) -> list[float]:
    """The mean weight of each of the 169 starting hands, in the order of `HAND_CLASSES`."""
    return [float(hands.weights[holdings].mean()) for holdings in CLASS_HOLDINGS.values()]


def holding_indices(cards: NDArray[np.integer]) -> NDArray[np.intp]:
    """The place in `Range.weights` of each row of two card codes, which may be in either order."""
    high, low = cards.max(axis=1).astype(np.intp), cards.min(axis=1)
    return np.asarray(high * (high - 1) // 2 + low, np.intp)


def unblocked_weights(weights: Weights | NDArray[np.bool_]) -> Weights:
    """For each holding, the total of these weights over the holdings that share no card with it."""
    with_card = np.bincount(HOLDING_CARDS.ravel(), weights.repeat(2))
    return np.asarray(weights.sum() - with_card[HOLDING_CARDS].sum(axis=1) + weights, np.float64)


def _chart_cell(name: str, weight: float) -> str:
    return "." if weight == 0 else name if weight == 1 else f"{name}:{min(max(round(100 * weight), 1), 99)}"


@lru_cache(maxsize=256)  # a bot may give the same text at every decision
def _parsed(text: str) -> Weights:
    return _checked(parse_range(text), "weights")


def _checked(values: ArrayLike, what: str) -> Weights:
    try:
        weights = np.array(values, np.float64) + 0.0  # turns -0.0 into 0.0, so that equal ranges hash alike
    except (TypeError, ValueError):
        raise InputError(f"{what} must be {len(HOLDINGS):,} numbers, not {values!r:.60}") from None
    if weights.shape != (len(HOLDINGS),):
        raise InputError(f"{what} must be {len(HOLDINGS):,} numbers, one for each holding, not shape {weights.shape}")
    if (wrong := weights[~((weights >= 0) & (weights <= 1))]).size:
        raise InputError(f"{what} must be from 0 to 1, not {wrong[0]:g}")
    weights.flags.writeable = False
    return weights
