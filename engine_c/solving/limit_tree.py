"""The betting tree of a two-player limit game."""

from typing import Any

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError

DECISION: int = lib.PD_NODE_DECISION
DEAL: int = lib.PD_NODE_DEAL
FOLD, CALL, RAISE = range(3)

_MOST_NODES = 1 << 20


class UnsolvableError(InputError):
    """A game that is not for two players with fixed bets, or is too large."""


class LimitTree:
    """Each of `nodes` has a `type`, `round`, `actor`, a `child` for each kind of action, a `base` and a `stake`."""

    def __init__(self, game: Game) -> None:
        if game.players != 2:
            raise UnsolvableError(f"cfr solves games of two players, and {game.name} has {game.players}")
        if game.no_limit:
            raise UnsolvableError(f"cfr solves limit games, and {game.name} is no-limit")
        self.game = game
        for room in (_MOST_NODES >> 6, _MOST_NODES):
            self._room = ffi.new("pd_node[]", room)
            if count := lib.pd_build_tree(game._struct, self._room, room):
                self.nodes: Any = self._room[0:count]
                return
        raise UnsolvableError(
            f"{game.name} is too large to solve: its betting has more than {_MOST_NODES:,} states; lower its maxRaises"
        )

    def actions(self, node: int) -> list[int]:
        """The legal kinds of action, with the call first."""
        at = self.nodes[node]
        return [kind for kind in (CALL, FOLD, RAISE) if at.child[kind]] if at.type == DECISION else []

    def decisions(self) -> list[int]:
        return [number for number, node in enumerate(self.nodes) if node.type == DECISION]

    def within_round(self, node: int) -> list[int]:
        """The nodes from this one to the end of its round, each before its children."""
        children = (self.nodes[node].child[kind] for kind in self.actions(node))
        return [node, *(later for child in children for later in self.within_round(child))]
