"""The main pot and the side pots of a hand, as the engine settles them."""

from typing import NamedTuple

from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.native import ffi, lib


class SidePot(NamedTuple):
    """Chips, and the positions that can win them."""

    chips: int
    contenders: tuple[int, ...]


def side_pots(state: PublicState) -> list[SidePot]:
    """Divide the chips put in so far by who can still win them.

    Args:
        state: The hand, at any point. Until it is over, a player with chips behind can still match any bet.

    Returns:
        The main pot, and then each side pot. A bet that nobody can match is a pot with one contender.
    """
    betting, pots = state._betting, list[SidePot]()
    layers = ffi.new("pd_side_pot[]", lib.PD_MAX_POTS)
    can_match = 0 if betting.finished else betting.live & betting.with_chips
    for layer in layers[0 : lib.pd_side_pots(betting, layers)]:
        contenders = tuple(at for at in range(betting.game.players) if (layer.contenders | can_match) >> at & 1)
        joined = pots.pop().chips if pots and pots[-1].contenders == contenders else 0
        pots.append(SidePot(joined + layer.chips, contenders))
    return pots
