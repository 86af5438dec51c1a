"""Heads-up limit hold'em on deals that many pairs of policies will play, with each hand's strength cached."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.variants import check_heads_up_limit_holdem
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy, callback_error
from pokerdojo.runtime.errors import InputError

Lines = NDArray[np.uint64]
"""What one seat did in each hand, packed as `cached_deals.h` says. `decisions_in` unpacks them."""

_CARDS = 9
_RECORD = np.dtype([("values", np.float64, (2, 4, 2)), ("layout", np.uint8, _CARDS + 1)], align=True)
_SHIFTS = np.arange(0, 64, 4, dtype=np.uint64)


class CachedDeals:
    """Deals, with each seat's hand strength in every round. Seat 0 is the one on trial, and seat 1 its opponent."""

    def __init__(self, records: NDArray[np.void]) -> None:
        self._records = records

    @staticmethod
    def of(layouts: ArrayLike, with_potential: bool = True) -> "CachedDeals":
        """A layout is ten numbers: seat 0's two cards, seat 1's, the five of the board, and seat 0's position."""
        rows = np.asarray(layouts).reshape(-1, _CARDS + 1)
        cards = np.sort(rows[:, :_CARDS])
        if (rows < 0).any() or (cards >= 52).any() or not np.diff(cards).all() or (rows[:, _CARDS] > 1).any():
            raise InputError("a deal needs nine different cards, and a position of 0 or 1")
        deals = CachedDeals(np.zeros(len(rows), _RECORD))
        deals._records["layout"] = rows
        lib.pd_cache_deals(deals._pointer, len(deals), with_potential)
        return deals

    @staticmethod
    def joined(parts: Iterable["CachedDeals"]) -> "CachedDeals":
        return CachedDeals(np.concatenate([part._records for part in parts], dtype=_RECORD))

    def __len__(self) -> int:
        return len(self._records)

    def __getitem__(self, rows: NDArray[np.intp]) -> "CachedDeals":
        return CachedDeals(self._records[rows])

    @property
    def layouts(self) -> NDArray[np.uint8]:
        return self._records["layout"].astype(np.uint8)

    @property
    def card_values(self) -> NDArray[np.float64]:
        """Seat 0's strength and potential, by deal and round."""
        return self._records["values"][:, 0].astype(np.float64)

    @property
    def _pointer(self) -> Any:
        return ffi.from_buffer("pd_cached_deal[]", self._records)


class Duel(NamedTuple):
    """For each hand, the chips that seat 0 won, and what each seat did."""

    chips: NDArray[np.float64]
    our_lines: Lines
    their_lines: Lines


def duel(game: Game, deals: CachedDeals, ours: Policy, theirs: Policy, their_key: int = 0) -> Duel:
    """Play the deals in order, in the table loop. Our seat's key for random draws is 0."""
    check_heads_up_limit_holdem(game)
    ours.check_game(game)
    theirs.check_game(game)
    count = len(deals)
    played = Duel(np.empty(count), np.empty(count, np.uint64), np.empty(count, np.uint64))
    seats = [(ours._struct[0], 0), (theirs._struct[0], their_key)]
    lines = (ffi.from_buffer("pd_duel_line[]", array) for array in played[1:])
    if not lib.pd_duel(game._struct, deals._pointer, count, seats, ffi.from_buffer("double[]", played.chips), *lines):
        raise callback_error()
    return played


def decisions_in(lines: Lines) -> tuple[NDArray[np.int8], NDArray[np.int8]]:
    """The round and the `Kind` of each decision, along a new last axis. Both are -1 after a line's end."""
    longest = (int(lines.max(initial=0)).bit_length() + 3) // 4
    symbols = (lines[..., None] >> _SHIFTS[: max(longest, 1)] & np.uint64(15)).astype(np.int8) - np.int8(1)
    return symbols // 3, np.where(symbols < 0, symbols, symbols % 3)


def action_counts(lines: Lines) -> NDArray[np.int64]:
    """The folds, calls and raises in all the lines along the last axis."""
    _, kinds = decisions_in(lines)
    return np.stack([(kinds == kind).sum(axis=(-2, -1)) for kind in range(3)], axis=-1)
