"""The C policy interface from Python: C strategies to call, and Python strategies for C to call."""

import threading
from collections.abc import Callable
from types import TracebackType
from typing import Any

from pokerdojo.engine_c.game.actions import UNSIZED, Action, IllegalActionError, action_of
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View, blank_view
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.probabilities import ActionProbabilities, Probabilities, RaiseSpan
from pokerdojo.runtime.errors import InputError


class Policy:
    """A strategy that the C table loop can play, for one game."""

    is_python = False
    """Whether all its work is done in Python, so that nothing is gained by releasing the interpreter's lock."""

    def __init__(self, game: Game, struct: Any, *borrowed: object) -> None:
        """`borrowed` is whatever the struct points into, which must live as long as it does."""
        self.game = game
        self._struct = ffi.new("pd_policy *", struct)
        self._borrowed = borrowed

    @property
    def observes(self) -> bool:
        """Whether it must be shown the states of each hand, and so may adapt."""
        return bool(self._struct.observe != ffi.NULL)

    @property
    def has_classes(self) -> bool:
        """Whether it can give its play of all hole cards at once."""
        return bool(self._struct.classes != ffi.NULL)

    def forget(self) -> bool:
        """Go back to having seen no hand, and say whether that was done. If not, only a new policy will do."""
        return False

    def check_game(self, game: Game) -> None:
        """Refuse a game whose cards or rounds would take the C code outside its tables."""
        if game is not self.game and _shape(game) != _shape(self.game):
            raise InputError(f"this bot was set up for {self.game.name}, and cannot play {game.name}")

    def observe(self, view: View) -> None:
        self.check_game(view._game)
        if self.observes and not self._struct.observe(self._struct.self, view._view):
            raise callback_error()

    def act(self, view: View, key: int) -> Action:
        """The action that the table loop draws for a seat with this 64-bit key."""
        self._check_turn(view)
        action = ffi.new("pd_action *")
        if not lib.pd_act(self._struct, view._view, key, action):
            raise callback_error()
        return action_of(action.kind, action.to)

    def probabilities(self, view: View) -> Probabilities:
        """The probabilities of a legal fold, call and raise."""
        return self.action_probabilities(view).kinds

    def action_probabilities(self, view: View) -> ActionProbabilities:
        """The probability of each legal action, sizes included."""
        self._check_turn(view)
        decision = ffi.new("pd_decision *")
        if not lib.pd_decide(self._struct, view._view, decision):
            raise callback_error()
        fold, call, raise_ = decision.weight
        if not decision.span_count:
            return ActionProbabilities((fold, call, raise_), (RaiseSpan(0, 0, raise_),) if raise_ else ())
        spans = [RaiseSpan(span.least, span.most, span.weight) for span in decision.spans[0 : decision.span_count]]
        return ActionProbabilities.of_spans((fold, call, raise_), spans)

    def _check_turn(self, view: View) -> None:
        self.check_game(view._game)
        if not view.my_turn:
            raise IllegalActionError(f"it is not this player's turn in {view}")


def _shape(game: Game) -> tuple[object, ...]:
    return game.no_limit, game.suits, game.ranks, game.hole_cards, game.board_cards


class PythonPolicy(Policy):
    """Lets Python functions sit at the C table. What they raise abandons the hand and reaches the loop's caller.

    `begin_hand` is called with a hand's number before the first `act` or `observe` in that hand.
    """

    is_python = True

    def __init__(
        self,
        game: Game,
        act: Callable[[View], Action],
        observe: Callable[[View], None] | None = None,
        on_illegal: Callable[[View, Action], None] | None = None,
        begin_hand: Callable[[int], None] | None = None,
    ) -> None:
        seat = ffi.new("pd_python_seat *", {"hand": -1})
        reused: list[View] = []

        def renew() -> None:  # it does not refer to `self`, so no cycle delays freeing a large bot
            reused[:] = [view := blank_view(game)]
            seat.view, seat.snapshot = _address(view), view._snapshot

        functions = {"act": act, "observe": observe, "on_illegal": on_illegal, "begin_hand": begin_hand, "renew": renew}
        for name, function in (functions | {"encode": _encode, "keep_error": keep_error}).items():
            setattr(seat, name, _address(function))
        seat.unsized = list(map(_address, UNSIZED))
        super().__init__(game, lib.pd_python_policy(seat), seat, functions)


def _address(thing: object) -> Any:
    return ffi.NULL if thing is None else ffi.cast("void *", id(thing))


def _encode(action: Action) -> int:
    return action.kind + 4 * action.to


_pending = threading.local()


def keep_error(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
    _pending.error = error.with_traceback(traceback)


def callback_error() -> BaseException:
    """What to raise when C says that a policy abandoned a hand."""
    error: BaseException = vars(_pending).pop("error", RuntimeError("a C policy abandoned the hand"))
    return error
