"""Control variates of recorded hands: figures of the cards whose mean is zero, given all that went before them."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pokerdojo.engine_c.game.records import Records
from pokerdojo.engine_c.native import ffi, lib

BANDS = int(lib.PD_STRENGTH_BANDS)
_FLOATS = ffi.sizeof("pd_round_variates") // ffi.sizeof("float")


class CardVariates(NamedTuple):
    """By hand, round and position; `control_variates.h` defines each. `pot` is 0 where nothing was measured."""

    pot: NDArray[np.float32]
    equity: NDArray[np.float32]
    implied: NDArray[np.float32]
    bands: NDArray[np.float32]
    """The last axis has `BANDS` figures for each of: own when behind, own when ahead, and the same for the rival."""


def card_variates(records: Records, seats: ArrayLike | None = None) -> CardVariates:
    """The variates of every round's cards, or only of the hole cards of `seats`, a flag by hand and position."""
    variates = np.zeros((len(records), records.game.rounds, records.game.players, _FLOATS), np.float32)
    out = ffi.from_buffer("pd_round_variates[]", variates)
    if seats is None:
        lib.pd_measure_variates(_strength_memo(), records._struct, out)
    else:
        flags = np.ascontiguousarray(np.broadcast_to(seats, records.values.shape), np.bool_)
        lib.pd_measure_own_variates(_strength_memo(), records._struct, ffi.from_buffer("_Bool[]", flags), out)
    return CardVariates(variates[..., 0], variates[..., 1], variates[..., 2], variates[..., 3:])


def all_in_variates(records: Records) -> NDArray[np.float64]:
    """By hand and position, the chips won beyond equity in pots whose betting closed with cards to come."""
    chips = np.zeros(records.values.shape)
    lib.pd_measure_all_ins(records._struct, ffi.from_buffer("double[]", chips))
    return chips


def hides_an_all_in(records: Records) -> bool:
    """Whether a player was all in before the last card, or called such a player, and did not show."""
    return bool(lib.pd_hides_an_all_in(records._struct))


@cache
def _strength_memo() -> Any:
    return ffi.new("pd_strength_memo *")
