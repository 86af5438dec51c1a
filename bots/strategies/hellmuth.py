"""Phil Hellmuth's advice to beginners, as de Mesentier Silva et al. (2018) list it."""

from typing import Literal

from pokerdojo.bots.bot import NativeBot
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies import rule_based


class Hellmuth(NativeBot):
    """Raises 77+, AK and AQ and folds the rest; its post-flop play is designed here.

    After the flop it raises with a hand strength of at least 0.85, and calls with at least 0.5.

    With `rules=author` it plays as in the program behind the paper: it never folds, adds KQ to its hands, and raises
    only while the pot is under 50 big blinds.
    """

    def __init__(self, rules: Literal["paper", "author"] = "paper") -> None:
        self.rules = rules

    def cannot_play(self, game: Game) -> str | None:
        return None if game.hole_cards == 2 else "its list of hands needs two hole cards"

    def make_policy(self, game: Game) -> Policy:
        return rule_based.hellmuth(game, author_rules=self.rules == "author")


BOTS = {"hellmuth": Hellmuth}
