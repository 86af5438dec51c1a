"""The C players that go by the book or by the odds. `regulars.h` says what each number of a style does."""

from typing import NamedTuple

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.runtime.errors import InputError


def why_not_limit_holdem(game: Game) -> str | None:
    """The reason, unless the game is limit hold'em. Its players, stakes and order of play may be any."""
    if game.no_limit:
        return "it plays limit hold'em only, and this game is no-limit"
    if (game.suits, game.ranks, game.hole_cards, game.board_cards) != (4, 13, 2, (0, 3, 1, 1)):
        return "it plays limit hold'em only, with 52 cards, two hole cards, a flop, a turn and a river"
    return None


def require_limit_holdem(game: Game) -> None:
    if reason := why_not_limit_holdem(game):
        raise InputError(f"{game.name} will not do: {reason}")


class ByTheBook(NamedTuple):
    points_to_call: float
    points_to_raise: float
    grade_to_call: int
    grade_to_bet: int
    bluffing: float
    trapping: float

    def policy(self, game: Game) -> Policy:
        require_limit_holdem(game)
        style = ffi.new("pd_book_style *", self._asdict())
        return Policy(game, lib.pd_by_the_book(style), style)


class ByTheOdds(NamedTuple):
    playing: float
    raising: float
    respect: float
    value: float
    optimism: float
    bluffing: float

    def policy(self, game: Game) -> Policy:
        require_limit_holdem(game)
        style = ffi.new("pd_odds_style *", self._asdict())
        return Policy(game, lib.pd_by_the_odds(style), style)
