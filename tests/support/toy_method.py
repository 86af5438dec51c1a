"""The smallest training method that uses the whole framework: it climbs to Baker thresholds that it was told."""

import os
import signal
from typing import Literal

import numpy as np

from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies import rule_based
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.core.method import Trainer
from pokerdojo.training.core.options import Options, option


class ClimbOptions(Options):
    game: Game = option("kuhn.limit.2p", "The game.")
    step_size: float = option(0.1, "How far a child strays.", least=0, most=1)
    children: int = option(4, "Children in each generation.", least=1)
    noise: Literal["normal", "uniform"] = option("normal", "How a child strays.")
    elitist: bool = option(True, "Keep the parent.")
    against: tuple[BotSpec, ...] = option(("random",), "The opponents.")


class Climb(Trainer[ClimbOptions]):
    """Climb to a pair of thresholds."""

    name = "climb"
    default_count = 20
    interrupt_at = None

    def start(self):
        self.best = np.zeros(2)

    def advance(self, done, count):
        if done == self.interrupt_at:
            os.kill(os.getpid(), signal.SIGINT)
        strays = getattr(self.rng("children", done), self.options.noise)(size=(self.options.children, 2))
        candidates = [*(self.best + self.options.step_size * strays), *[self.best] * self.options.elitist]
        errors = list(self.workers.map(np.linalg.norm, [candidate - (0.3, 0.7) for candidate in candidates]))
        self.best = candidates[np.argmin(errors)]
        return {"error": min(errors)}

    def state(self):
        return {"best": self.best}

    def restore(self, state):
        self.best = state.array("best", np.float64, [2])

    def result(self):
        return BotFile(self.name, self.options.game, Archive({"thresholds": self.best}))


class Climber(TrainedBot):
    """Plays by two trained thresholds."""

    kind = "climb"

    def __init__(self, shift: float = 0.0):
        self.shift = shift

    def make_policy(self, game):
        return rule_based.baker(game, *self.file_for(game).data.array("thresholds", np.float64, [2]) + self.shift)
