"""Fast-and-frugal trees as values, and the C policy that plays them."""

import struct
from enum import IntEnum, IntFlag
from functools import cache, lru_cache
from typing import Any, NamedTuple

from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.runtime.errors import InputError

_TERM = struct.Struct("iid")


class Feature(IntEnum):
    """What a clause can ask about: the hole cards, from `TOTAL_POT` the betting, and from `MADE_HAND` the board."""

    HIGHEST_CARD = 0
    LOWEST_CARD = 1
    CARD_DIFFERENCE = 2
    HAS_PAIR = 3
    IS_SAME_SUIT = 4
    TOTAL_POT = 5
    BET_LEVEL = 6
    ROUND = 7
    IN_POSITION = 8
    FACING_BET = 9
    MADE_HAND = 10
    HAS_TOP_PAIR = 11
    HAS_FLUSH_DRAW = 12
    HAS_STRAIGHT_DRAW = 13
    HAS_DRAW = 14
    OVERCARDS = 15


PREFLOP_FEATURES = tuple(Feature)[: Feature.ROUND]
Situation = tuple[float, ...]
"""A value for each `Feature`."""


class Comparison(IntFlag):
    """A set of the orderings of a feature and a value that make a clause true, so that `~` negates it."""

    LESS = 1
    EQUAL = 2
    AT_MOST = 3
    GREATER = 4
    UNEQUAL = 5
    AT_LEAST = 6


class Clause(NamedTuple):
    """A test of one feature. A boolean feature has the value 1 or 0."""

    feature: Feature
    test: Comparison
    value: float

    def holds(self, situation: Situation) -> bool:
        found = situation[self.feature]
        return bool(self.test >> ((found >= self.value) + (found > self.value)) & 1)


class Statement(NamedTuple):
    clauses: tuple[Clause, ...]
    action: Kind


class Heuristic(NamedTuple):
    """The first statement whose clauses all hold gives the action, and if none does, `default`."""

    statements: tuple[Statement, ...]
    default: Kind

    @property
    def complexity(self) -> int:
        """The paper's measure of complexity: the number of actions plus the number of clauses."""
        return 1 + sum(1 + len(statement.clauses) for statement in self.statements)

    @property
    def preflop_only(self) -> bool:
        """Whether it tests only pre-flop features. Such a heuristic checks and calls in later rounds."""
        return all(clause.feature < Feature.ROUND for statement in self.statements for clause in statement.clauses)


def policy(game: Game, heuristic: Heuristic) -> Policy:
    if game.hole_cards != 2:
        raise InputError(f"a heuristic reads two hole cards, and {game.name} deals {game.hole_cards}")
    terms = terms_of(heuristic)
    return Policy(game, lib.pd_fft_policy(terms), terms)


def deciding_statement(heuristic: Heuristic, view: View) -> int | None:
    """The index of the statement that decides, with the default last. None for a pre-flop list after the flop."""
    if len(view.hole) != 2 or not view.my_turn:
        raise InputError(f"a heuristic has no decision to make in {view}")
    number = int(lib.pd_fft_statement(terms_of(heuristic), view._view))
    return None if number < 0 else number


@cache
def hole_situations() -> list[Situation]:
    """The features of the hole cards, for each of `HAND_CLASSES`."""
    return [read_situation(lib.pd_fft_read_hole, hand) for hand in range(lib.PD_HAND_CLASSES)]


@cache
def board_situations() -> list[Situation]:
    """Every combination of the board's features."""
    return [read_situation(lib.pd_fft_read_board, board) for board in range(lib.PD_FFT_BOARDS)]


def empty_board(hand_class: int) -> int:
    """The place in `board_situations` of a hand before the flop."""
    return int(lib.pd_fft_empty_board(hand_class))


def read_situation(reader: Any, subject: Any) -> Situation:
    situation = ffi.new("pd_fft_situation *")
    reader(situation, subject)
    return tuple(situation.value)


def terms_of(*heuristics: Heuristic) -> Any:
    """The lists one after another, as C reads them."""
    rows = (b"".join(map(_packed, each.statements)) + _action(each.default) for each in heuristics)
    return ffi.from_buffer("pd_fft_term[]", bytearray().join(rows))


@lru_cache(1 << 16)
def _packed(statement: Statement) -> bytes:
    if not statement.clauses:
        raise InputError("a statement needs a clause")
    clauses = (_TERM.pack(Feature(feature), test, value) for feature, test, value in statement.clauses)
    return b"".join(clauses) + _action(statement.action)


@cache
def _action(kind: Kind) -> bytes:
    return _TERM.pack(lib.PD_FFT_THEN, Kind(kind), 0)
