"""The solver of no-limit hold'em and of games for three or more, which `engine_c.solving.blueprint.mccfr` runs."""

from collections.abc import Iterator, Sequence

import numpy as np

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.strategies.cfr.files import file_of_blueprint
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.blueprint.mccfr import MonteCarloCfr
from pokerdojo.engine_c.solving.blueprint.strategy import Blueprint
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction, Clusters
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.cfr.solver import Tables, load_tables
from pokerdojo.training.core.method import Figures

# The share of deals with random calls and raises. A table of several has far more lines that sound play never reaches.
_HEADS_UP_EXPLORATION, _MULTIWAY_EXPLORATION = 0.005, 0.05
_EXACT_ITERATIONS, _CLUSTERED_ITERATIONS = 20_000, 10_000
_FIRST_STRIDE, _MOST_DEALS_A_STRIDE = 10, 102_400


class BlueprintSolver:
    """A `Solver` by Monte Carlo CFR. Without `clusters`, it tells all cards and all betting apart."""

    def __init__(self, game: Game, bets: BetAbstraction, clusters: Sequence[Clusters], seed: int, threads: int) -> None:
        exploration = (_HEADS_UP_EXPLORATION if game.players == 2 else _MULTIWAY_EXPLORATION) if clusters else 0.0
        self._mccfr = MonteCarloCfr(Blueprint(CardAbstraction(game, clusters), bets), seed, exploration)
        self._game, self._threads = game, threads
        self._iterations = np.zeros(1)
        self.usual_iterations = _CLUSTERED_ITERATIONS if clusters else _EXACT_ITERATIONS

    def stride(self, done: int) -> int:
        """Short at first, when each new flop must be bucketed."""
        return min(max(_FIRST_STRIDE, done // 10), _MOST_DEALS_A_STRIDE // self._mccfr.deals)

    def iterate(self, done: int, count: int) -> Figures:
        """`regret_mbb` is the mean positive regret for each player. Sampling noise is part of it."""
        value = self._mccfr.iterate(done, count, self._threads)
        self._iterations[0] = total = done + count
        weighted_deals = self._mccfr.deals * total * (total + 1) / 2
        mbb = 1000 / max(self._game.big_blind, 1)
        regret = self._mccfr.positive_regret() / weighted_deals / self._game.players
        return {"regret_mbb": mbb * regret, "position_0_sampled_mbb": mbb * value}

    def tables(self) -> Tables:
        mccfr = self._mccfr
        return {"regrets": mccfr.regrets, "strategy sums": mccfr.strategy_sums, "iterations": self._iterations}

    def restore(self, checkpoint: Archive) -> None:
        load_tables(self.tables(), checkpoint)

    def bot_file(self) -> BotFile:
        return file_of_blueprint(self._mccfr.store_average(int(self._iterations[0])))

    def summary(self) -> Iterator[Block]:
        deals = f"It trained on {self._mccfr.deals * int(self._iterations[0]):,} deals."
        if self._game.players > 2:
            yield f"{deals} With three or more players CFR guarantees nothing, so judge the bot by matches."
        else:
            yield f"{deals} The regret only shows progress; `pokerdojo exploit` measures the bot."
