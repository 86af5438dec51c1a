"""`train cfr`: runs the `Solver` that suits the game."""

from collections.abc import Iterable

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.runtime.progress import Notice
from pokerdojo.training.cfr.cfr_br import CfrBr
from pokerdojo.training.cfr.clustering import find_clusters
from pokerdojo.training.cfr.discounted_cfr import SmallGameSolver
from pokerdojo.training.cfr.plan import CfrOptions, plan_for
from pokerdojo.training.cfr.solver import Solver, Tables
from pokerdojo.training.core.method import Figures, Panel, Trainer


class CfrTrainer(Trainer[CfrOptions]):
    """Solve a two-player game by CFR: a small one exactly, and limit hold'em within a card abstraction."""

    name = "cfr"
    unit = "iterations"
    default_count = 1000
    panels = (
        Panel("exploitability (mbb a hand)", ["exploitability_mbb"], logarithmic=True),
        Panel("the responder wins (mbb a hand)", ["responder_mbb"], logarithmic=True),
    )

    solver: Solver

    def start(self) -> None:
        tree, textures, buckets = plan_for(self.options)
        if self.options.bets is None and (bets := tree.abstraction.bets) != "every":
            self.listener(Notice(f"every legal size would make {tree.game.name} too large, so it gets --bets {bets}"))
        if textures:
            clusters = find_clusters(tree.game, textures, buckets, self.rng("clusters"))
            self.solver = CfrBr(tree, clusters, self.seed, self.workers.local_count)
        else:
            self.solver = SmallGameSolver(tree)

    def stride(self, done: int) -> int:
        return self.solver.stride(done)

    def advance(self, done: int, count: int) -> Figures:
        return self.solver.iterate(done, count)

    def state(self) -> Tables:
        return self.solver.tables()

    def restore(self, state: Archive) -> None:
        self.solver.restore(state)

    def result(self) -> BotFile:
        return self.solver.bot_file()

    def summary(self) -> Iterable[Block]:
        return self.solver.summary()


TRAINER = CfrTrainer
