"""The public side of a hand: everything that all the players know."""

from typing import Any

from pokerdojo.engine_c.cards.cards import DECK, Card
from pokerdojo.engine_c.game import notation
from pokerdojo.engine_c.game.actions import KINDS, UNSIZED, Action, Move, action_of
from pokerdojo.engine_c.game.game import Game, game_of
from pokerdojo.engine_c.native import ffi, lib

_NO_CARD = lib.PD_NO_CARD
_ACTIONS_OF_KINDS = [tuple(UNSIZED[kind] for kind in KINDS if kinds >> kind & 1) for kinds in range(1 << len(KINDS))]


class PublicState:
    """What `View` and `Hand` share. Tuples are by position; position 0 is first after the button."""

    __slots__ = ("_betting", "_cards", "_game")
    _betting: Any
    _cards: Any
    _game: Game

    @property
    def game(self) -> Game:
        """The game, with this hand's players, stacks and blinds."""
        return game_of(self._betting.game, self._game)

    @property
    def level(self) -> int:
        """The level of a tournament's blinds, from 1; 0 outside a tournament."""
        return int(self._betting.game.level)

    @property
    def round(self) -> int:
        """The betting round, from 0 for pre-flop."""
        return int(self._betting.round)

    @property
    def finished(self) -> bool:
        """Whether the hand is over."""
        return bool(self._betting.finished)

    @property
    def showdown(self) -> bool:
        """Whether the hand is over with two or more players still in."""
        return bool(lib.pd_is_showdown(self._betting))

    @property
    def actor(self) -> int | None:
        """The position to act, or None when the hand is over."""
        return None if self._betting.finished else int(self._betting.actor)

    @property
    def board(self) -> tuple[Card, ...]:
        """The board cards shown so far, in the order dealt."""
        return _known(self._cards.board, lib.pd_board_size(ffi.addressof(self._betting.game), self._betting.round))

    @property
    def holes(self) -> tuple[tuple[Card, ...], ...]:
        """Each position's hole cards; empty where they are hidden."""
        return tuple(self._hole_of(position) for position in self._positions)

    @property
    def pot(self) -> int:
        """All chips put in so far, this round's included."""
        return int(lib.pd_pot(self._betting))

    @property
    def bet(self) -> int:
        """The total for the whole hand that a call must reach."""
        return int(self._betting.bet)

    @property
    def spent(self) -> tuple[int, ...]:
        """Chips bet in the whole hand, blinds included and antes not."""
        return tuple(self._betting.spent[position] for position in self._positions)

    @property
    def stacks(self) -> tuple[int, ...]:
        """The chips that each position has behind."""
        return tuple(self._betting.ceiling[position] - self._betting.spent[position] for position in self._positions)

    @property
    def folded(self) -> tuple[bool, ...]:
        """Whether each position has folded."""
        return tuple(not self._betting.live >> position & 1 for position in self._positions)

    @property
    def raises(self) -> int:
        """The number of bets and raises in this round. Blinds do not count."""
        return int(self._betting.raises)

    @property
    def betting(self) -> str:
        """The history in ACPC notation, such as `rc/cr`."""
        return notation.write(lib.pd_write_betting, self._betting).decode()

    @property
    def history(self) -> tuple[Move, ...]:
        """Every action so far, in order. Blinds and antes are not actions."""
        sized = self._betting.game.no_limit
        return tuple(
            Move(move.round, move.position, action_of(move.kind, move.spent if sized else 0), move.spent)
            for move in self._betting.moves[0 : self._betting.move_count]
        )

    @property
    def payoffs(self) -> tuple[float, ...] | None:
        """Chips won or lost; None before the hand is over, or if the cards that decide it are unknown."""
        values = ffi.new("double[]", self._betting.game.players)
        known = self.finished and lib.pd_payoffs(self._betting, ffi.addressof(self._cards), values)
        return tuple(values) if known else None

    @property
    def can_fold(self) -> bool:
        """Whether the player to act may fold, which is only when calling costs chips."""
        return bool(lib.pd_can_fold(self._betting))

    @property
    def can_raise(self) -> bool:
        """Whether the player to act may bet or raise."""
        return bool(lib.pd_can_raise(self._betting))

    @property
    def raise_range(self) -> tuple[int, int] | None:
        """The least and most that the player to act may raise to, or None."""
        return (lib.pd_least_raise(self._betting), lib.pd_most_raise(self._betting)) if self.can_raise else None

    @property
    def legal_actions(self) -> tuple[Action, ...]:
        """One action of each legal kind. A no-limit raise is the smallest."""
        actions: tuple[Action, ...] = _ACTIONS_OF_KINDS[lib.pd_legal_kinds(self._betting)]
        if self._game.no_limit and actions and actions[-1] is Action.RAISE:
            return (*actions[:-1], Action.raise_to(lib.pd_least_raise(self._betting)))
        return actions

    def is_legal(self, action: Action) -> bool:
        """Whether the player to act may take `action`, with its size as it stands."""
        return bool(lib.pd_is_legal(self._betting, (action.kind, action.to)))

    def nearest_legal(self, action: Action) -> Action:
        """What a dealer plays for `action`: the nearest legal size for a raise, a call for anything else illegal."""
        legal = lib.pd_nearest_legal(self._betting, (action.kind, action.to))
        return action_of(legal.kind, legal.to)

    @property
    def _positions(self) -> range:
        return range(self._betting.game.players)

    def _hole_of(self, position: int) -> tuple[Card, ...]:
        return _known(self._cards.hole[position], self._betting.game.hole_cards)


def table_line_of(state: PublicState) -> bytes:
    """The `#pokerdojo table` comment that gives the game of this hand of a tournament, without an end of line."""
    return notation.write(lib.pd_write_table_line, ffi.addressof(state._betting.game))


def _known(codes: Any, count: int) -> tuple[Card, ...]:
    return tuple([DECK[code] for code in ffi.unpack(codes, count) if code != _NO_CARD])
