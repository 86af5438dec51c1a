"""The random baseline."""

from pokerdojo.bots.bot import NativeBot
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies import rule_based


class Random(NativeBot):
    """Picks evenly among the legal kinds of action, and among the legal sizes."""

    def make_policy(self, game: Game) -> Policy:
        return rule_based.uniform_random(game)


BOTS = {"random": Random}
