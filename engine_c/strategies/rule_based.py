"""Wraps the simple rule-based policies in C."""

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
    """Raises with a hand strength of at least `beta`, calls with at least `alpha`, and otherwise checks or folds."""
    thresholds = ffi.new("pd_thresholds *", (alpha, beta))
    return Policy(game, lib.pd_baker(thresholds), thresholds)


def hellmuth(game: Game, *, author_rules: bool = False) -> Policy:
    """Plays Hellmuth's top ten hands. With `author_rules`, as in de Mesentier Silva's program, it never folds."""
    if game.hole_cards != 2:
        raise InputError(f"Hellmuth's hands have two cards, and those of {game.name} have {game.hole_cards}")
    return Policy(game, lib.pd_author_hellmuth() if author_rules else lib.pd_hellmuth())
