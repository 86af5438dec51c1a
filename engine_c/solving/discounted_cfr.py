"""Solves a small game with every card told apart."""

from math import comb, prod

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.solving.card_abstraction import Abstraction, cards_of, deals_in, subsets
from pokerdojo.engine_c.solving.limit_tree import LimitTree
from pokerdojo.engine_c.solving.solution import Solution


def whole_cost(tree: LimitTree) -> tuple[int, int]:
    """The bytes that solving needs, and about how many multiplications an iteration takes."""
    game = tree.game
    hands = comb(game.ranks * game.suits, game.hole_cards)
    boards = [prod(deals_in(game)[: round + 1]) for round in range(game.rounds)]
    visits = sum(boards[node.round] for node in tree.nodes)
    return 16 * hands * (visits + (boards[-1] + 1) * hands), visits * hands * (hands + 50)


class DiscountedCfr:
    def __init__(self, tree: LimitTree) -> None:
        game = tree.game
        self.tree, self.abstraction = tree, Abstraction(game)
        holdings = self.abstraction._sets
        boards = _boards(tree)
        self._open = [np.ascontiguousarray(sets[:, None] & holdings == 0, np.uint8) for sets in boards]
        apart = holdings[:, None] & holdings == 0
        self._meetings = apart / apart.sum()
        values = _evaluate(boards[-1][:, None] | holdings).astype(np.int32)
        self._leads = np.sign(values[:, :, None] - values[:, None, :]) * self._meetings

        sizes = [len(tree.actions(node)) * self.abstraction.cells[at.round] for node, at in enumerate(tree.nodes)]
        self._first_entry = np.cumsum([0, *sizes], dtype=np.int64)
        self.regrets, self.sums = np.zeros((2, sum(sizes)))
        levels = min(len(tree.nodes), lib.PD_MAX_MOVES + lib.PD_MAX_ROUNDS) + 2
        self._scratch = ffi.new("double[]", lib.PD_WHOLE_SCRATCH * len(holdings) * levels)

        unseen = game.ranks * game.suits - 2 * game.hole_cards
        chance = [1 / comb(unseen - sum(game.board_cards[:round]), size) for round, size in enumerate(game.board_cards)]
        self._struct = ffi.new(
            "pd_whole_game *",
            (
                tree.nodes,
                ffi.from_buffer("int64_t[]", self._first_entry),
                len(holdings),
                deals_in(game),
                chance,
                [ffi.from_buffer("uint8_t[]", table) for table in self._open],
                *(ffi.from_buffer("double[]", part) for part in (self._meetings, self._leads, self.regrets, self.sums)),
            ),
        )

    def tables(self) -> list[NDArray[np.float64]]:
        """All that training changes."""
        return [self.regrets, self.sums]

    def iterate(self, done: int, count: int) -> None:
        lib.pd_solve_whole(self._struct, done, count, self._scratch)

    def value(self, position: int, *, best_response: bool = False) -> float:
        """What a position wins against the average strategy, in big blinds."""
        return float(lib.pd_whole_value(self._struct, position, best_response, self._scratch))

    def solution(self) -> Solution:
        solution = Solution(self.tree, self.abstraction)
        for node in self.tree.decisions():
            kinds = self.tree.actions(node)
            entries = slice(*self._first_entry[node : node + 2])
            shape = -1, len(kinds), len(self.abstraction.holdings)
            sums = self.sums[entries].reshape(shape).swapaxes(0, 1).reshape(len(kinds), -1)
            sums = np.where(sums.any(axis=0), sums, 1)[[sorted(kinds).index(kind) for kind in kinds]]
            solution.write(node, sums / sums.sum(axis=0))
        return solution


def _boards(tree: LimitTree) -> list[NDArray[np.uint64]]:
    """Each round's boards as sets, with one for each order in which the rounds can deal it."""
    deck = cards_of(tree.game)
    boards: list[tuple[int, ...]] = [()]
    rounds = []
    for size in tree.game.board_cards:
        boards = [board + deal for board in boards for deal in subsets([c for c in deck if c not in board], size)]
        rounds.append(np.array([cardset(board) for board in boards], np.uint64))
    return rounds


def _evaluate(sets: NDArray[np.uint64]) -> NDArray[np.uint32]:
    values = np.empty(sets.shape, np.uint32)
    lib.pd_evaluate_sets(ffi.from_buffer("pd_cardset[]", sets), sets.size, ffi.from_buffer("uint32_t[]", values))
    return values
