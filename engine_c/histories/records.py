"""Makes `Records` of hands that come from hand histories, and not from the lines of a log."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pokerdojo.engine_c.game.casino import CasinoGame
from pokerdojo.engine_c.game.records import ROW, Records
from pokerdojo.engine_c.native import ffi, lib

_SCALARS = ("number", "line", "rake", "mucked", "runs", "cashed_out")


class RecordedHand(NamedTuple):
    """A hand of a `CasinoGame`, with its betting and cards in ACPC notation. `Records` describes the other fields."""

    betting: str
    cards: str
    values: Sequence[float]
    stacks: Sequence[int]
    rake: float
    mucked: int
    runs: int
    cashed_out: bool


class RecordsBuilder:
    """Gathers hands that have the same stakes, but each its own stacks.

    They are kept in flat lists, since thousands of small tuples would keep the garbage collector busy.
    """

    def __init__(self, game: CasinoGame) -> None:
        self._game = game
        self._notation: list[str] = []
        self._values: list[float] = []
        self._stacks: list[int] = []
        self._scalars: list[float] = []

    def add(self, hand: RecordedHand, number: int, line: int) -> None:
        betting, cards, values, stacks, rake, mucked, runs, cashed_out = hand
        self._notation += betting, cards
        self._values += values
        self._stacks += stacks
        self._scalars += number, line % 2**32, rake, mucked, runs, cashed_out

    def finish(self) -> Records:
        """Replay and check the hands. The records' game has the stacks of the first."""
        rows, players = np.zeros(len(self._notation) // 2, ROW), self._game.players
        rows["values"][:, :players] = np.reshape(self._values, (len(rows), players))
        rows["stack"][:, :players] = np.reshape(self._stacks, (len(rows), players))
        for name, column in zip(_SCALARS, np.reshape(self._scalars, (len(rows), -1)).T, strict=True):
            rows[name] = column
        if min(self._stacks) < 1:
            raise ValueError("a stack must be at least one chip")
        text = f"{':'.join(self._notation)}:".encode("ascii", "replace")
        offsets = np.cumsum([0, *(len(field) + 1 for field in self._notation)])
        rows["betting_at"], rows["cards_at"] = offsets[:-1:2], offsets[1::2]
        rows["names_at"] = rows["end_at"] = offsets[2::2]
        game = replace(self._game, stacks=tuple(self._stacks[:players]))
        lib.pd_check_records(game._struct, text, ffi.cast("pd_record *", rows.ctypes.data), len(rows))
        return Records(game, text, rows)
