"""The abstract betting of a blueprint. `src/solving/blueprint/betting_graph.h` says which states are merged."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.betting_tree import TreeTooLargeError
from pokerdojo.runtime.errors import InputError

MOST_PLAYERS = 6
_MOST_NODES = 1 << 17
_EDGES_A_NODE = 4
_NODE = np.dtype(
    [("round", "u1"), ("actor", "u1"), ("edge_count", "u1"), ("first_edge", "i4"), ("pot", "f4")], align=True
)


class BettingGraph:
    """The decision nodes of a whole hand.

    Args:
        game: A game for 2 to 6 players. Two players get the smaller stack; more must have equal stacks.
        bets: The bet sizes.
        perfect_recall: Merge no states, so that the graph is the betting tree.

    Attributes:
        rounds: The round of each node.
        actions: The number of actions at each node.

    Raises:
        InputError: If the game does not suit, or the graph would be too large.
    """

    def __init__(self, game: Game, bets: BetAbstraction, *, perfect_recall: bool) -> None:
        self.game, self.bets = game, bets
        room = {"node": _MOST_NODES, "edge": _EDGES_A_NODE * _MOST_NODES, "context": _MOST_NODES}
        self._arrays = {f"{name}s": ffi.new(f"pd_graph_{name}[]", count) for name, count in room.items()}
        counts = {f"{name}_count": count for name, count in room.items()}
        self._struct = ffi.new("pd_betting_graph *", {"perfect_recall": perfect_recall} | counts | self._arrays)
        even = _with_equal_stacks(game)
        if not lib.pd_build_betting_graph(self._struct, even._struct, bets.struct):
            advice = "use fewer --bets or --raises" if game.no_limit else "lower its maxRaises"
            raise TreeTooLargeError(
                f"{game.name} is too large to train: its betting has more than {_MOST_NODES:,} decisions, or one with "
                f"more than {lib.PD_MAX_GRAPH_ACTIONS} actions; {advice}"
            )
        nodes = np.frombuffer(ffi.buffer(self._arrays["nodes"]), _NODE, self._struct.node_count)
        self.rounds: NDArray[np.int64] = nodes["round"].astype(np.int64)
        self.actions: NDArray[np.int64] = nodes["edge_count"].astype(np.int64)
        self._first_edges = nodes["first_edge"]

    @property
    def can_fold(self) -> list[bool]:
        """Whether each node's first action is a fold, which the call then follows."""
        return [self._struct.edges[edge].kind == lib.PD_FOLD for edge in self._first_edges.tolist()]

    def entries(self, infosets: Sequence[int], *, with_calls: bool = True) -> NDArray[np.float64]:
        """Return each node's number of table entries, given the information sets of a node in each round."""
        return (self.actions - (not with_calls)) * np.array(infosets, np.float64)[self.rounds]

    def layout(self, infosets: Sequence[int], *, with_calls: bool = True) -> NDArray[np.uint32]:
        """Return where each node's entries start in a table, followed by the table's size."""
        ends = self.entries(infosets, with_calls=with_calls).cumsum()
        if ends[-1] > np.iinfo(np.uint32).max:
            raise TreeTooLargeError(f"a blueprint of {self.game.name} would have {ends[-1]:,.0f} entries")
        return np.concatenate([[0], ends]).astype(np.uint32)


def _with_equal_stacks(game: Game) -> Game:
    if game.players > MOST_PLAYERS:
        raise InputError(f"cfr trains games of 2 to {MOST_PLAYERS} players, and {game.name} has {game.players}")
    if len(set(game.antes)) > 1 or (game.players > 2 and len(set(game.stacks)) > 1):
        raise InputError(f"Monte Carlo CFR has no side pots, so it needs equal stacks and antes, unlike {game.name}")
    if sum(blind + ante < min(game.stacks) for blind, ante in zip(game.blinds, game.antes, strict=True)) < game.players:
        raise InputError(f"the blinds of {game.name} put a player all-in, so there is nothing to train")
    return replace(game, stacks=(min(game.stacks),) * game.players)
