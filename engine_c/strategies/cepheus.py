"""The C policy that plays the first round from a table."""

from collections.abc import Sequence

from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy, Probabilities
from pokerdojo.runtime.errors import InputError


def table_policy(shares: Sequence[Sequence[Probabilities]], later: Policy) -> Policy:
    """`shares` go by betting, then as in `HAND_CLASSES`. `later` plays from the flop on."""
    game = later.game
    if (game.players, game.hole_cards, game.no_limit) != (2, 2, False) or later.observes or not later.has_classes:
        raise InputError("a pre-flop table needs a fixed strategy for heads-up limit hold'em to go on with")
    table = ffi.new("pd_preflop_table *", (list(shares), later._struct[0]))
    return Policy(game, lib.pd_preflop_table_policy(table), table, later)
