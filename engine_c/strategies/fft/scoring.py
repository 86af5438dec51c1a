"""Scores many heuristics quickly in a heads-up limit game, by working out the opponents' part once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.actions import Action, Kind
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy, callback_error
from pokerdojo.engine_c.strategies.fft.heuristic import Heuristic, Situation, read_situation, terms_of
from pokerdojo.runtime.errors import InputError

CLASSES: int = lib.PD_HAND_CLASSES
SPOT = np.dtype(
    [("actor", "i4"), ("situation", "i4"), ("next", "i4", 3), ("ahead", "f8"), ("behind", "f8")], align=True
)
NODE = np.dtype([("hole", "u1"), ("board", "u1"), ("situation", "u2"), ("gain", "i4", 3), ("step", "i4", 3)])
LARGEST_GAIN = 2**30
MOST_NODES = 100_000_000

_MOST_SPOTS = 60_000  # a node has sixteen bits for its situation
_NODES_AT_ONCE = 1 << 20


class TreeTooLargeError(InputError):
    """A game that is not heads-up limit, or that has too many ways to bet."""


class OpponentTree:
    """Every way to bet a hand. A spot comes before all that follow it, and moves that leave no choice are left out."""

    def __init__(self, game: Game) -> None:
        if game.no_limit or game.players != 2 or game.hole_cards != 2:
            raise TreeTooLargeError(f"{game.name} is not a heads-up limit game with two hole cards")
        self.game = game
        self.bettings: list[str] = []
        self.most_at_stake = 1
        spots: list[tuple[Any, ...]] = []
        situations: dict[Situation, int] = {}
        self._add(Hand(game), spots, situations)
        self.spots = np.array(spots, SPOT)
        self.situations = np.array(list(situations), np.float64).reshape(-1, lib.PD_FFT_FEATURES)

    def _add(self, hand: Hand, spots: list[tuple[Any, ...]], situations: dict[Situation, int]) -> int:
        while not (hand.finished or hand.can_fold or hand.can_raise):
            hand.apply(Action.CALL)
        index = len(spots)
        if index == _MOST_SPOTS:
            raise TreeTooLargeError(f"{self.game.name} has more than {_MOST_SPOTS:,} ways to bet")
        self.bettings.append(hand.betting)
        if hand.finished:
            ahead, behind = _payoff(hand, (2, 1)), _payoff(hand, (1, 2))
            self.most_at_stake = max(self.most_at_stake, hand.pot)
            spots.append((-1, 0, (0, 0, 0), ahead, behind))
            return index
        spots.append(())
        situation = situations.setdefault(read_situation(lib.pd_fft_read_betting, hand._betting), len(situations))
        after = {action.kind: self._add(hand.after(action), spots, situations) for action in hand.legal_actions}
        spots[index] = (hand.actor, situation, tuple(after.get(kind, after[Kind.CALL]) for kind in Kind), 0, 0)
        return index

    def chart(self, heuristic: Heuristic) -> NDArray[np.uint8]:
        """The action that it names before the flop, for each situation and class of hand."""
        actions = np.empty((len(self.situations), CLASSES), np.uint8)
        lib.pd_fft_chart(self._struct(), terms_of(heuristic), ffi.from_buffer("uint8_t[]", actions))
        return actions

    def exploitability(self, heuristic: Heuristic, chance: NDArray[np.float64], share: NDArray[np.float64]) -> float:
        """In chips a hand, where all choices come before the flop. The tables are those of `pd_fft_exploitability`."""
        tables = [np.ascontiguousarray(table, np.float64).reshape(CLASSES, CLASSES) for table in (chance, share)]
        pointers = [ffi.from_buffer("double[]", table) for table in tables]
        return float(lib.pd_fft_exploitability(self._struct(), terms_of(heuristic), *pointers))

    def _struct(self) -> Any:
        spots = ffi.from_buffer("pd_fft_spot[]", self.spots)
        situations = ffi.from_buffer("pd_fft_situation[]", self.situations)
        return ffi.new("pd_fft_tree *", (spots, situations, len(self.situations)))


def _payoff(hand: Hand, ranks: tuple[int, int]) -> float:
    values = ffi.new("double[2]")
    lib.pd_settle(hand._betting, ranks, values)
    return float(values[0])


@dataclass(frozen=True)
class Forest:
    """Our own choices against fixed opponents. A list's gains, over `scale`, add up to its chips a hand."""

    tree: OpponentTree
    nodes: NDArray[Any]
    roots: NDArray[np.int64]
    unearned: int
    scale: float

    def __post_init__(self) -> None:
        for start in range(0, len(self.nodes), _NODES_AT_ONCE):
            nodes = self.nodes[start : start + _NODES_AT_ONCE]
            room = len(self.nodes) - np.arange(start, start + len(nodes))
            limits = {"hole": CLASSES, "board": lib.PD_FFT_BOARDS, "situation": len(self.tree.situations)}
            known = all(nodes[name].max() < limit for name, limit in limits.items())
            if nodes.dtype != NODE or not known or nodes["step"].min() < 0 or (nodes["step"] >= room[:, None]).any():
                raise ValueError("a node points outside its forest")
        if self.roots.dtype != np.int64 or ((self.roots < 0) | (self.roots >= len(self.nodes))).any():
            raise ValueError("a root lies outside its forest")

    def scores(self, heuristics: Sequence[Heuristic], every: int = 1) -> NDArray[np.float64]:
        """Chips a hand. With `every`, only that part of the hands is played, which serves to compare lists roughly."""
        roots = np.ascontiguousarray(self.roots[::every])
        totals = np.zeros(len(heuristics), np.int64)
        forest = _forest_struct(self.nodes, roots)
        forest.root_count, forest.unearned = len(roots), self.unearned // every
        out = ffi.from_buffer("int64_t[]", totals)
        if not lib.pd_fft_score(forest, self.tree._struct(), terms_of(*heuristics), len(heuristics), out):
            raise MemoryError
        return np.asarray(totals * (every / self.scale), np.float64)


def plant(tree: OpponentTree, opponents: Sequence[tuple[Policy, int]], deals: int) -> Forest:
    """Play out `deals` deals from both positions against each policy. Its 64-bit key also picks its deals."""
    game, struct, shuffler = tree.game, tree._struct(), ffi.new("pd_shuffler *")
    chip = LARGEST_GAIN / tree.most_at_stake
    nodes = np.empty(_NODES_AT_ONCE, NODE)
    roots = np.empty(2 * deals * len(opponents), np.int64)
    forest = _forest_struct(nodes, roots)
    for policy, key in opponents:
        policy.check_game(game)
        seat = ffi.new("pd_seat *", (policy._struct[0], key))
        lib.pd_seed_shuffler(shuffler, key % 2**32)
        for hand in range(deals):
            if len(nodes) - forest.node_count < 2 * len(tree.spots):
                if len(nodes) > MOST_NODES:
                    raise InputError(f"{deals:,} deals against each opponent would take more than 3 GB; ask for fewer")
                nodes.resize(len(nodes) + max(_NODES_AT_ONCE, len(nodes) // 8), refcheck=False)
                forest.nodes = ffi.from_buffer("pd_fft_node[]", nodes)
            if not lib.pd_fft_plant(forest, struct, game._struct, shuffler, hand, seat, chip):
                raise callback_error()
    return Forest(tree, nodes[: forest.node_count], roots[: forest.root_count], forest.unearned, chip * len(roots))


def _forest_struct(nodes: NDArray[Any], roots: NDArray[np.int64]) -> Any:
    return ffi.new("pd_fft_forest *", (ffi.from_buffer("pd_fft_node[]", nodes), ffi.from_buffer("int64_t[]", roots)))
