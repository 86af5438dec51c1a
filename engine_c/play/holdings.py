"""All the hole cards that a player might hold on a board."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property, lru_cache
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.cards.cards import DECK
from pokerdojo.engine_c.cards.validation import cardset, unseen_cards
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.game.view import View, copy_view
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError

Codes = NDArray[np.uint8]
Numbers = NDArray[np.float64]


@cache
def holdings_of(game: Game) -> Codes:
    """A row for each set of hole cards, highest card first. In hold'em they go as in `HOLDINGS`."""
    holdings = np.array(sorted(combinations(deck_of(game)[::-1], game.hole_cards)), np.uint8)
    holdings.flags.writeable = False
    return holdings


class Holdings:
    """Every holding that the board leaves. `cards` has a row of card codes for each, highest card first."""

    def __init__(self, game: Game, round: int, board: Sequence[int]) -> None:
        if not 0 <= round < game.rounds or len(board) != sum(game.board_cards[: round + 1]):
            raise InputError(f"round {round} of {game.name} has no board of {len(board)} cards")
        unseen_cards([DECK[card] for card in board], game.hole_cards, game.ranks, game.suits)
        self.round, self.board = round, tuple(DECK[card] for card in board)
        self._game = game
        shown = np.zeros(len(DECK), bool)
        shown[list(board)] = True
        self._open = ~shown[holdings_of(game)].any(axis=1)
        self.cards: Codes = holdings_of(game)[self._open]
        self.cards.flags.writeable = False

    def __len__(self) -> int:
        return len(self.cards)

    def rows_of(self, holes: Codes) -> NDArray[np.intp]:
        """Where in `cards` these holdings are. Each has its highest card first."""
        digits = len(DECK) ** np.arange(self.cards.shape[1])[::-1]
        return np.searchsorted(self.cards @ digits, holes @ digits)

    @property
    def with_board(self) -> Codes:
        """A row for each holding, with its cards and then the board."""
        return np.hstack([self.cards, np.tile(np.array(self.board, np.uint8), (len(self), 1))])

    @property
    def ranks(self) -> NDArray[np.int64]:
        """Those of `cards`: 2 to 14, with the ace high."""
        return self.cards.astype(np.int64) // 4 + 2

    @cached_property
    def strength(self) -> Numbers:
        """For each holding, what `View.strength()` gives."""
        game, strength = self._game, np.zeros(self._open.shape)
        if game.hole_cards == 2:
            ranking = ffi.new("pd_ranking *")
            lib.pd_rank_range(ranking, game._struct, self.round, [*self.board, 0])
            numbers = np.frombuffer(ffi.buffer(ranking.number), np.uint16, len(self))
            strength[numbers] = np.frombuffer(ffi.buffer(ranking.strength), np.float64, len(self))
        else:
            board, deck = cardset(self.board), lib.pd_deck(game.ranks, game.suits)
            strength[self._open] = [lib.pd_hand_strength(cardset(hole), board, deck) for hole in self.cards.tolist()]
        strength = strength[self._open]
        strength.flags.writeable = False
        return strength


AskRange = Callable[[Hand, Holdings], Numbers]
"""Gives a row of fold, call and raise for each holding of the player to act."""

range_on = lru_cache(maxsize=128)(Holdings)  # each of a turn's rivers is asked about after hundreds of bettings


def state_of(game: Game, betting: Any, board: Sequence[int] = ()) -> Hand:
    """A hand with a copy of this `pd_betting`, this board, and no hole cards."""
    state = Hand(game)
    state._betting[0] = betting[0]
    state._deal.board[0 : len(board)] = board
    return state


def on_board(state: Hand, board: Sequence[int]) -> tuple[Hand, Holdings]:
    """The state's betting with this board and no hole cards, and every holding that the board leaves."""
    hands = range_on(state._game, state.round, tuple(board))
    return state_of(state._game, state._betting, board), hands


def view_with(state: Hand, cards: Sequence[int], hand_number: int = 0) -> View:
    """What the player to act sees, given its hole cards and then the board."""
    betting, size = state._betting, state._game.hole_cards
    deal, view = ffi.new("pd_deal *"), ffi.new("pd_view *")
    lib.pd_clear_deal(deal)
    deal.hole[betting.actor][0:size] = cards[:size]
    deal.board[0 : len(cards) - size] = cards[size:]
    lib.pd_look(view, betting, deal, hand_number, betting.actor)
    return copy_view(state._game, view)


def among_all_holdings(view: View) -> tuple[Hand, Holdings, int]:
    """The view's public state, every holding that its board leaves, and the row of the viewer's own among them."""
    hands = range_on(view._game, view.round, view.board)
    row = hands.rows_of(np.array([sorted(view.hole, reverse=True)]))[0]
    return state_of(view._game, view._betting, view.board), hands, int(row)


def ask_range(ask: AskRange, game: Game, betting: Any, board: Sequence[int]) -> tuple[Holdings, Numbers]:
    """Every holding that the board leaves, and what `ask` gives for them after this `pd_betting`."""
    hands = range_on(game, betting.round, tuple(board))
    return hands, ask(state_of(game, betting, board), hands)
