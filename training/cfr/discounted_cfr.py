"""The solver of small games: discounted CFR with no card abstraction, which `engine_c.solving.discounted_cfr` runs."""

from collections.abc import Iterator

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.strategies.cfr.files import file_of
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.betting_tree import BettingTree
from pokerdojo.engine_c.solving.discounted_cfr import DiscountedCfr, dcfr_cost
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.cfr.solver import Tables, load_tables
from pokerdojo.training.core.method import Figures

_MOST_MULTIPLICATIONS_A_STRIDE = 2 * 10**9


class SmallGameSolver:
    """A `Solver` whose learning curve has the exact exploitability within the betting tree."""

    def __init__(self, tree: BettingTree) -> None:
        self._dcfr = DiscountedCfr(tree)
        self._longest_stride = _MOST_MULTIPLICATIONS_A_STRIDE // dcfr_cost(tree).multiplications

    def stride(self, done: int) -> int:
        """A tenth of the run so far, which spaces the points of the curve evenly on a logarithmic axis."""
        return max(1, min(max(10, done // 10), self._longest_stride))

    def iterate(self, done: int, count: int) -> Figures:
        self._dcfr.iterate(done, count)
        best_responses = [self._dcfr.value(position, best_response=True) for position in range(2)]
        return {"exploitability_mbb": 1000 / 2 * sum(best_responses), "position_0_mbb": 1000 * self._dcfr.value(0)}

    def tables(self) -> Tables:
        return {"table 0": self._dcfr.regrets, "table 1": self._dcfr.strategy_sum}

    def restore(self, checkpoint: Archive) -> None:
        load_tables(self.tables(), checkpoint)

    def bot_file(self) -> BotFile:
        return file_of(self._dcfr.solution())

    def summary(self) -> Iterator[Block]:
        if self._dcfr.tree.abstraction != BetAbstraction():
            yield (
                "That exploitability is against an opponent who keeps to the same bet sizes. One who uses every legal "
                "size can win more, and `pokerdojo exploit` measures that if the stacks have few enough chips."
            )
