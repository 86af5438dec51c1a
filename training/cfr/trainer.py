"""`train cfr`: runs the `Solver` that suits the game."""

from collections.abc import Iterable
from typing import Literal

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.strategies.cfr.plan import BlueprintPlan, plan_for
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.solving.card_abstraction import MOST_CENTROIDS
from pokerdojo.protocol.games import DEFAULT_GAME
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.runtime.progress import Notice
from pokerdojo.training.cfr.cfr_br import CfrBr
from pokerdojo.training.cfr.clustering import find_clusters
from pokerdojo.training.cfr.discounted_cfr import SmallGameSolver
from pokerdojo.training.cfr.mccfr import BlueprintSolver
from pokerdojo.training.cfr.solver import Solver, Tables
from pokerdojo.training.core.method import Figures, Panel, Trainer
from pokerdojo.training.core.options import Options, option


class CfrOptions(Options):
    game: Game = option(DEFAULT_GAME, "A game for 2 to 6 players: a file, or a name from `pokerdojo games`.")
    abstraction: Literal["auto", "none", "clusters"] = option(
        "auto", "The card abstraction. By default, only a large game is clustered."
    )
    textures: tuple[int, ...] = option(
        (),
        "Clusters of boards: one number, or one for each round after the first. The default depends on the game.",
        least=1,
        most=MOST_CENTROIDS,
    )
    buckets: tuple[int, ...] = option(
        (), "Buckets of hands on each texture, in the same form as --textures.", least=1, most=MOST_CENTROIDS
    )
    bets: str | None = option(
        None, "No-limit bet sizes in percent of the pot, such as 50,100,allin. The default depends on the game."
    )
    raises: str | None = option(None, "No-limit raise sizes, in the same form as --bets, which is their default.")
    monte_carlo: bool = option(False, "Use Monte Carlo CFR even for a game that has a faster solver.")


class CfrTrainer(Trainer[CfrOptions]):
    """Solve a game by CFR: a small one exactly, and limit or no-limit hold'em within abstractions."""

    name = "cfr"
    unit = "iterations"
    default_count = 1000
    panels = (
        Panel("exploitability (mbb a hand)", ["exploitability_mbb"], logarithmic=True),
        Panel("the responder wins (mbb a hand)", ["responder_mbb"], logarithmic=True),
        Panel("regret (mbb a hand)", ["regret_mbb"], logarithmic=True),
        Panel("position 0 wins (mbb a hand)", ["position_0_sampled_mbb"]),
    )

    solver: Solver

    def start(self) -> None:
        plan = plan_for(**vars(self.options))
        if isinstance(plan, BlueprintPlan):
            game = self.options.game
            clusters = find_clusters(game, plan.textures, plan.buckets, self.rng("clusters")) if plan.textures else []
            solver = BlueprintSolver(game, plan.bets, clusters, self.seed_for("deals"), self.workers.local_count)
            self.solver, self.default_count = solver, solver.usual_iterations
            return
        tree, textures, buckets = plan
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
