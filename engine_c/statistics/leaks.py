"""Counts of the lines that players took in recorded hands, and of what they won. `leaks.h` defines each."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.game.records import Records
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.statistics.style import checked_players

SIZE_EDGES = (0.4, 0.6, 0.85, 1.15)
"""The fractions of the pot at which a new bin of bet sizes starts. They lie between the sizes that are commonly bet."""
_DOUBLE = ffi.sizeof("double")
_COLUMNS = ffi.sizeof("pd_leaks") // _DOUBLE
_MEMBERS = {
    name: slice(member.offset // _DOUBLE, (member.offset + ffi.sizeof(member.type)) // _DOUBLE)
    for name, member in ffi.typeof("pd_leaks").fields
}


def count_leaks(records: Records, players: ArrayLike, count: int, chip: float = 1.0) -> NDArray[np.float64]:
    """Count the replayable records.

    Args:
        records: The hands.
        players: Who held each position of each record, as numbers from 0.
        count: The number of players.
        chip: What one of the records' chips is worth in the totals.

    Returns:
        A row for each player. Rows may be added together, and `leak_member` picks their parts.
    """
    seated = ffi.from_buffer("int32_t[]", checked_players(records, players, count))
    leaks = np.zeros((count, _COLUMNS))
    rows = ffi.from_buffer("pd_leaks[]", leaks)
    lib.pd_count_leaks(records._struct, seated, chip, records.game.big_blind, SIZE_EDGES, rows)
    return leaks


def leak_member(row: NDArray[np.float64], name: str) -> NDArray[np.float64]:
    """The values of one member of `pd_leaks` in a row from `count_leaks`, as a flat array."""
    return row[_MEMBERS[name]]
