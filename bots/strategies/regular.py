"""Rule-based players for a table of limit hold'em. All are designed here."""

from pokerdojo.bots.bot import NativeBot
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.regular import HeuristicStyle, PotOddsStyle, why_not_limit_holdem
from pokerdojo.runtime.errors import InputError, unknown_name

HEURISTIC_STYLES = {
    "solid": HeuristicStyle(6, 7, grade_to_call=3, grade_to_bet=3, bluffing=0.4, trapping=0.1),
    "rock": HeuristicStyle(7, 9, grade_to_call=3, grade_to_bet=4, bluffing=0.05, trapping=0),
    "bully": HeuristicStyle(5, 5, grade_to_call=2, grade_to_bet=2, bluffing=0.8, trapping=0),
    "caller": HeuristicStyle(4, 9, grade_to_call=2, grade_to_bet=3, bluffing=0.1, trapping=0.2),
    "trapper": HeuristicStyle(5, 8, grade_to_call=3, grade_to_bet=3, bluffing=0.25, trapping=0.8),
}
"""The fixed opponents of `train pareto`."""

POT_ODDS_STYLES = {
    "steady": PotOddsStyle(0.20, 0.13, respect=1.5, value=0.60, optimism=1.0, bluffing=0.3),
    "pusher": PotOddsStyle(0.27, 0.24, respect=1.0, value=0.50, optimism=1.0, bluffing=0.6),
    "careful": PotOddsStyle(0.14, 0.08, respect=2.5, value=0.65, optimism=0.9, bluffing=0.1),
    "limper": PotOddsStyle(0.32, 0.06, respect=2.0, value=0.62, optimism=1.0, bluffing=0.15),
    "sniper": PotOddsStyle(0.13, 0.13, respect=1.5, value=0.52, optimism=1.0, bluffing=0.45),
    "sceptic": PotOddsStyle(0.22, 0.11, respect=1.0, value=0.65, optimism=1.3, bluffing=0.2),
    "gambler": PotOddsStyle(0.38, 0.19, respect=1.5, value=0.55, optimism=1.2, bluffing=0.5),
    "bluffer": PotOddsStyle(0.22, 0.16, respect=2.0, value=0.58, optimism=0.9, bluffing=0.85),
    "grinder": PotOddsStyle(0.18, 0.10, respect=2.0, value=0.50, optimism=0.8, bluffing=0.25),
}
"""The reference group: `train pareto` is evaluated against these, and never trains against them."""

_STYLES: dict[str, HeuristicStyle | PotOddsStyle] = {**HEURISTIC_STYLES, **POT_ODDS_STYLES}


class Regular(NativeBot):
    """A sound rule-based player of limit hold'em for 2 to 10, in one of 14 styles designed here.

    By rules of thumb: solid, rock, bully, caller, trapper. By hand strength and pot odds: steady, pusher, careful,
    limper, sniper, sceptic, gambler, bluffer, grinder.
    """

    def __init__(self, style: str = "solid") -> None:
        if style not in _STYLES:
            raise InputError(unknown_name("style", style, _STYLES))
        self.style = style

    def cannot_play(self, game: Game) -> str | None:
        return why_not_limit_holdem(game)

    def make_policy(self, game: Game) -> Policy:
        return _STYLES[self.style].policy(game)


BOTS = {"regular": Regular}
