"""Discounted CFR over a whole small game, limit or no-limit. `src/solving/discounted_cfr.h` has the formulas."""

from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.solving.betting_tree import DECISION, BettingTree
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction, board_sequences, cards_of, deals_in, subsets
from pokerdojo.engine_c.solving.solution import Solution, check_solvable

_BYTES_AN_ENTRY = 16  # a regret and a strategy sum, in double precision
_OVERHEAD_A_HOLDING = 50  # the fixed cost of visiting a node, in multiplications


class DcfrCost(NamedTuple):
    """The memory that the solver needs, and about how many multiplications an iteration takes."""

    bytes: int
    multiplications: int


def showdown_bytes(game: Game) -> int:
    """Return the part of the solver's memory that does not depend on the betting: its tables of pairs of holdings."""
    return _BYTES_AN_ENTRY * (board_sequences(game)[-1] + 1) * comb(game.ranks * game.suits, game.hole_cards) ** 2


def dcfr_cost(tree: BettingTree) -> DcfrCost:
    """Return what solving this tree would cost, without allocating anything for it."""
    game = tree.game
    holdings, boards = comb(game.ranks * game.suits, game.hole_cards), board_sequences(game)
    visits = sum(boards[node.round] for node in tree.nodes)
    memory = _BYTES_AN_ENTRY * holdings * visits + showdown_bytes(game)
    return DcfrCost(memory, visits * holdings * (holdings + _OVERHEAD_A_HOLDING))


class DiscountedCfr:
    """The solver, with no card abstraction.

    Args:
        tree: The betting tree of a whole hand of two players.

    Attributes:
        regrets: The cumulative regrets: for each decision node in turn, a [board, action, holding] block.
        strategy_sum: The unnormalised average strategy, in the same layout.
    """

    def __init__(self, tree: BettingTree) -> None:
        check_solvable(tree)
        game = tree.game
        self.tree, self.abstraction = tree, CardAbstraction(game)
        holdings, boards = self.abstraction.holding_sets, _boards(game)
        self._unblocked = [np.ascontiguousarray(sets[:, None] & holdings == 0, np.uint8) for sets in boards]
        compatible = holdings[:, None] & holdings == 0
        self._deal_probabilities = compatible / compatible.sum()
        values = _evaluate(boards[-1][:, None] | holdings).astype(np.int32)
        self._showdown_matrix = np.sign(values[:, :, None] - values[:, None, :]) * self._deal_probabilities

        infosets = self.abstraction.infosets
        sizes = [node.child_count * infosets[node.round] if node.type == DECISION else 0 for node in tree.nodes]
        self._first_entry = np.cumsum([0, *sizes], dtype=np.int64)
        self.regrets, self.strategy_sum = np.zeros((2, sum(sizes)))

        unseen = game.ranks * game.suits - 2 * game.hole_cards
        ways = [comb(unseen - sum(game.board_cards[:round]), size) for round, size in enumerate(game.board_cards)]
        self._struct = ffi.new(
            "pd_dcfr *",
            {
                "tree": tree.struct,
                "big_blind": game.big_blind,
                "first_entry": ffi.from_buffer("int64_t[]", self._first_entry),
                "holdings": len(holdings),
                "deals": deals_in(game),
                "board_probability": [1 / count for count in ways],
                "unblocked": [ffi.from_buffer("uint8_t[]", table) for table in self._unblocked],
                "deal_probabilities": ffi.from_buffer("double[]", self._deal_probabilities),
                "showdown_matrix": ffi.from_buffer("double[]", self._showdown_matrix),
                "regrets": ffi.from_buffer("double[]", self.regrets),
                "strategy_sum": ffi.from_buffer("double[]", self.strategy_sum),
            },
        )
        self._scratch = ffi.new("double[]", lib.pd_dcfr_scratch_size(self._struct))

    def iterate(self, done: int, count: int) -> None:
        """Run the `count` iterations that follow the first `done`."""
        lib.pd_dcfr_iterate(self._struct, done, count, self._scratch)

    def value(self, position: int, *, best_response: bool = False) -> float:
        """Evaluate the average strategy.

        Args:
            position: The player whose winnings are wanted. The other plays the average strategy.
            best_response: Whether that player plays a best response, and not the average strategy too.

        Returns:
            Big blinds a hand.
        """
        return float(lib.pd_dcfr_value(self._struct, position, best_response, self._scratch))

    def solution(self) -> Solution:
        """Return the average strategy. It is uniform in an information set that was never reached."""
        solution = Solution(self.tree, self.abstraction)
        for node in self.tree.decisions():
            actions, entries = self.tree.nodes[node].child_count, slice(*self._first_entry[node : node + 2])
            by_board = self.strategy_sum[entries].reshape(-1, actions, len(self.abstraction.holdings))
            weights = by_board.swapaxes(0, 1).reshape(actions, -1)
            weights = np.where(weights.any(axis=0), weights, 1)
            solution.write(node, weights / weights.sum(axis=0))
        return solution


def _boards(game: Game) -> list[NDArray[np.uint64]]:
    """Each round's boards as sets, with one for each order in which the rounds can deal it."""
    deck = cards_of(game)
    boards: list[tuple[int, ...]] = [()]
    rounds = []
    for size in game.board_cards:
        boards = [board + deal for board in boards for deal in subsets([c for c in deck if c not in board], size)]
        rounds.append(np.array([cardset(board) for board in boards], np.uint64))
    return rounds


def _evaluate(sets: NDArray[np.uint64]) -> NDArray[np.uint32]:
    values = np.empty(sets.shape, np.uint32)
    lib.pd_evaluate_sets(ffi.from_buffer("pd_cardset[]", sets), sets.size, ffi.from_buffer("uint32_t[]", values))
    return values
