"""The trivial baselines."""

from pokerdojo.bots.bot import NativeBot
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies import rule_based


class AlwaysFold(NativeBot):
    """Folds to any bet, and checks when that is free."""

    def make_policy(self, game: Game) -> Policy:
        return rule_based.always_fold(game)


class AlwaysCall(NativeBot):
    """Checks or calls, whatever it holds."""

    def make_policy(self, game: Game) -> Policy:
        return rule_based.always_call(game)


class AlwaysRaise(NativeBot):
    """Raises whenever it may, by the minimum."""

    def make_policy(self, game: Game) -> Policy:
        return rule_based.always_raise(game)


BOTS = {"always-fold": AlwaysFold, "always-call": AlwaysCall, "always-raise": AlwaysRaise}
