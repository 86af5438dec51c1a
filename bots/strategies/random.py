"""The random baseline."""

from pokerdojo.bots.bot import NativeBot
from pokerdojo.engine_c import rule_bots
from pokerdojo.engine_c.game import Game
from pokerdojo.engine_c.policy import Policy


class Random(NativeBot):
    """Picks evenly among the legal kinds of action, and among the legal sizes."""

    def make_policy(self, game: Game) -> Policy:
        return rule_bots.uniform_random(game)


BOTS = {"random": Random}
