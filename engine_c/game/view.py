"""One seat's view of a hand."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, cast

from pokerdojo.engine_c.cards.cards import Card
from pokerdojo.engine_c.cards.equity import equity, quick_equity
from pokerdojo.engine_c.cards.strength import hand_strength, quick_strength
from pokerdojo.engine_c.cards.validation import whole_number
from pokerdojo.engine_c.game import notation
from pokerdojo.engine_c.game.actions import Action, Kind
from pokerdojo.engine_c.game.betting import PublicState
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError

if TYPE_CHECKING:
    from pokerdojo.engine_c.cards.ranges import RangeLike

_SNAPSHOT, _VIEW = ffi.typeof("pd_snapshot *"), ffi.typeof("pd_view *")
_NO_CARD = lib.PD_NO_CARD
# Looked up once, since a bot that keeps its views needs a new one for every decision.
_new, _take_snapshot, _blank, _to_call = ffi.new, lib.pd_take_snapshot, object.__new__, lib.pd_to_call


@lru_cache(maxsize=8192)  # enough for every holding in each round of one board
def _remembered_equity(
    hole: frozenset[int], board: bytes, opponents: int, board_size: int, ranks: int, suits: int
) -> float:
    """A bot asks for its equity at each decision of a round, and local best response asks it on many betting lines."""
    return quick_equity(tuple(hole), tuple(board), opponents, board_size=board_size, ranks=ranks, suits=suits)


class View(PublicState):
    """What one player knows at one moment of a hand.

    A view never changes, so a bot may keep it, use it as a key, or pickle it. Two views are equal if their games and
    their lines are, and a line includes the hand's number.

    Args:
        game: The rules.
        line: The state as a dealer sends it: `MATCHSTATE:position:hand:betting:cards`.

    Raises:
        NotationError: The line cannot be read, or its cards do not fit the game.
        IllegalActionError: The rules forbid an action in its betting.
    """

    __slots__ = ("_snapshot", "_view")
    _snapshot: Any
    _view: Any

    def __init__(self, game: Game, line: str | bytes) -> None:
        snapshot = ffi.new(_SNAPSHOT)
        notation.read(lib.pd_read_match_state, line, game._struct, snapshot)
        self._game, self._snapshot = game, snapshot
        self._view = view = ffi.cast("pd_view *", snapshot)  # its first member
        self._betting, self._cards = view.betting, view.cards

    @property
    def position(self) -> int:
        """This player's position. Position 0 is first after the button."""
        return int(self._view.position)

    @property
    def hand_number(self) -> int:
        """The hand's number in its match, from 0."""
        number: int = self._view.hand
        return number

    @property
    def my_turn(self) -> bool:
        """Whether this player is to act."""
        return bool(self._betting.actor == self._view.position and not self._betting.finished)

    @property
    def hole(self) -> tuple[Card, ...]:
        """This player's hole cards."""
        return self._hole_of(self._view.position)

    @property
    def stack(self) -> int:
        """This player's chips behind."""
        return self.stacks[self.position]

    @property
    def to_call(self) -> int:
        """The chips that a call would cost this player. It is 0 when checking is free."""
        chips: int = _to_call(self._betting, self._view.position)
        return chips

    @property
    def pot_odds(self) -> float:
        """The share of the pot that a call must win to break even."""
        price = self.to_call
        return price / (self.pot + price) if price else 0.0

    @property
    def opponents(self) -> int:
        """The number of other players who have not folded."""
        return int(self._betting.live & ~(1 << self.position)).bit_count()

    def strength(self, opponents: int = 1, *, samples: int | None = None) -> float:
        """The probability of being ahead of random hands on the cards visible now, with ties shared.

        Args:
            opponents: The number of random hands to beat.
            samples: Estimate from this many random deals. By default the answer is exact against one opponent, and
                against more it is sampled where an exact one would be slow.
        """
        if samples is None:
            if type(opponents) is int and opponents == 1 and self._sees_its_cards():  # the usual call needs no checks
                return float(lib.pd_view_strength(self._view))
            return quick_strength(self.hole, self.board, opponents, **self._sampling)
        return hand_strength(self.hole, self.board, opponents, samples=samples, **self._sampling)

    def equity(
        self,
        opponents: int | None = None,
        *,
        samples: int | None = None,
        against: "RangeLike | Sequence[RangeLike] | None" = None,
    ) -> float:
        """The share of the pot that this hand wins at a showdown. One view always gives one answer.

        Args:
            opponents: The number of opposing hands. By default, as many as are still in.
            samples: Estimate from this many random deals. By default the answer is exact against one range, or against
                random hands where that takes about a millisecond, and otherwise comes from 2,000 deals.
            against: The range of every opponent, as a `Range` or its notation, or a list with one for each opponent.
                By default, opponents hold random hands.
        """
        count = max(self.opponents, 1) if opponents is None else opponents
        size = self._game.board_size
        if against is not None:
            from pokerdojo.engine_c.cards.range_equity import equity_against

            if not isinstance(against, list | tuple):
                against = [cast("RangeLike", against)] * whole_number("opponents", count, 1, lib.PD_MAX_OPPONENTS)
            elif opponents not in (None, len(against)):
                raise InputError(f"`against` has {len(against)} ranges, but `opponents` is {opponents}")
            return equity_against(self.hole, self.board, against, samples=samples, board_size=size, **self._sampling)
        if samples is None:
            if opponents is not None:  # before it becomes part of a key
                count = whole_number("opponents", count, 1, lib.PD_MAX_OPPONENTS)
            game, view, cards = self._game, self._view, self._cards
            hole = frozenset(ffi.buffer(cards.hole[view.position], game.hole_cards)[:])
            board = ffi.buffer(cards.board, view.board_size)[:]
            return _remembered_equity(hole, board, count, size, game.ranks, game.suits)
        return equity(self.hole, self.board, count, samples=samples, board_size=size, **self._sampling)

    def _sees_its_cards(self) -> bool:
        """Whether it holds two known cards of a full deck, and knows every card of the board so far."""
        game, view, cards = self._game, self._view, self._cards
        seen = ffi.unpack(cards.hole[view.position], 2) + ffi.unpack(cards.board, view.board_size)
        return (game.hole_cards, game.ranks, game.suits) == (2, 13, 4) and _NO_CARD not in seen

    @property
    def _sampling(self) -> dict[str, int]:
        return {"seed": 0, "ranks": self._game.ranks, "suits": self._game.suits}

    def check_or_fold(self) -> Action:
        """A check if that is free, and otherwise a fold."""
        return Action.FOLD if lib.pd_can_fold(self._betting) else Action.CALL

    def check_or_call(self) -> Action:
        """A check or a call, which is always legal."""
        return Action.CALL

    def bet_or_call(self, pot_fraction: float = 1.0) -> Action:
        """A bet or raise if that is legal, and otherwise a call.

        Args:
            pot_fraction: In no-limit, the amount to raise by, as a fraction of the pot after calling. The nearest legal
                size is used. Limit ignores it.
        """
        if not lib.pd_can_raise(self._betting):
            return Action.CALL
        if not self._game.no_limit:
            return Action.RAISE
        return Action(Kind.RAISE, lib.pd_pot_raise(self._betting, pot_fraction))

    def all_in(self) -> Action:
        """The largest legal raise, else a call."""
        return self.bet_or_call(float("inf"))

    def __bytes__(self) -> bytes:
        return notation.write(lib.pd_write_match_state, self._view)

    def __str__(self) -> str:
        """The line that a dealer sends for this view."""
        return bytes(self).decode()

    def __repr__(self) -> str:
        return f"<View {self}>"

    def __eq__(self, other: object) -> bool:
        return bytes(self) == bytes(other) and self.game == other.game if isinstance(other, View) else NotImplemented

    def __hash__(self) -> int:
        return hash(bytes(self))

    def __reduce__(self) -> tuple[type["View"], tuple[Game, bytes]]:
        return View, (self.game, bytes(self))


def blank_view(game: Game) -> View:
    """A `View` whose snapshot C is about to fill."""
    view = _blank(View)
    view._game = game
    view._snapshot = snapshot = _new(_SNAPSHOT)
    view._view = inner = ffi.cast(_VIEW, snapshot)  # its first member
    view._betting, view._cards = ffi.addressof(snapshot, "betting"), inner.cards
    return view


def copy_view(game: Game, pointer: Any) -> View:
    """A `View` that holds its own copy of the C view at `pointer`."""
    view = blank_view(game)
    _take_snapshot(view._snapshot, pointer)
    return view
