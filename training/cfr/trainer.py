"""`train cfr`: runs the `Solver` that suits the game."""

from collections.abc import Iterable
from typing import Literal

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.strategies.cfr.plan import plan_for
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.solving.card_abstraction import MOST_CENTROIDS
from pokerdojo.protocol.games import DEFAULT_GAME
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.runtime.progress import Notice
from pokerdojo.training.cfr.cfr_br import CfrBr
from pokerdojo.training.cfr.clustering import find_clusters
from pokerdojo.training.cfr.discounted_cfr import SmallGameSolver
from pokerdojo.training.cfr.solver import Solver, Tables
from pokerdojo.training.core.method import Figures, Panel, Trainer
from pokerdojo.training.core.options import Options, option


class CfrOptions(Options):
    game: Game = option(
        DEFAULT_GAME, "A two-player game, limit or small no-limit: a file, or a name from `pokerdojo games`."
    )
    abstraction: Literal["auto", "none", "clusters"] = option(
        "auto", "The card abstraction. By default, only a large limit game is clustered."
    )
    textures: tuple[int, ...] = option(
        (),
        "Clusters of boards: one number, or one for each round after the first. By default 96 128 128.",
        least=1,
        most=MOST_CENTROIDS,
    )
    buckets: tuple[int, ...] = option(
        (), "Buckets of hands on each texture, given likewise. By default 128 96 28.", least=1, most=MOST_CENTROIDS
    )
    bets: str | None = option(
        None, "No-limit bet sizes in percent of the pot, such as 50,100,allin. By default every legal size, if it fits."
    )
    raises: str | None = option(None, "No-limit raise sizes, given likewise. By default those of --bets.")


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
        tree, textures, buckets = plan_for(**vars(self.options))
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
