"""A solved strategy: for each decision and each cell of cards, how often to fold and to raise."""

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.solving.card_abstraction import Abstraction
from pokerdojo.engine_c.solving.limit_tree import DECISION, FOLD, RAISE, LimitTree
from pokerdojo.runtime.errors import InputError

_MOST_CELLS = 1 << 31


class Solution:
    """Given no `shares`, it always calls until `write` says otherwise."""

    def __init__(self, tree: LimitTree, abstraction: Abstraction, shares: NDArray[np.uint8] | None = None) -> None:
        if max(abstraction.cells) > _MOST_CELLS:
            raise InputError(f"{tree.game.name} has too many deals for a strategy that tells them all apart")
        self.tree, self.abstraction = tree, abstraction
        self._width = 1 if abstraction.clusters else 2  # bytes: an exact solution deserves the precision
        self._first_share = ffi.new("int64_t[]", len(tree.nodes))
        size = self._width * lib.pd_lay_out_shares(tree.nodes, len(tree.nodes), abstraction.cells, self._first_share)
        self.shares = np.zeros(size, np.uint8) if shares is None else np.ascontiguousarray(shares, np.uint8)
        if self.shares.shape != (size,):
            raise InputError(f"its strategy has {self.shares.size:,} bytes, and its game and clusters need {size:,}")
        parts = abstraction._struct, tree.nodes, self._first_share, abstraction.cells
        self._struct = ffi.new("pd_solution *", (*parts, ffi.from_buffer("uint8_t[]", self.shares), self._width == 2))

    def policy(self) -> Policy:
        return Policy(self.tree.game, lib.pd_solution_policy(self._struct), self)

    def node_at(self, view: View) -> int | None:
        """The decision that the view's betting has reached, if the solved game has it."""
        node: int = lib.pd_find_decision(self.tree.nodes, view._view.betting)
        return None if node < 0 else node

    def read(self, node: int, cells: NDArray[np.int64]) -> NDArray[np.float64]:
        """For each cell, the chances of folding, calling and raising. A cell of -1 calls."""
        cells = np.ascontiguousarray(cells, np.int64)
        if not 0 <= node < len(self.tree.nodes) or self.tree.nodes[node].type != DECISION:
            raise InputError(f"node {node} is no decision")
        if cells.size and cells.max() >= self.abstraction.cells[self.tree.nodes[node].round]:
            raise InputError(f"node {node} has no cell {cells.max()}")
        chances = np.empty((cells.size, 3))
        wanted, found = ffi.from_buffer("int64_t[]", cells), ffi.from_buffer("double[]", chances)
        lib.pd_read_solution(self._struct, node, wanted, cells.size, found)
        return chances

    def write(self, node: int, chances: NDArray[np.floating], steps: NDArray[np.floating] | None = None) -> None:
        """`chances` has a row of cells for each of `tree.actions(node)`. Each cell is rounded to its own 1/steps."""
        shares = self.shares.view(f"<u{self._width}")[self._first_share[node] :]
        whole, kinds = np.iinfo(shares.dtype).max, self.tree.actions(node)
        stored = chances[[kinds.index(kind) for kind in (FOLD, RAISE) if kind in kinds]]
        parts = whole if steps is None else steps
        # Rounding the running total keeps the two shares within the whole.
        totals = np.rint(np.rint(stored.cumsum(axis=0).clip(0, 1) * parts) * (whole / parts))
        shares[: stored.size] = np.diff(totals, axis=0, prepend=0).ravel()
