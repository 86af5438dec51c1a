"""A solved strategy: the action probabilities of every information set. `src/solving/solution.h` has the layout."""

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.solving.betting_tree import BettingTree
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction
from pokerdojo.runtime.errors import InputError

MOST_ACTIONS: int = lib.PD_MAX_SOLVED_ACTIONS
_MOST_INFOSETS_A_NODE = 1 << 31


class UnsolvableError(InputError):
    """A game that does not have two players, or is too large."""


def check_two_players(game: Game) -> None:
    """Raise `UnsolvableError` unless the game has two players."""
    if game.players != 2:
        raise UnsolvableError(f"cfr solves games of two players, and {game.name} has {game.players}")


def check_solvable(tree: BettingTree) -> None:
    """Raise `UnsolvableError` unless a `Solution` can hold a strategy for this tree."""
    check_two_players(tree.game)
    if tree.game.no_limit and (most := max(node.child_count for node in tree.nodes)) > MOST_ACTIONS:
        raise UnsolvableError(
            f"a decision of {tree.game.name} has {most:,} actions, and a solved strategy may have {MOST_ACTIONS}; "
            "use fewer bet sizes or smaller stacks"
        )


class Solution:
    """A strategy for both seats of a two-player game.

    Args:
        tree: The betting tree of a whole hand.
        abstraction: The card abstraction.
        quantised: The stored probabilities. Without them, it always calls until `write` says otherwise. They take two
            bytes each if the card abstraction is exact, and one if it is clustered.

    Raises:
        InputError: If the game is too large, or `quantised` has the wrong size.
    """

    def __init__(
        self, tree: BettingTree, abstraction: CardAbstraction, quantised: NDArray[np.uint8] | None = None
    ) -> None:
        check_solvable(tree)
        if max(abstraction.infosets) > _MOST_INFOSETS_A_NODE:
            raise InputError(f"{tree.game.name} has too many deals for a strategy that tells them all apart")
        self.tree, self.abstraction = tree, abstraction
        self._width = 1 if abstraction.clusters else 2
        self._first_entry = ffi.new("int64_t[]", len(tree))
        size = self._width * lib.pd_lay_out_solution(tree.struct, abstraction.infosets, self._first_entry)
        self.quantised = np.zeros(size, np.uint8) if quantised is None else np.ascontiguousarray(quantised, np.uint8)
        if self.quantised.shape != (size,):
            raise InputError(
                f"its strategy has {self.quantised.size:,} bytes, and its game and abstraction need {size:,}"
            )
        self._struct = ffi.new(
            "pd_solution *",
            {
                "cards": abstraction._struct,
                "bets": tree.abstraction.struct,
                "tree": tree.struct,
                "first_entry": self._first_entry,
                "infosets": abstraction.infosets,
                "quantised": ffi.from_buffer("uint8_t[]", self.quantised),
                "wide": self._width == 2,
            },
        )

    def policy(self) -> Policy:
        """Return the C policy that plays this strategy."""
        return Policy(self.tree.game, lib.pd_solution_policy(self._struct), self)

    def node_at(self, view: View) -> int | None:
        """Return the decision node that a view's betting has reached, or None if that betting is not in the tree."""
        node: int = lib.pd_find_decision(self._struct, view._view.betting)
        return None if node < 0 else node

    def write(self, node: int, strategy: NDArray[np.floating], levels: NDArray[np.floating] | None = None) -> None:
        """Store the strategy of one decision node.

        Args:
            node: The node's number.
            strategy: Probabilities as [action, information set], with the actions of `tree.actions(node)`.
            levels: For each information set, the denominator to which its probabilities are rounded. Coarse rounding
                makes the file compress better. The default is the finest that the stored numbers allow.
        """
        entries = self.quantised.view(f"<u{self._width}")[self._first_entry[node] :]
        whole = np.iinfo(entries.dtype).max
        stored = strategy[[action != Action.CALL for action in self.tree.actions(node)]]
        denominator = whole if levels is None else levels
        # Rounding the running total, and not each probability, keeps their sum within the whole.
        totals = np.rint(np.rint(stored.cumsum(axis=0).clip(0, 1) * denominator) * (whole / denominator))
        entries[: stored.size] = np.diff(totals, axis=0, prepend=0).ravel()
