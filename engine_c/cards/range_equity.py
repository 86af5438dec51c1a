"""The equity of range against range: exact for two, and sampled for more. `range_equity.h` has the definition."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.cards import DECK, Cards, NotationError, to_cards
from pokerdojo.engine_c.cards.equity import QUICK_SAMPLES
from pokerdojo.engine_c.cards.matchups import preflop_matchups
from pokerdojo.engine_c.cards.range_notation import HOLDING_NAMES
from pokerdojo.engine_c.cards.ranges import HOLDING_CARDS, Range, RangeLike, Weights, unblocked_weights
from pokerdojo.engine_c.cards.validation import cards_to_come, cardset, sampling, unseen_cards
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError

DEFAULT_SAMPLES = 1_000_000
_MOST_RANGES = lib.PD_MAX_OPPONENTS + 1
_MOST_EXACT_STEPS = 5e8  # a step is one holding on one runout; this many take about ten seconds
_STEPS_FOR_A_RUNOUT = 60
_TRIES_FOR_A_SAMPLE = 50
_LEAST_TRIES = 20_000_000
_LEAST_SAMPLES_FOR_AN_INTERVAL = 100
_Z_95 = 1.959964
_HOLDING_CARDSETS = np.array([cardset(holding) for holding in HOLDING_CARDS.tolist()], np.uint64)


@dataclass(frozen=True)
class RangeEquity:
    """Shares of the pot at a showdown. Each tuple has an entry for each range, in the order given.

    Attributes:
        equity: Each range's mean share of the pot. The shares sum to 1.
        ci95: The half-width of each share's 95% interval, which is 0 where the answer is exact.
        samples: The number of random deals played, or None where the answer is exact.
        by_holding: The equity of each holding that can be dealt, by its name with the higher card first: `"AhKh"`.
    """

    equity: tuple[float, ...]
    ci95: tuple[float, ...]
    samples: int | None
    by_holding: tuple[dict[str, float], ...] = field(repr=False)


def range_equity(
    ranges: Iterable[RangeLike],
    board: Cards = (),
    *,
    samples: int | None = None,
    seed: int = 0,
    board_size: int = 5,
    ranks: int = 13,
    suits: int = 4,
) -> RangeEquity:
    """The share of the pot that each range wins at a showdown, allowing for the cards that they block.

    Args:
        ranges: Two to ten ranges, each a `Range` or its notation.
        board: The community cards so far.
        samples: The number of random deals. By default, two ranges are counted exactly and more get 1,000,000 deals.
        seed: The seed of the random deals.
        board_size: The number of community cards at the showdown.
        ranks: The number of ranks in the deck, which keeps the highest.
        suits: The number of suits in the deck.

    Returns:
        The equity of each range, and of each of its holdings.

    Raises:
        InputError: A range is unreadable or empty, or the ranges cannot be dealt together.
    """
    if isinstance(ranges, str | Range):
        raise InputError("give a list with one range for each player, such as ['QQ+,AKs', '15%']")
    ranges, board = list(ranges), to_cards(board)
    if not 2 <= len(ranges) <= _MOST_RANGES:
        raise InputError(f"equity needs 2 to {_MOST_RANGES} ranges, not {len(ranges)}")
    to_come = cards_to_come(board, board_size)
    unseen = unseen_cards(board, to_come + 2 * len(ranges), ranks, suits)
    weights = np.array([_live_weights(hands, number, unseen) for number, hands in enumerate(ranges, 1)])
    buffer = ffi.from_buffer("double[]", weights)
    showdown = ffi.new("pd_range_showdown *", (buffer, cardset(board), unseen, len(ranges), to_come))
    if samples is None and len(ranges) == 2:
        return _exact(showdown, weights)
    return _sampled(showdown, weights, *sampling(DEFAULT_SAMPLES if samples is None else samples, seed))


def equity_against(
    hole: Cards, board: Cards, ranges: Sequence[RangeLike], *, samples: int | None, **options: int
) -> float:
    """One hand's equity against these ranges, quickly enough for a bot. `options` are those of `range_equity`."""
    hole, board = to_cards(hole), to_cards(board)
    if len(hole) != 2:
        raise InputError(f"a range has two hole cards, but this player has {len(hole)}")
    opposing = [Range(hands).without(hole + board) for hands in ranges]
    if not all(opposing):
        seen = "".join(map(str, hole + board))
        raise InputError(f"an opponent's range is empty once the cards {seen} are removed from it")
    if samples is None and len(opposing) > 1:
        samples = QUICK_SAMPLES
    return range_equity(["".join(map(str, hole)), *opposing], board, samples=samples, **options).equity[0]


def showdown_weights(opposing: Weights, board: Sequence[int], unseen: int) -> Weights:
    """For each holding, the opposing weight that it beats on a finished board, with ties counting half.

    `unseen` is the deck less the board, as a `pd_cardset`. Holdings with a card outside it count for nothing.
    """
    live = (_HOLDING_CARDSETS & ~np.uint64(unseen)) == 0
    weights = np.array([live, live * opposing], np.float64)
    won, reach = np.zeros_like(weights), np.zeros_like(weights)
    showdown = ffi.new("pd_range_showdown *", (ffi.from_buffer("double[]", weights), cardset(board), unseen, 2, 0))
    lib.pd_range_equity_exact(showdown, ffi.from_buffer("double[]", won), ffi.from_buffer("double[]", reach))
    return np.asarray(won[0])


def _live_weights(hands: RangeLike, number: int, unseen: int) -> Weights:
    try:
        given = Range(hands).weights
    except NotationError as error:
        raise NotationError(f"range {number}: {error}") from None
    weights = np.where(_HOLDING_CARDSETS & ~np.uint64(unseen), 0.0, given)
    if not weights.any():
        cause = ": each of its hands has a card that is on the board or not in the deck" if given.any() else ""
        raise InputError(f"range {number} is empty{cause}")
    weights /= weights.max()  # as C needs, and so that products of very small weights do not underflow
    return weights


def _exact(showdown: Any, weights: Weights) -> RangeEquity:
    opposed = _opposing_weights(weights > 0) > 0  # counted in whole numbers, so rounding cannot make a holding live
    weights *= opposed
    if not weights.any():
        raise InputError("the ranges cannot be dealt together: every hand of one shares a card with all of the other")
    if showdown.unseen.bit_count() == len(DECK) and showdown.cards_to_come == 5:
        won, reach = _before_the_flop(weights)
    else:
        steps = _STEPS_FOR_A_RUNOUT + np.count_nonzero(weights.any(axis=0))
        if comb(showdown.unseen.bit_count(), showdown.cards_to_come) * steps > _MOST_EXACT_STEPS:
            raise InputError("there are too many deals to count exactly: give `samples`, such as samples=1_000_000")
        won, reach = np.zeros_like(weights), np.zeros_like(weights)
        lib.pd_range_equity_exact(showdown, ffi.from_buffer("double[]", won), ffi.from_buffer("double[]", reach))
    return _result(won, reach, np.zeros(2), None)


def _before_the_flop(weights: Weights) -> tuple[Weights, Weights]:
    held = np.flatnonzero(weights[0])
    rows = held if 4 * len(held) < len(HOLDING_NAMES) else slice(None)  # picking rows copies them, so only if few
    equities, reach = preflop_matchups().equity[rows], weights * _opposing_weights(weights)
    won = np.zeros_like(weights)
    # `einsum` starts no threads, which on a busy machine cost more than these products do.
    won[0, rows] = weights[0, rows] * np.einsum("ab,b->a", equities, weights[1])
    won[1] = reach[1] - weights[1] * np.einsum("ab,a->b", equities, weights[0, rows])
    return won, reach


def _opposing_weights(weights: Weights | NDArray[np.bool_]) -> Weights:
    """For each of two players and each holding, the weight of the other's holdings that share no card with it."""
    return np.array([unblocked_weights(other) for other in weights[::-1]])


def _sampled(showdown: Any, weights: Weights, samples: int, seed: int) -> RangeEquity:
    won, reach, squares = np.zeros_like(weights), np.zeros_like(weights), np.zeros(len(weights))
    tries = max(_TRIES_FOR_A_SAMPLE * samples, _LEAST_TRIES)
    sums = (ffi.from_buffer("double[]", array) for array in (won, reach, squares))
    played: int = lib.pd_range_equity_sampled(showdown, samples, tries, seed, *sums)
    if played < 0:
        raise MemoryError
    if played < min(samples, _LEAST_SAMPLES_FOR_AN_INTERVAL):
        raise InputError(f"the ranges need the same cards: only {played} of {tries:,} deals gave each player a hand")
    # One imaginary win and one imaginary loss keep the interval from vanishing when every deal ends alike.
    mean, mean_square = (won.sum(axis=1) + 1) / (played + 2), (squares + 1) / (played + 2)
    return _result(won, reach, _Z_95 * np.sqrt((mean_square - mean**2) / played), played)


def _result(won: Weights, reach: Weights, ci95: Weights, samples: int | None) -> RangeEquity:
    by_holding = []
    for wins, total in zip(won, reach, strict=True):
        live = np.flatnonzero(total > 0)
        shares = (wins[live] / total[live]).clip(0, 1)
        by_holding.append(dict(zip(map(HOLDING_NAMES.__getitem__, live.tolist()), shares.tolist(), strict=True)))
    equity = (won.sum(axis=1) / reach.sum(axis=1)).clip(0, 1)
    return RangeEquity(tuple(equity.tolist()), tuple(ci95.tolist()), samples, tuple(by_holding))
