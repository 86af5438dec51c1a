"""The C policies that are a few fixed rules."""

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.runtime.errors import InputError


def always_fold(game: Game) -> Policy:
    return Policy(game, lib.pd_always_fold())


def always_call(game: Game) -> Policy:
    return Policy(game, lib.pd_always_call())


def always_raise(game: Game) -> Policy:
    return Policy(game, lib.pd_always_raise())


def uniform_random(game: Game) -> Policy:
    return Policy(game, lib.pd_uniform_random())


def baker(game: Game, alpha: float, beta: float) -> Policy:
    thresholds = ffi.new("pd_thresholds *", (alpha, beta))
    return Policy(game, lib.pd_baker(thresholds), thresholds)


def hellmuth(game: Game, *, stubborn: bool = False) -> Policy:
    if game.hole_cards != 2:
        raise InputError(f"Hellmuth's hands have two cards, and those of {game.name} have {game.hole_cards}")
    return Policy(game, lib.pd_stubborn_hellmuth() if stubborn else lib.pd_hellmuth())
