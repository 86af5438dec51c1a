"""A hold'em hand as a history states it, in no particular format. Parsers make these, and the builder scores them.

Amounts are whole millionths of the file's unit, so that they add up exactly. Sequences are by position, from the left
of the button.
"""

from dataclasses import dataclass
from typing import NamedTuple

from pokerdojo.engine_c.cards.cards import NotationError
from pokerdojo.engine_c.game.actions import Kind

UNIT = 10**6
"""The amount that stands for 1 in the file."""
LARGEST_AMOUNT = 10**12
"""In the file's unit."""
UNKNOWN_STACK = 0
BOARD_CARDS = (0, 3, 1, 1)
FOLD, CALL, RAISE = int(Kind.FOLD), int(Kind.CALL), int(Kind.RAISE)


class HistoryError(NotationError):
    """A hand that is damaged or cannot be scored. `line` counts from 0 at the start of its text."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


class OtherGameError(HistoryError):
    """A hand of a game that is not read, or one that was cancelled. Leaving it out biases no total."""


class Stakes(NamedTuple):
    """All of a hand's game except its stacks. The last three fields are the options of `CasinoGame`."""

    blinds: tuple[int, ...]
    """Blinds, straddles and posts that count towards a call, at their full size even if the player was short."""
    antes: tuple[int, ...]
    """Antes and dead blinds."""
    posted: tuple[int, ...]
    """The positions whose blind was posted out of turn."""
    first_player: int
    bets: tuple[int, ...]
    """The small and the big bet in limit, or only the minimum bet in no-limit."""
    built_in: str = ""
    """The built-in game that the hand was converted from, which gives its cap on raises and its unbounded stacks."""
    trims_antes: bool = True
    full_big_blind: bool = False
    half_bet_rule: bool = False


@dataclass(slots=True, kw_only=True)
class HandHistory:
    label: str | None
    """The hand's number or name."""
    names: tuple[str, ...] | None
    currency: str
    stakes: Stakes
    stacks: list[int]
    moves: bytes
    """Each packed as the engine's `MOVE`."""
    holes: list[str]
    """Such as `AsKd`, or empty unless both cards are known."""
    boards: list[str]
    """The known board cards, such as `2c7d9hJs`. There are several boards if the hand was run more than once."""
    mucked: int = 0
    """One bit for each position that gave up its claim at the showdown."""
    ended: bool = True
    """Whether the hand is known to have been played to its end, so that checks missing at the end can be supplied."""
    results: list[int] | None = None
    """Each position's net result, if the history gives it."""
    winnings: list[int] | None = None
    """What each position collected, if the history gives only that."""
    rake: int | None = None
    """By default, whatever the results fall short of zero."""
    cashed_out: bool = False
    """Whether the site bought a player's share of the pot, so that the results do not follow from the cards."""


def net_results(winnings: list[int], paid: list[int], uncalled: int, bettor: int, rake: int = 0) -> list[int]:
    """Turn what was collected into net results.

    Some sites count a returned, uncalled bet among the winnings, and others do not. It is counted if the winnings and
    the rake come to more than the pot, or if it is all that the bettor got while another player won.

    Args:
        winnings: What each position collected.
        paid: What each position put in, without the uncalled bet.
        uncalled: The uncalled bet.
        bettor: The position that made it.
        rake: The rake, as far as it is known.
    """
    results = [won - cost for won, cost in zip(winnings, paid, strict=True)]
    if winnings[bettor] >= uncalled and (sum(results) + rake > 0 or winnings[bettor] == uncalled < sum(winnings)):
        results[bettor] -= uncalled
    return results
