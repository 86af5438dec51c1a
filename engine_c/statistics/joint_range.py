"""The joint distribution of two players' hole cards. `joint_range.h` defines it, and does the work.

Sets of cards are integers with a bit for each card, as `cardset` makes them.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.cards import to_cards
from pokerdojo.engine_c.cards.validation import cardset, unseen_cards
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.holdings import Numbers, holdings_of

CardSets = NDArray[np.uint64]
MOST_ENUMERATED_DEALS = int(lib.PD_MOST_ENUMERATED_DEALS)
MOST_EQUITY_SAMPLES = int(lib.PD_MOST_EQUITY_SAMPLES)
MOST_HOLE_CARDS = 2
_MOST_WEIGHT = 1e100  # so that sums of products stay finite
NO_DEAL: CardSets = np.zeros(1, np.uint64)
"""A list of one deal that has no cards, which stands for the board as it is."""


@cache
def holding_sets(game: Game) -> CardSets:
    """Each of `holdings_of(game)` as a set of cards."""
    sets = np.array([cardset(holding) for holding in holdings_of(game).tolist()], np.uint64)
    sets.flags.writeable = False
    return sets


class JointRange:
    """Both players' ranges on a board. It is not changed once made.

    Args:
        game: A game with one or two hole cards.
        weights: For each of the two players, a weight for each of `holdings_of(game)`.
        board: The board so far, in the order dealt.
    """

    def __init__(self, game: Game, weights: Sequence[Numbers], board: Sequence[int] = ()) -> None:
        self.game, self.board = game, tuple(board)
        self.weights = [np.ascontiguousarray(row, np.float64) for row in weights]
        self.holdings, self.deck = _cards_of(game)
        self.board_set = self.deck ^ unseen_cards(to_cards(self.board), 0, game.ranks, game.suits)
        if [row.shape for row in self.weights] != [self.holdings.shape] * 2 or len(self.board) > game.board_size:
            raise ValueError(f"a joint range needs two rows of {len(self.holdings)} weights, and a board of its game")
        if not all(row.min() >= 0 and row.max() <= _MOST_WEIGHT for row in self.weights):
            raise ValueError(f"the weights of a joint range must be from 0 to {_MOST_WEIGHT:g}")
        self._buffers = [ffi.from_buffer("double[]", row) for row in self.weights]
        members = len(self.holdings), _sets(self.holdings), self._buffers, self.deck, self.board_set
        self._struct = ffi.new("pd_joint_range *", members)

    def given(self, player: int, likelihoods: Numbers) -> "JointRange":
        """The ranges after `player` does something that has these probabilities, by holding."""
        weights = list(self.weights)
        weights[player] = weights[player] * likelihoods
        return JointRange(self.game, weights, self.board)

    def on(self, board: Sequence[int]) -> "JointRange":
        """The same weights on a longer board."""
        return JointRange(self.game, self.weights, board)

    def holding_probabilities(self, player: int) -> Numbers:
        """The probability that `player` has each holding."""
        found = np.empty(len(self.holdings))
        lib.pd_holding_probabilities(self._struct, bool(player), ffi.from_buffer("double[]", found))
        return found

    def next_deals(self, size: int, samples: int, seed: int) -> tuple[CardSets, Numbers]:
        """The sets of `size` cards that may come next, and their probabilities. Many are sampled, and few listed."""
        self._check_room(size)
        room = max(samples, MOST_ENUMERATED_DEALS)
        deals, found = np.empty(room, np.uint64), np.empty(room)
        count = lib.pd_next_deals(self._struct, size, samples, seed, _sets(deals), ffi.from_buffer("double[]", found))
        return deals[:count], found[:count]

    def showdown_margin(self, samples: int, seed: int) -> float:
        """The probability that player 0 wins a showdown less that it loses: exact, or else an unbiased estimate."""
        to_come = self.game.board_size - len(self.board)
        self._check_room(to_come)
        return float(lib.pd_showdown_margin(self._struct, to_come, max(samples, 1), seed))

    def equities(self, deals: CardSets, samples: int, seed: int) -> Numbers:
        """An estimate of player 0's equity after each of the `deals`, which are all of one size."""
        to_come = self.game.board_size - len(self.board) - self._checked_size(deals)
        found, samples = np.empty(len(deals)), min(max(samples, 1), MOST_EQUITY_SAMPLES)
        into = ffi.from_buffer("double[]", found)
        lib.pd_sample_equities(self._struct, _sets(deals), len(deals), to_come, samples, seed, into)
        return found

    def strengths(self, holding: int, deals: CardSets) -> Numbers:
        """The hand strength of the holding with this index after each of the `deals`, which must not overlap it."""
        found, hole = np.empty(len(deals)), int(self.holdings[holding])
        self._checked_size(deals, dead=hole)
        lib.pd_strengths_after(self._struct, hole, _sets(deals), len(deals), ffi.from_buffer("double[]", found))
        return found

    def _checked_size(self, deals: CardSets, dead: int = 0) -> int:
        """The number of cards in each of `deals`. They must be able to join the board, and avoid the `dead` cards."""
        if deals.dtype != np.uint64 or deals.ndim != 1:
            raise TypeError("the deals must be a flat array of uint64")
        sizes = set(map(int.bit_count, deals.tolist()))
        impossible = ~self.deck | self.board_set | dead
        if len(sizes) != 1 or dead & self.board_set or int(np.bitwise_or.reduce(deals)) & impossible:
            raise ValueError("the deals must be one or more sets of unseen cards, all of one size")
        self._check_room(size := sizes.pop())
        return size

    def _check_room(self, cards: int) -> None:
        if not 0 <= cards <= self.game.board_size - len(self.board):
            raise ValueError(f"{cards} cards cannot follow a board of {len(self.board)} in {self.game.name}")


@cache
def _cards_of(game: Game) -> tuple[CardSets, int]:
    if game.hole_cards > MOST_HOLE_CARDS:
        raise ValueError(f"a joint range has at most {MOST_HOLE_CARDS} hole cards")
    return holding_sets(game), cardset(deck_of(game))


def _sets(sets: CardSets) -> Any:
    return ffi.from_buffer("pd_cardset[]", sets)
