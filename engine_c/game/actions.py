"""What a player can do, and what has been done."""

from dataclasses import dataclass
from enum import IntEnum
from operator import index
from typing import ClassVar, NamedTuple

from pokerdojo.engine_c.game.game import UNBOUNDED
from pokerdojo.runtime.errors import InputError


class IllegalActionError(InputError):
    """An action that can be read, but that the rules forbid."""


class Kind(IntEnum):
    """A check is a call of nothing, and a bet is the first raise."""

    FOLD = 0
    CALL = 1
    RAISE = 2


@dataclass(frozen=True, slots=True, repr=False)
class Action:
    """`Action.FOLD`, `Action.CALL`, `Action.RAISE` in limit, or `Action.raise_to(chips)` in no-limit.

    Actions never change and can be hashed, so they serve as keys. `str(action)` is the ACPC's notation.

    Args:
        kind: Fold, call or raise. A check is a call, and a bet is a raise.
        to: For a no-limit raise, the player's total for the whole hand after it. Otherwise 0.
    """

    kind: Kind
    to: int = 0

    FOLD: ClassVar["Action"]
    CALL: ClassVar["Action"]
    RAISE: ClassVar["Action"]

    def __post_init__(self) -> None:
        object.__setattr__(self, "kind", Kind(self.kind))
        object.__setattr__(self, "to", min(max(index(self.to), 0), UNBOUNDED))

    @staticmethod
    def raise_to(chips: float) -> "Action":
        """A no-limit raise to a total of `chips` for the whole hand, not for the round, rounded to whole chips."""
        return Action(Kind.RAISE, round(min(chips, UNBOUNDED)))

    def __str__(self) -> str:
        return f"r{self.to}" if self.to and self.kind is Kind.RAISE else "fcr"[self.kind]

    def __repr__(self) -> str:
        return f"Action.raise_to({self.to})" if self.to and self.kind is Kind.RAISE else f"Action.{self.kind.name}"


KINDS = tuple(Kind)
UNSIZED = Action.FOLD, Action.CALL, Action.RAISE = Action(Kind.FOLD), Action(Kind.CALL), Action(Kind.RAISE)


def action_of(kind: int, to: int) -> Action:
    """The `Action` for the members of a `pd_action`."""
    return Action(Kind.RAISE, to) if to and kind == Kind.RAISE else UNSIZED[kind]


class Move(NamedTuple):
    """An action in a hand's history. `spent` is that position's total in the hand after it."""

    round: int
    position: int
    action: Action
    spent: int
