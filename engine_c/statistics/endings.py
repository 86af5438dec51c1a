"""How recorded hands ended for each of their players."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.records import Records
from pokerdojo.engine_c.native import ffi, lib

UNKNOWN = -1
_ENDING = np.dtype([("last_round", "i1"), ("made_hand", "i1"), ("showdown", "?")])  # `pd_ending`


class Endings(NamedTuple):
    """Arrays by row and position. A hand that is not replayable has `UNKNOWN` in the first two, and no showdown."""

    last_round: NDArray[np.int8]
    """The round in which the player folded, or else the last of the hand. An all-in runs to the game's last round."""
    made_hand: NDArray[np.int8]
    """The `Category` of its cards with that round's board; `UNKNOWN` if there is no board, or a card is hidden."""
    showdown: NDArray[np.bool_]


def find_endings(records: Records) -> Endings:
    """Replay each record, and say how it ended for each position."""
    endings = np.empty(records.values.shape, _ENDING)
    lib.pd_find_endings(records._struct, ffi.cast("pd_ending *", endings.ctypes.data))
    return Endings(*(endings[name] for name in Endings._fields))
