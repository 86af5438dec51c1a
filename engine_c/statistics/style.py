"""Counts of what players did in recorded hands."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.game.records import Records
from pokerdojo.engine_c.native import ffi, lib

COUNTS = [name for name, _ in ffi.typeof("pd_style").fields if name != "chart"]
"""What the first columns of `count_styles` hold. The rest are a 13 x 13 x 4 chart; see `style.h`."""
_COLUMNS = ffi.sizeof("pd_style") // ffi.sizeof("int64_t")


def count_styles(records: Records, players: ArrayLike, count: int) -> NDArray[np.int64]:
    """A row of counts for each of `count` players. `players` says who held each position of each record."""
    seated = checked_players(records, players, count)
    styles = np.zeros((count, _COLUMNS), np.int64)
    lib.pd_count_styles(records._struct, ffi.from_buffer("int32_t[]", seated), ffi.from_buffer("pd_style[]", styles))
    return styles


def checked_players(records: Records, players: ArrayLike, count: int) -> NDArray[np.int32]:
    """`players` as an array that C may use to index a table of `count` rows."""
    seated = np.ascontiguousarray(players, np.int32)
    if seated.shape != records.values.shape or not ((seated >= 0) & (seated < count)).all():
        raise ValueError(f"each position of each record needs a player from 0 to {count - 1}")
    return seated
