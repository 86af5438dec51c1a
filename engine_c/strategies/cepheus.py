"""Wraps the C policy that plays pre-flop from a table."""

from collections.abc import Sequence

from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.probabilities import Probabilities
from pokerdojo.runtime.errors import InputError


def table_policy(probabilities: Sequence[Sequence[Probabilities]], postflop: Policy) -> Policy:
    """`probabilities` has shape (8 betting sequences, 169 hand classes, 3 actions).

    `postflop` plays from the flop on.
    """
    game = postflop.game
    if (game.players, game.hole_cards, game.no_limit) != (2, 2, False) or postflop.observes or not postflop.has_classes:
        raise InputError("a pre-flop table needs a fixed strategy for heads-up limit hold'em to go on with")
    table = ffi.new("pd_preflop_table *", (list(probabilities), postflop._struct[0]))
    return Policy(game, lib.pd_preflop_table_policy(table), table, postflop)
