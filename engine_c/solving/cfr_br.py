"""One seat's play after one line of first-round betting, trained against a best response."""

from collections.abc import Iterator, Sequence
from math import sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.evaluator import simd_path, simd_paths
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.solving.card_abstraction import Abstraction, checked_board
from pokerdojo.engine_c.solving.limit_tree import CALL, DEAL, LimitTree
from pokerdojo.runtime.errors import InputError

LINES: int = lib.PD_LINES
Floats = NDArray[np.float32]


class Runout:
    """A flop, with every board that can follow it."""

    def __init__(self, abstraction: Abstraction, flop: Sequence[int]) -> None:
        if not abstraction.clusters:
            raise InputError("a runout needs an abstraction with clusters")
        self.abstraction = abstraction
        made = lib.pd_run_out(abstraction._struct, 1, checked_board(abstraction.game, 1, flop))
        if made == ffi.NULL:
            raise MemoryError
        self._struct = ffi.gc(made, lib.pd_free_runout)


class Stage:
    """One round of a subgame. `regrets` and `sums` go by texture, row, bucket and lane."""

    def __init__(self, tree: LimitTree, entries: Sequence[int], learner: int, textures: int, buckets: int) -> None:
        alike: dict[object, list[list[int]]] = {}
        for line in map(tree.within_round, entries):
            shape = tuple((tree.nodes[node].type, tree.nodes[node].actor, *tree.actions(node)) for node in line)
            alike.setdefault(shape, []).append(line)
        self.bundles = [
            lines[start : start + LINES] for lines in alike.values() for start in range(0, len(lines), LINES)
        ]
        self.places = {
            line[0]: number * LINES + lane
            for number, bundle in enumerate(self.bundles)
            for lane, line in enumerate(bundle)
        }
        self._first_step = ffi.new("int32_t[]", np.cumsum([0, *(len(bundle[0]) for bundle in self.bundles)]).tolist())
        self._steps = ffi.new("pd_step[]", self._first_step[len(self.bundles)])
        rows, sign = 0, -1 if learner else 1
        for step, line, nodes in self._each_step():
            at, kinds = tree.nodes[nodes[0]], tree.actions(nodes[0])
            step.type, step.children, step.row = at.type, len(kinds), -1
            step.child = [line.index(at.child[kind]) for kind in kinds]
            step.base = [sign * tree.nodes[node].base for node in nodes]
            step.stake = [tree.nodes[node].stake for node in nodes]
            if len(kinds) > 1 and at.actor == learner:
                step.row, rows = rows, rows + len(kinds)
        self.regrets, self.sums = (_aligned_zeros((textures, rows, buckets, LINES)) for _ in range(2))
        tables = (ffi.from_buffer("float[]", table) for table in (self.regrets, self.sums))
        self._fields: tuple[object, ...] = (len(self.bundles), rows, buckets, self._first_step, self._steps, *tables)
        self.leaders = np.zeros(textures, np.int32)
        self._fields += (ffi.from_buffer("int32_t[]", self.leaders),)

    def part(self, leaders: NDArray[np.int32]) -> None:
        """Give each texture a new leader, whose tables it uses. A leader starts from those that it used until now."""
        if leaders.shape != self.leaders.shape or not np.isin(leaders, range(len(leaders))).all():
            raise InputError("each texture needs another as its leader")
        new = np.unique(leaders)
        for old in np.unique(self.leaders):
            heirs = new[self.leaders[new] == old]
            # Sums grow with the number of updates, and the regrets of a mixed strategy with its root.
            self.regrets[heirs] = self.regrets[old] / np.float32(sqrt(len(heirs) or 1))
            self.sums[heirs] = self.sums[old] / np.float32(len(heirs) or 1)
        self.leaders[:] = leaders

    def _each_step(self) -> Iterator[tuple[Any, list[int], tuple[int, ...]]]:
        """A step, the first line of its bundle, and its node in each lane."""
        for bundle, first in zip(self.bundles, self._first_step, strict=False):
            for offset, nodes in enumerate(zip(*bundle, strict=True)):
                yield self._steps[first + offset], bundle[0], nodes

    def lead_to(self, tree: LimitTree, following: "Stage") -> None:
        for step, _, nodes in self._each_step():
            if step.type == DEAL:
                step.exit = ([following.places[tree.nodes[node].child[CALL]] for node in nodes] + [-1] * LINES)[:LINES]

    def decisions(self) -> Iterator[tuple[tuple[int, ...], slice]]:
        """The learner's: its node in each lane, and the rows of its actions."""
        return ((nodes, slice(at.row, at.row + at.children)) for at, _, nodes in self._each_step() if at.row >= 0)


def _aligned_zeros(shape: tuple[int, ...]) -> Floats:
    """No vector straddles two lines of the cache."""
    size = int(np.prod(shape))
    room = np.zeros(size + LINES, np.float32)
    start = -room.ctypes.data // room.itemsize % LINES
    return room[start : start + size].reshape(shape)


class Subgame:
    """All that follows the first round's `deal`. Subgames share nothing that changes, so threads can train them."""

    def __init__(self, tree: LimitTree, abstraction: Abstraction, deal: int, learner: int) -> None:
        self.deal, self.learner = deal, learner
        self.stages: list[Stage] = []
        self._abstraction = abstraction
        self._path = simd_paths().index(simd_path())
        self._struct = ffi.new("pd_subgame *", (tree.game.rounds, abstraction.cells[0]))
        deals = [deal]
        for round, (textures, hands) in enumerate(abstraction.clusters, 1):
            stage = Stage(tree, [tree.nodes[node].child[CALL] for node in deals], learner, len(textures), len(hands))
            if self.stages:
                self.stages[-1].lead_to(tree, stage)
            self.stages.append(stage)
            self._struct.stages[round] = stage._fields
            nodes = (node for bundle in stage.bundles for line in bundle for node in line)
            deals = [node for node in nodes if tree.nodes[node].type == DEAL]

    def train(self, flop: Runout, reach: Floats, regret_weight: float, sum_weight: float, key: int) -> Floats:
        """One update. The rows of `reach`, and of the values returned, are the learner's and the responder's."""
        ours = self._abstraction
        if flop.abstraction is not ours or reach.shape != (2, ours.cells[0]) or reach.dtype != np.float32:
            raise InputError("the runout or the ranges were made for another abstraction")
        values = np.zeros_like(reach)
        ranges = ffi.new("pd_ranges *", [ffi.from_buffer("float[]", row) for row in (*reach, *values)])
        if not lib.pd_train_subgame(self._path, self._struct, flop._struct, ranges, (regret_weight, sum_weight, key)):
            raise MemoryError
        return values
