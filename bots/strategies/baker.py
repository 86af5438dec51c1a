"""Baker's four styles of play, with the thresholds of Bonson et al. (2016)."""

from pokerdojo.bots.bot import NativeBot
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies import rule_based
from pokerdojo.runtime.errors import InputError


class Baker(NativeBot):
    """Raises with a hand strength of at least `beta`, calls with at least `alpha`, and otherwise checks or folds."""

    def __init__(self, alpha: float, beta: float) -> None:
        for name, threshold in (("alpha", alpha), ("beta", beta)):
            if not 0 <= threshold <= 1:
                raise InputError(f"{name} is a hand strength, from 0 to 1, not {threshold}")
        if alpha > beta:
            raise InputError(f"alpha ({alpha}) must not be above beta ({beta})")
        self.alpha, self.beta = alpha, beta

    def make_policy(self, game: Game) -> Policy:
        return rule_based.baker(game, self.alpha, self.beta)


class LoosePassive(Baker):
    """Loose and passive: calls with a hand strength of alpha, raises with beta."""

    def __init__(self, alpha: float = 0.2, beta: float = 0.8) -> None:
        super().__init__(alpha, beta)


class LooseAggressive(Baker):
    """Loose and aggressive: calls with a hand strength of alpha, raises with beta."""

    def __init__(self, alpha: float = 0.2, beta: float = 0.4) -> None:
        super().__init__(alpha, beta)


class TightPassive(Baker):
    """Tight and passive: calls with a hand strength of alpha, raises with beta."""

    def __init__(self, alpha: float = 0.8, beta: float = 0.95) -> None:
        super().__init__(alpha, beta)


class TightAggressive(Baker):
    """Tight and aggressive: calls with a hand strength of alpha, raises with beta."""

    def __init__(self, alpha: float = 0.8, beta: float = 0.85) -> None:
        super().__init__(alpha, beta)


BOTS = {"baker-lp": LoosePassive, "baker-la": LooseAggressive, "baker-tp": TightPassive, "baker-ta": TightAggressive}
