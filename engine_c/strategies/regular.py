"""Wraps the C policies of the `regular` bot. `src/strategies/regular/regular.h` describes each field of a style."""

from typing import NamedTuple

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.runtime.errors import InputError


def why_not_limit_holdem(game: Game) -> str | None:
    """Why the game is not limit hold'em, or None if it is. Any number of players, stakes and order of play will do."""
    if game.no_limit:
        return "it plays limit hold'em only, and this game is no-limit"
    if (game.suits, game.ranks, game.hole_cards, game.board_cards) != (4, 13, 2, (0, 3, 1, 1)):
        return "it plays limit hold'em only, with 52 cards, two hole cards, a flop, a turn and a river"
    return None


def require_limit_holdem(game: Game) -> None:
    if reason := why_not_limit_holdem(game):
        raise InputError(f"{game.name} will not do: {reason}")


class HeuristicStyle(NamedTuple):
    """A player that follows rules of thumb: the Chen formula before the flop, and a grade of its hand after it."""

    points_to_call: float
    points_to_raise: float
    grade_to_call: int
    grade_to_bet: int
    bluffing: float
    trapping: float

    def policy(self, game: Game) -> Policy:
        require_limit_holdem(game)
        style = ffi.new("pd_heuristic_style *", self._asdict())
        return Policy(game, lib.pd_heuristic_policy(style), style)


class PotOddsStyle(NamedTuple):
    """A player that compares an estimate of its chance of winning with the pot odds."""

    playing: float
    raising: float
    respect: float
    value: float
    optimism: float
    bluffing: float

    def policy(self, game: Game) -> Policy:
        require_limit_holdem(game)
        style = ffi.new("pd_pot_odds_style *", self._asdict())
        return Policy(game, lib.pd_pot_odds_policy(style), style)
