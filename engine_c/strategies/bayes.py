"""The C policy that infers which of some styles it faces, and plays that style's counter-strategy."""

import math
from collections.abc import Sequence

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.runtime.errors import InputError

MAX_STYLES: int = lib.PD_MAX_STYLES


class Likelihoods:
    """The chance of a fold, a call and a raise: by the counter-strategy that is playing, and then by style."""

    def __init__(self, chances: Sequence[Sequence[Sequence[float]]]) -> None:
        self.styles = len(chances)
        if not 1 <= self.styles <= MAX_STYLES or any(len(rows) != self.styles for rows in chances):
            raise InputError(f"there must be 1 to {MAX_STYLES} styles, with likelihoods for each")
        if not all(len(row) == 3 and all(0 < chance <= 1 for chance in row) for rows in chances for row in rows):
            raise InputError("each action's likelihood must be above 0, and at most 1")
        self.chances = chances
        evidence = [[list(map(math.log, row)) for row in rows] for rows in chances]
        self._unseated = ffi.new("pd_bayes *", {"styles": self.styles, "evidence": evidence})


class BayesPolicy(Policy):
    """Starts with an even belief, and with the first counter-strategy."""

    def __init__(self, game: Game, counters: Sequence[Policy], likelihoods: Likelihoods) -> None:
        if len(counters) != likelihoods.styles:
            raise InputError(f"{likelihoods.styles} styles need as many counter-strategies, not {len(counters)}")
        for counter in counters:
            counter.check_game(game)
        self._bayes = bayes = ffi.new("pd_bayes *", likelihoods._unseated[0])
        bayes.counters = [counter._struct[0] for counter in counters]
        self.counters = tuple(counters)
        self._observers = [counter for counter in counters if counter.observes]
        super().__init__(game, lib.pd_bayes_policy(bayes))

    def forget(self) -> bool:
        self._bayes.likeliest, self._bayes.belief = 0, [0.0] * MAX_STYLES
        return all(counter.forget() for counter in self._observers)

    @property
    def likeliest(self) -> int:
        return int(self._bayes.likeliest)

    @property
    def belief(self) -> list[float]:
        """The probability of each style."""
        weights = [math.exp(self._bayes.belief[style]) for style in range(len(self.counters))]
        return [weight / sum(weights) for weight in weights]
