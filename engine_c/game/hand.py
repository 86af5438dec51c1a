"""A whole hand, as the dealer knows it, and the deals that a seed gives."""

from collections.abc import Iterator
from itertools import count
from typing import Any

from pokerdojo.engine_c.game import notation
from pokerdojo.engine_c.game.actions import Action, IllegalActionError, Kind
from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View, copy_view
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError

MAX_HANDS = 2**32 - 1


class Hand(PublicState):
    """A whole hand as the dealer knows it, to step through with `apply` or `after`.

    A hand is a value. `copy`, `deepcopy` and `pickle` give an independent one, and two hands are equal if their games,
    numbers, betting and cards are. Its hash leaves out the betting, which `apply` changes, so a table of many states of
    one deal is faster with `hand.betting` as its key.

    Args:
        game: The rules.
        betting: The actions so far in ACPC notation, such as `"rc/c"`.
        cards: Each position's hole cards and then the board, such as `"AsKs|QdQc/2c7d9h"`. They may be left out, in
            whole or by player. The board may be given further than the betting has come.
        number: The hand's number in its match, from 0.

    Raises:
        NotationError: The betting or the cards cannot be read.
        IllegalActionError: The rules forbid an action in the betting.
    """

    __slots__ = ("_deal", "number")

    def __init__(self, game: Game, betting: str = "", cards: str = "", number: int = 0) -> None:
        if not 0 <= number <= MAX_HANDS:
            raise InputError(f"a hand's number must be 0 to {MAX_HANDS}, not {number}")
        self.number = number
        self._game = game
        self._betting = ffi.new("pd_betting *")
        self._deal: Any = ffi.new("pd_deal *")
        self._cards = self._deal[0]
        lib.pd_start_betting(self._betting, game._struct)
        lib.pd_clear_deal(self._deal)
        if betting:
            notation.read(lib.pd_read_betting, betting, self._betting)
        if cards:
            notation.read(lib.pd_read_cards, cards, game._struct, self.round, self._deal)

    @property
    def cards(self) -> str:
        """The known hole cards and the board so far, in ACPC notation."""
        return notation.write(lib.pd_write_cards, self._betting, self._deal).decode()

    def apply(self, action: Action) -> None:
        """Take `action` for the player to act. This changes the hand.

        Raises:
            IllegalActionError: The rules forbid the action. The hand is then unchanged.
        """
        if not self.is_legal(action):
            raise IllegalActionError(f"{action} is illegal after {self.betting!r}: {self._why_illegal(action)}")
        lib.pd_apply(self._betting, (action.kind, action.to))

    def _why_illegal(self, action: Action) -> str:
        if self.finished:
            return "the hand is over"
        if action.kind is Kind.FOLD:
            return "checking is free"
        sizes = self.raise_range
        return f"a raise must be to {sizes[0]}..{sizes[1]}" if sizes else "no raise is allowed"

    def after(self, action: Action) -> "Hand":
        """A new hand in which the player to act has taken `action`. It raises what `apply` does."""
        copy = self._restarted()
        copy._betting[0] = self._betting[0]
        copy.apply(action)
        return copy

    def view(self, position: int) -> View:
        """What `position` may see of the hand now.

        Raises:
            InputError: There is no such position, or its hole cards or the board so far are unknown.
        """
        if position not in self._positions:
            raise InputError(f"the position must be 0 to {self._game.players - 1}, not {position}")
        if not self._hole_of(position) or len(self.board) < sum(self._game.board_cards[: self.round + 1]):
            raise InputError(f"position {position} has no view, since its cards or the board are unknown")
        view = ffi.new("pd_view *")
        lib.pd_look(view, self._betting, self._deal, self.number, position)
        return copy_view(self._game, view)

    def views(self, position: int) -> Iterator[View]:
        """Each view that a dealer would have sent to `position`: one for the deal, and one after every action."""
        replay = self._restarted()
        yield replay.view(position)
        for move in self.history:
            replay.apply(move.action)
            yield replay.view(position)

    def _restarted(self) -> "Hand":
        hand = Hand(self._game, number=self.number)
        hand._deal[0] = self._cards
        return hand

    def _card_codes(self) -> tuple[bytes, ...]:
        """The whole board, even where it is not yet shown, and then each position's hole cards."""
        game, deal = self._game, self._deal
        holes = (bytes(deal.hole[position][0 : game.hole_cards]) for position in self._positions)
        return bytes(deal.board[0 : game.board_size]), *holes

    def _value(self) -> tuple[Game, str, int, tuple[bytes, ...]]:
        return self.game, self.betting, self.number, self._card_codes()

    def __eq__(self, other: object) -> bool:
        return self._value() == other._value() if isinstance(other, Hand) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._card_codes())

    def __getstate__(self) -> tuple[Any, ...]:
        return *self._value(), getattr(self, "__dict__", {})  # a subclass may have attributes of its own

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        game, betting, number, (board, *holes), attributes = state
        Hand.__init__(self, game, betting, number=number)
        self._deal.board[0 : len(board)] = board
        for position, hole in enumerate(holes):
            self._deal.hole[position][0 : len(hole)] = hole
        if attributes:
            vars(self).update(attributes)

    def __repr__(self) -> str:
        return f"<Hand {self.number}:{self.betting}:{self.cards}>"


def deals(game: Game, seed: int) -> Iterator[Hand]:
    """The hands that the ACPC's reference dealer deals.

    Args:
        game: The rules and the deck.
        seed: The dealer's seed, of which the low 32 bits count.

    Yields:
        Hands numbered from 0, without end. Each has all its cards, and no action yet.
    """
    shuffler = ffi.new("pd_shuffler *")
    lib.pd_seed_shuffler(shuffler, seed % 2**32)
    for number in count():
        hand = Hand(game, number=number)
        lib.pd_deal_hand(shuffler, game._struct, hand._deal)
        yield hand
