"""Wraps the C policy that infers its opponent's style and plays that style's counter-strategy. See `bayes.h`."""

import math
from collections.abc import Sequence

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.runtime.errors import InputError

MAX_STYLES: int = lib.PD_MAX_STYLES


class Likelihoods:
    """P(action | style), indexed by the counter-strategy that is playing, the style, and fold, call or raise."""

    def __init__(self, probabilities: Sequence[Sequence[Sequence[float]]]) -> None:
        self.styles = len(probabilities)
        if not 1 <= self.styles <= MAX_STYLES or any(len(rows) != self.styles for rows in probabilities):
            raise InputError(f"there must be 1 to {MAX_STYLES} styles, with likelihoods for each")
        if not all(len(row) == 3 and all(0 < p <= 1 for p in row) for rows in probabilities for row in rows):
            raise InputError("each action's likelihood must be above 0, and at most 1")
        self.probabilities = probabilities
        log_likelihood = [[list(map(math.log, row)) for row in rows] for rows in probabilities]
        self._template = ffi.new("pd_bayes *", {"styles": self.styles, "log_likelihood": log_likelihood})


class BayesPolicy(Policy):
    """Starts from a uniform prior, playing the first counter-strategy."""

    def __init__(self, game: Game, counters: Sequence[Policy], likelihoods: Likelihoods) -> None:
        if len(counters) != likelihoods.styles:
            raise InputError(f"{likelihoods.styles} styles need as many counter-strategies, not {len(counters)}")
        for counter in counters:
            counter.check_game(game)
        self._bayes = bayes = ffi.new("pd_bayes *", likelihoods._template[0])
        bayes.counters = [counter._struct[0] for counter in counters]
        self.counters = tuple(counters)
        self._observers = [counter for counter in counters if counter.observes]
        super().__init__(game, lib.pd_bayes_policy(bayes))

    def forget(self) -> bool:
        self._bayes.most_probable, self._bayes.log_posterior = 0, [0.0] * MAX_STYLES
        return all(counter.forget() for counter in self._observers)

    @property
    def most_probable(self) -> int:
        return int(self._bayes.most_probable)

    @property
    def belief(self) -> list[float]:
        """The posterior probability of each style."""
        weights = [math.exp(self._bayes.log_posterior[style]) for style in range(len(self.counters))]
        return [weight / sum(weights) for weight in weights]
