"""The betting tree from any state of any game, under a bet abstraction. `src/solving/betting_tree.h` has the layout."""

from typing import Any

from pokerdojo.engine_c.game.actions import Action, action_of
from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.runtime.errors import InputError

DECISION: int = lib.PD_TREE_DECISION
CHANCE: int = lib.PD_TREE_CHANCE
FOLDED: int = lib.PD_TREE_FOLD
SHOWDOWN: int = lib.PD_TREE_SHOWDOWN

MOST_NODES = 1 << 20


class TreeTooLargeError(InputError):
    """A tree that is refused before it is allocated."""


class BettingTree:
    """The public betting states that follow a root, numbered depth first from 0.

    Each of `nodes` has a `type`, `round`, `actor`, `parent` and `pot`. In a two-player game, a terminal node also has a
    `base` and a `stake` in chips. `struct` is the `pd_betting_tree *` for the other wrappers of the engine.

    Args:
        root: A game, for the tree of a whole hand, or the state of a hand.
        abstraction: The bet sizes. The default is every legal size.
        most_nodes: The largest tree to build.

    Raises:
        TreeTooLargeError: If the tree has more nodes than that.
    """

    def __init__(
        self, root: Game | PublicState, abstraction: BetAbstraction | None = None, most_nodes: int = MOST_NODES
    ) -> None:
        self.abstraction = abstraction or BetAbstraction()
        self._root = ffi.new("pd_betting *")
        if isinstance(root, Game):
            self.game = root
            lib.pd_start_betting(self._root, root._struct)
        else:
            self.game = root.game
            self._root[0] = root._betting[0]
        count = lib.pd_count_tree_nodes(self._root, self.abstraction.struct, max(most_nodes, 0))
        if not count:
            no_limit_advice = "use fewer bet sizes, fewer or larger raises, or smaller stacks"
            advice = no_limit_advice if self.game.no_limit else "lower its maxRaises"
            raise TreeTooLargeError(
                f"{self.game.name} is too large to solve: its betting has more than {most_nodes:,} states; {advice}"
            )
        self.nodes: Any = ffi.new("pd_tree_node[]", count)
        self._children = ffi.new("int32_t[]", count)
        self.struct: Any = ffi.new("pd_betting_tree *", {"nodes": self.nodes, "children": self._children})
        lib.pd_build_betting_tree(self._root, self.abstraction.struct, self.struct)

    def __len__(self) -> int:
        return len(self.nodes)

    def children(self, node: int) -> list[int]:
        """Return the numbers of a node's children, in the order of `actions`. A chance node has one child."""
        at = self.nodes[node]
        return list(self._children[at.first_child : at.first_child + at.child_count])

    def actions(self, node: int) -> list[Action]:
        """Return a decision's actions: the fold if legal, the call, then the raises. Other nodes have none."""
        return [self._action_to(child) for child in self.children(node)] if self.nodes[node].type == DECISION else []

    def decisions(self) -> list[int]:
        """Return the numbers of all decision nodes."""
        return [number for number, node in enumerate(self.nodes) if node.type == DECISION]

    def within_round(self, node: int) -> list[int]:
        """Return the nodes from this one to the end of its round, each before its children."""
        children = self.children(node) if self.nodes[node].type == DECISION else []
        return [node, *(later for child in children for later in self.within_round(child))]

    def line(self, node: int) -> str:
        """Return the betting from the root to a node in ACPC notation, such as `cr500c/c`."""
        parent = self.nodes[node].parent
        if parent < 0:
            return ""
        return self.line(parent) + ("/" if self.nodes[parent].type == CHANCE else str(self._action_to(node)))

    def spent(self, node: int) -> tuple[int, ...]:
        """Return the chips that each position has bet in the whole hand at a node, without antes."""
        if not 0 <= node < len(self):
            raise IndexError(f"the tree has no node {node}")
        betting = ffi.new("pd_betting *")
        lib.pd_tree_state(self.struct, self._root, node, betting)
        return tuple(betting.spent[0 : self.game.players])

    def _action_to(self, node: int) -> Action:
        action = self.nodes[node].action
        return action_of(action.kind, action.to)
