"""Monte Carlo CFR with external sampling. `src/solving/blueprint/mccfr.h` has the formulas."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.solving.blueprint.pooling import pooled_tables
from pokerdojo.engine_c.solving.blueprint.strategy import Blueprint
from pokerdojo.runtime.errors import InputError

# The strategy changes only between iterations, so a small game needs short ones. A large game shares a board in a task.
_EXACT_DEALS_A_TASK, _CLUSTERED_DEALS_A_TASK = 16, 128
BYTES_AN_ENTRY = 4 + 8  # a regret and a strategy sum


class MonteCarloCfr:
    """Trains a blueprint.

    Args:
        blueprint: Gives the abstractions, and receives the average strategy.
        seed: 64 bits.
        exploration: The share of deals in which the traverser's opponents often call or raise at random.

    Attributes:
        deals: The number of deals in an iteration.
        regrets: The cumulative regrets, as [node, information set, action] in one flat array.
        strategy_sums: The sums for the average strategy, likewise.
    """

    def __init__(self, blueprint: Blueprint, seed: int, exploration: float) -> None:
        self.blueprint = blueprint
        deals_a_task = _CLUSTERED_DEALS_A_TASK if blueprint.cards.clusters else _EXACT_DEALS_A_TASK
        self.deals: int = deals_a_task * lib.PD_MCCFR_TASKS
        self._layout = blueprint.graph.layout(blueprint.cards.infosets)
        self.regrets = np.zeros(self._layout[-1], np.float32)
        self.strategy_sums = np.zeros(self._layout[-1], np.float64)
        if not (logs := lib.pd_open_update_logs()):
            raise MemoryError
        self._logs = ffi.gc(logs, lib.pd_close_update_logs)
        self._struct = ffi.new(
            "pd_mccfr *",
            {
                "graph": blueprint._struct.graph,
                "cards": blueprint._struct.cards,
                "flops": blueprint._struct.flops,
                "logs": self._logs,
                "first_entry": ffi.from_buffer("uint32_t[]", self._layout),
                "regrets": ffi.from_buffer("float[]", self.regrets),
                "strategy_sums": ffi.from_buffer("double[]", self.strategy_sums),
                "seed": seed,
                "deals_a_task": deals_a_task,
                "exploration": exploration,
            },
        )

    def iterate(self, done: int, count: int, threads: int) -> float:
        """Run the `count` iterations that follow the first `done`. The number of threads does not change the result.

        Returns:
            What position 0 won in a mean deal under the current strategies, in chips.
        """
        total = 0.0
        with ThreadPoolExecutor(max(threads, 1)) as pool:
            each = pool.map if threads > 1 and self.blueprint.cards.clusters else map  # short tasks only wait
            for iteration in range(done, done + count):
                total += sum(each(partial(self._traverse, iteration), range(lib.PD_MCCFR_TASKS)))
                list(each(partial(lib.pd_mccfr_apply, self._struct), range(lib.PD_MCCFR_SHARDS)))
        return total / (count * self.deals)

    def _traverse(self, iteration: int, task: int) -> float:
        value = ffi.new("double *")
        if not lib.pd_mccfr_traverse(self._struct, iteration, task, value):
            raise MemoryError
        return float(value[0])

    def positive_regret(self) -> float:
        """Return the sum over information sets of the largest positive cumulative regret, in weighted chips."""
        return float(lib.pd_positive_regret(self._struct))

    def store_average(self, iterations: int) -> Blueprint:
        """Write the average strategy after this many iterations into the blueprint, and return that.

        Raises:
            InputError: If the tables hold numbers that training cannot produce, as a damaged checkpoint may.
        """
        regrets, sums = self.regrets, self.strategy_sums
        if not np.isfinite([regrets.min(), regrets.max(), sums.max()]).all() or sums.min() < 0:
            raise InputError("the regrets or the strategy sums are damaged: one is not finite, or a sum is negative")
        game = self.blueprint.game
        if game.no_limit and game.players > 2 and self.blueprint.cards.clusters:
            regrets, sums = pooled_tables(self.blueprint, regrets, sums, max(iterations, 1))
        solver = ffi.new("pd_mccfr *", self._struct[0])
        solver.regrets, solver.strategy_sums = ffi.from_buffer("float[]", regrets), ffi.from_buffer("double[]", sums)
        lib.pd_store_average(self.blueprint._struct, solver, max(iterations, 1))
        return self.blueprint
