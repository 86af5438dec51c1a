"""The subgames of CFR-BR: their tables, and one update. `src/solving/cfr_br/subgame.h` has the method and the terms."""

from collections.abc import Iterator, Sequence
from math import sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.evaluator import simd_path, simd_paths
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.solving.betting_tree import CHANCE, DECISION, BettingTree
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction, checked_board
from pokerdojo.runtime.errors import InputError

LANES: int = lib.PD_LANES
Floats = NDArray[np.float32]
_BYTES_AN_ENTRY = 32  # a regret and a strategy sum, and a checkpoint's copies of them


def cfr_br_bytes(tree: BettingTree, textures: Sequence[int], buckets: Sequence[int]) -> int:
    """Return about how much memory training needs, given the textures and buckets of each round after the first."""
    infosets = [0, *(boards * hands for boards, hands in zip(textures, buckets, strict=True))]
    return _BYTES_AN_ENTRY * sum(infosets[node.round] for node in tree.nodes)


def children_call_first(tree: BettingTree, node: int) -> list[int]:
    """Return a decision node's children in CFR-BR's order, which is call, fold, raise. Other nodes give none.

    The call comes first because regret matching plays the first action when no regret is positive.
    """
    children = tree.children(node) if tree.nodes[node].type == DECISION else []
    return sorted(children, key=lambda child: tree.nodes[child].action.kind != Kind.CALL)


def round_call_first(tree: BettingTree, node: int) -> list[int]:
    """Return the nodes from this one to the end of its round, depth first in the order of `children_call_first`."""
    return [node, *(later for child in children_call_first(tree, node) for later in round_call_first(tree, child))]


class Runout:
    """A flop, with every board that can follow it and the buckets of the holdings on each.

    Args:
        abstraction: A clustered card abstraction.
        flop: The cards of the second round.
    """

    def __init__(self, abstraction: CardAbstraction, flop: Sequence[int]) -> None:
        if not abstraction.clusters:
            raise InputError("a runout needs an abstraction with clusters")
        self.abstraction = abstraction
        made = lib.pd_build_runout(abstraction._struct, 1, checked_board(abstraction.game, 1, flop))
        if made == ffi.NULL:
            raise MemoryError
        self._struct = ffi.gc(made, lib.pd_free_runout)


class _LaneNode(NamedTuple):
    struct: Any  # a pd_lane_node
    first_line: list[int]  # the tree's nodes for the first lane of its group
    nodes: tuple[int, ...]  # the tree's node for each lane


class SubgameRound:
    """One round of a subgame.

    Args:
        tree: The betting tree of a limit game.
        roots: The round's first node after each earlier betting line.
        learner: The position that plays by regret matching.
        textures: The number of board textures.
        buckets: The number of hand buckets on each.

    Attributes:
        groups: The lane groups. Each has, for each of its lanes, the tree's nodes in this round.
        regrets: The learner's cumulative regrets, as [texture, row, bucket, lane]. A row is one action at one node.
        strategy_sum: Its unnormalised average strategy, in the same layout.
        representatives: For each texture, the texture whose tables it uses.
    """

    def __init__(self, tree: BettingTree, roots: Sequence[int], learner: int, textures: int, buckets: int) -> None:
        self.groups = _lane_groups(tree, roots)
        self._first_node = ffi.new("int32_t[]", np.cumsum([0, *(len(group[0]) for group in self.groups)]).tolist())
        self._nodes = ffi.new("pd_lane_node[]", self._first_node[len(self.groups)])
        rows, sign, big_blind = 0, -1 if learner else 1, tree.game.big_blind
        for struct, first_line, nodes in self._lane_nodes():
            first, children = tree.nodes[nodes[0]], children_call_first(tree, nodes[0])
            struct.type, struct.children, struct.row = first.type, len(children), -1
            struct.child = [first_line.index(child) for child in children]
            struct.base = [sign * tree.nodes[node].base / big_blind for node in nodes]
            struct.stake = [tree.nodes[node].stake / big_blind for node in nodes]
            if len(children) > 1 and first.actor == learner:
                struct.row, rows = rows, rows + len(children)
        self.regrets, self.strategy_sum = (_aligned_zeros((textures, rows, buckets, LANES)) for _ in range(2))
        self.representatives = np.zeros(textures, np.int32)
        self._fields = {
            "groups": len(self.groups),
            "rows": rows,
            "buckets": buckets,
            "first_node": self._first_node,
            "nodes": self._nodes,
            "regrets": ffi.from_buffer("float[]", self.regrets),
            "strategy_sum": ffi.from_buffer("float[]", self.strategy_sum),
            "representative": ffi.from_buffer("int32_t[]", self.representatives),
        }

    def split_textures(self, representatives: NDArray[np.int32]) -> None:
        """Refine the clusters of textures. Each new cluster starts from the tables of the one that it was part of.

        Args:
            representatives: For each texture, the texture whose tables it is to use from now on.
        """
        textures = range(len(self.representatives))
        if representatives.shape != self.representatives.shape or not np.isin(representatives, textures).all():
            raise InputError("each texture needs a texture as its representative")
        new = np.unique(representatives)
        for old in np.unique(self.representatives):
            parts = new[self.representatives[new] == old]
            # Each part has had about 1/n of the updates. A strategy sum grows in proportion to their number, and the
            # regrets of a mixed strategy with its square root.
            self.regrets[parts] = self.regrets[old] / np.float32(sqrt(len(parts) or 1))
            self.strategy_sum[parts] = self.strategy_sum[old] / np.float32(len(parts) or 1)
        self.representatives[:] = representatives

    def decisions(self) -> Iterator[tuple[tuple[int, ...], slice]]:
        """Yield each of the learner's decisions: the tree's node in each lane, and the rows of its actions."""
        for struct, _, nodes in self._lane_nodes():
            if struct.row >= 0:
                yield nodes, slice(struct.row, struct.row + struct.children)

    def _lane_nodes(self) -> Iterator[_LaneNode]:
        for group, first in zip(self.groups, self._first_node, strict=False):
            for offset, nodes in enumerate(zip(*group, strict=True)):
                yield _LaneNode(self._nodes[first + offset], group[0], nodes)

    def _link_to(self, tree: BettingTree, following: "SubgameRound") -> None:
        """Tell each chance node in which lane of the following round its line goes on."""
        lane_of = {
            line[0]: number * LANES + lane
            for number, group in enumerate(following.groups)
            for lane, line in enumerate(group)
        }
        for struct, _, nodes in self._lane_nodes():
            if struct.type == CHANCE:
                struct.next_lane = ([lane_of[tree.children(node)[0]] for node in nodes] + [-1] * LANES)[:LANES]


def _lane_groups(tree: BettingTree, roots: Sequence[int]) -> list[list[list[int]]]:
    """Group the betting lines whose trees for this round have the same shape, up to `LANES` in a group."""

    def shape_of(node: int) -> tuple[object, ...]:
        return tree.nodes[node].type, tree.nodes[node].actor, *tree.actions(node)

    by_shape: dict[object, list[list[int]]] = {}
    for root in roots:
        line = round_call_first(tree, root)
        by_shape.setdefault(tuple(map(shape_of, line)), []).append(line)
    return [lines[start : start + LANES] for lines in by_shape.values() for start in range(0, len(lines), LANES)]


def _aligned_zeros(shape: tuple[int, ...]) -> Floats:
    """Zeros in which no vector of lanes straddles two cache lines."""
    size = int(np.prod(shape))
    room = np.zeros(size + LANES, np.float32)
    start = -room.ctypes.data // room.itemsize % LANES
    return room[start : start + size].reshape(shape)


class Subgame:
    """Everything after one line of first-round betting. Subgames share nothing mutable, so threads can update them.

    Args:
        tree: The betting tree of a limit game.
        abstraction: A clustered card abstraction.
        root: The chance node that ends the first round.
        learner: The position that plays by regret matching. The other plays a best response.
    """

    def __init__(self, tree: BettingTree, abstraction: CardAbstraction, root: int, learner: int) -> None:
        if tree.game.no_limit:
            raise InputError(f"CFR-BR solves limit games, and {tree.game.name} is no-limit")
        self.root, self.learner = root, learner
        self.rounds: list[SubgameRound] = []
        self._abstraction = abstraction
        self._path = simd_paths().index(simd_path())
        self._struct = ffi.new("pd_subgame *", (tree.game.rounds, abstraction.infosets[0]))
        chance_nodes = [root]
        for round, (textures, buckets) in enumerate(abstraction.clusters, 1):
            roots = [tree.children(node)[0] for node in chance_nodes]
            tables = SubgameRound(tree, roots, learner, len(textures), len(buckets))
            if self.rounds:
                self.rounds[-1]._link_to(tree, tables)
            self.rounds.append(tables)
            self._struct.round[round] = tables._fields
            nodes = (node for group in tables.groups for line in group for node in line)
            chance_nodes = [node for node in nodes if tree.nodes[node].type == CHANCE]

    def update(self, flop: Runout, reach: Floats, regret_weight: float, strategy_weight: float, seed: int) -> Floats:
        """Update the learner against a best response on one flop.

        Args:
            flop: The flop, built for the same card abstraction.
            reach: The probability of each starting hand in this subgame: a row for the learner, then the responder's.
            regret_weight: The weight of this update in the cumulative regrets.
            strategy_weight: Its weight in the average strategy.
            seed: 64 bits, which sample the turn cards.

        Returns:
            Each starting hand's counterfactual value in big blinds, in the layout of `reach`.
        """
        ours = self._abstraction
        if flop.abstraction is not ours or reach.shape != (2, ours.infosets[0]) or reach.dtype != np.float32:
            raise InputError("the runout or the ranges were made for another abstraction")
        values = np.zeros_like(reach)
        ranges = ffi.new("pd_subgame_ranges *", [ffi.from_buffer("float[]", row) for row in (*reach, *values)])
        update = regret_weight, strategy_weight, seed
        if not lib.pd_update_subgame(self._path, self._struct, flop._struct, ranges, update):
            raise MemoryError
        return values
