"""Scores many heuristics quickly in a heads-up limit game, from payoff trees that are built once. See `scoring.h`."""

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
PUBLIC_STATE = np.dtype(
    [("actor", "i4"), ("situation", "i4"), ("next", "i4", 3), ("win_payoff", "f8"), ("lose_payoff", "f8")], align=True
)
NODE = np.dtype([("hole", "u1"), ("board", "u1"), ("situation", "u2"), ("gain", "i4", 3), ("step", "i4", 3)])
MAX_GAIN = 2**30
MAX_NODES = 100_000_000

_MAX_STATES = 60_000  # a node has sixteen bits for its situation
_NODES_AT_ONCE = 1 << 20


class NoPublicTreeError(InputError):
    """A game that is not heads-up limit, or that has too many ways to bet."""


class PublicTree:
    """The public betting tree, without forced moves. Each of `states` comes before its descendants."""

    def __init__(self, game: Game) -> None:
        if game.no_limit or game.players != 2 or game.hole_cards != 2:
            raise NoPublicTreeError(f"{game.name} is not a heads-up limit game with two hole cards")
        self.game = game
        self.bettings: list[str] = []
        self.max_pot = 1
        states: list[tuple[Any, ...]] = []
        situations: dict[Situation, int] = {}
        self._add(Hand(game), states, situations)
        self.states = np.array(states, PUBLIC_STATE)
        self.situations = np.array(list(situations), np.float64).reshape(-1, lib.PD_FFT_FEATURES)

    def _add(self, hand: Hand, states: list[tuple[Any, ...]], situations: dict[Situation, int]) -> int:
        while not (hand.finished or hand.can_fold or hand.can_raise):
            hand.apply(Action.CALL)
        index = len(states)
        if index == _MAX_STATES:
            raise NoPublicTreeError(f"{self.game.name} has more than {_MAX_STATES:,} ways to bet")
        self.bettings.append(hand.betting)
        if hand.finished:
            win_payoff, lose_payoff = _payoff(hand, (2, 1)), _payoff(hand, (1, 2))
            self.max_pot = max(self.max_pot, hand.pot)
            states.append((-1, 0, (0, 0, 0), win_payoff, lose_payoff))
            return index
        states.append(())
        situation = situations.setdefault(read_situation(lib.pd_fft_read_betting, hand._betting), len(situations))
        after = {action.kind: self._add(hand.after(action), states, situations) for action in hand.legal_actions}
        states[index] = (hand.actor, situation, tuple(after.get(kind, after[Kind.CALL]) for kind in Kind), 0, 0)
        return index

    def chart(self, heuristic: Heuristic) -> NDArray[np.uint8]:
        """The heuristic's pre-flop action, with shape (betting situations, 169 hand classes)."""
        actions = np.empty((len(self.situations), CLASSES), np.uint8)
        lib.pd_fft_chart(self._struct(), terms_of(heuristic), ffi.from_buffer("uint8_t[]", actions))
        return actions

    def exploitability(
        self, heuristic: Heuristic, deal_probability: NDArray[np.float64], weighted_equity: NDArray[np.float64]
    ) -> float:
        """In chips per hand, if all choices come before the flop. `pd_fft_exploitability` describes the tables."""
        tables = [
            np.ascontiguousarray(table, np.float64).reshape(CLASSES, CLASSES)
            for table in (deal_probability, weighted_equity)
        ]
        pointers = [ffi.from_buffer("double[]", table) for table in tables]
        return float(lib.pd_fft_exploitability(self._struct(), terms_of(heuristic), *pointers))

    def _struct(self) -> Any:
        states = ffi.from_buffer("pd_fft_public_state[]", self.states)
        situations = ffi.from_buffer("pd_fft_situation[]", self.situations)
        return ffi.new("pd_fft_public_tree *", (states, situations, len(self.situations)))


def _payoff(hand: Hand, ranks: tuple[int, int]) -> float:
    values = ffi.new("double[2]")
    lib.pd_settle(hand._betting, ranks, values)
    return float(values[0])


@dataclass(frozen=True)
class PayoffTrees:
    """Our decisions against fixed opponents. The sum of a list's gains, divided by `scale`, is its chips per hand."""

    tree: PublicTree
    nodes: NDArray[Any]
    roots: NDArray[np.int64]
    constant_gain: int
    scale: float

    def __post_init__(self) -> None:
        for start in range(0, len(self.nodes), _NODES_AT_ONCE):
            nodes = self.nodes[start : start + _NODES_AT_ONCE]
            room = len(self.nodes) - np.arange(start, start + len(nodes))
            limits = {"hole": CLASSES, "board": lib.PD_FFT_BOARDS, "situation": len(self.tree.situations)}
            known = all(nodes[name].max() < limit for name, limit in limits.items())
            if nodes.dtype != NODE or not known or nodes["step"].min() < 0 or (nodes["step"] >= room[:, None]).any():
                raise ValueError("a node points outside its payoff trees")
        if self.roots.dtype != np.int64 or ((self.roots < 0) | (self.roots >= len(self.nodes))).any():
            raise ValueError("a root lies outside its payoff trees")

    def scores(self, heuristics: Sequence[Heuristic], stride: int = 1) -> NDArray[np.float64]:
        """Each heuristic's chips per hand. A `stride` above 1 uses only every n-th tree, for a quick estimate."""
        roots = np.ascontiguousarray(self.roots[::stride])
        totals = np.zeros(len(heuristics), np.int64)
        payoffs = _payoffs_struct(self.nodes, roots)
        payoffs.root_count, payoffs.constant_gain = len(roots), self.constant_gain // stride
        out = ffi.from_buffer("int64_t[]", totals)
        if not lib.pd_fft_score(payoffs, self.tree._struct(), terms_of(*heuristics), len(heuristics), out):
            raise MemoryError
        return np.asarray(totals * (stride / self.scale), np.float64)


def sample_payoff_trees(tree: PublicTree, opponents: Sequence[tuple[Policy, int]], deals: int) -> PayoffTrees:
    """The payoff trees of `deals` deals, from both positions, against each (policy, key).

    The key also seeds the deals.
    """
    game, struct, shuffler = tree.game, tree._struct(), ffi.new("pd_shuffler *")
    chip = MAX_GAIN / tree.max_pot
    nodes = np.empty(_NODES_AT_ONCE, NODE)
    roots = np.empty(2 * deals * len(opponents), np.int64)
    payoffs = _payoffs_struct(nodes, roots)
    for policy, key in opponents:
        policy.check_game(game)
        seat = ffi.new("pd_seat *", (policy._struct[0], key))
        lib.pd_seed_shuffler(shuffler, key % 2**32)
        for hand in range(deals):
            if len(nodes) - payoffs.node_count < 2 * len(tree.states):
                if len(nodes) > MAX_NODES:
                    raise InputError(f"{deals:,} deals against each opponent would take more than 3 GB; ask for fewer")
                nodes.resize(len(nodes) + max(_NODES_AT_ONCE, len(nodes) // 8), refcheck=False)
                payoffs.nodes = ffi.from_buffer("pd_fft_node[]", nodes)
            if not lib.pd_fft_add_deal(payoffs, struct, game._struct, shuffler, hand, seat, chip):
                raise callback_error()
    return PayoffTrees(
        tree, nodes[: payoffs.node_count], roots[: payoffs.root_count], payoffs.constant_gain, chip * len(roots)
    )


def _payoffs_struct(nodes: NDArray[Any], roots: NDArray[np.int64]) -> Any:
    return ffi.new(
        "pd_fft_payoff_trees *", (ffi.from_buffer("pd_fft_node[]", nodes), ffi.from_buffer("int64_t[]", roots))
    )
