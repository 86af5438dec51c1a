"""All the hole cards that a player might hold, and a strategy's play of them all at once."""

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
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy, callback_error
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


def _on_board(game: Game, betting: Any, board: Sequence[int]) -> Hand:
    state = Hand(game)
    state._betting[0] = betting[0]
    state._deal.board[0 : len(board)] = board
    return state


def view_with(state: Hand, cards: Sequence[int]) -> View:
    """What the player to act sees, given its hole cards and then the board."""
    size, actor = state._game.hole_cards, state._betting.actor
    dealt = _on_board(state._game, state._betting, cards[size:])
    dealt._deal.hole[actor][0:size] = cards[:size]
    return dealt.view(actor)


def ask_range(ask: AskRange, game: Game, betting: Any, board: Sequence[int]) -> tuple[Holdings, Numbers]:
    state = _on_board(game, betting, board)
    hands = range_on(game, state.round, tuple(board))
    return hands, ask(state, hands)


def decide_rows(policy: Policy, state: Hand, cards: Codes) -> Numbers:
    """The policy's probabilities for each row of `cards`, which has the actor's hole cards and then the board."""
    game = state._game
    policy.check_game(game)
    cards = np.ascontiguousarray(cards, np.uint8)
    width = game.hole_cards + sum(game.board_cards[: state.round + 1])
    bits = np.bitwise_or.reduce(np.uint64(1) << cards.astype(np.uint64), axis=1)
    deck = np.uint64(sum(1 << card for card in deck_of(game)))
    distinct = (bits == (np.uint64(1) << cards.astype(np.uint64)).sum(axis=1)).all()
    if state.finished or cards.shape[1] != width or not distinct or (cards >= len(DECK)).any() or (bits & ~deck).any():
        raise InputError(f"each row must be {width} different cards of {game.name}, and a player must be to act")
    found = np.empty((len(cards), lib.PD_KINDS))
    rows, into = ffi.from_buffer("uint8_t[]", cards), ffi.from_buffer("double[]", found)
    if not lib.pd_decide_rows(policy._struct, state._betting, rows, len(cards), into):
        raise callback_error()
    return found
