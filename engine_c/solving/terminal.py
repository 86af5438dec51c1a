"""The payoff at a terminal node of a two-player hand, as a function of who has the better cards."""

from typing import NamedTuple

from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.native import lib
from pokerdojo.runtime.errors import InputError


class TerminalPayoff(NamedTuple):
    """A player wins `base + stake` chips with the better hand, and `base - stake` with the worse."""

    base: float
    stake: float


def terminal_payoff(end: Hand, position: int) -> TerminalPayoff:
    """Settle a finished hand without looking at its cards.

    Args:
        end: A finished hand of two players.
        position: The player whose payoff is wanted.

    Returns:
        The payoff. Its `stake` is 0 after a fold.

    Raises:
        InputError: If the hand is unfinished, has more players, or has no such position.
    """
    if not end.finished or end._game.players != 2 or position not in (0, 1):
        raise InputError(f"{end} is not the end of a hand between two players")
    payoff = lib.pd_terminal_payoff_of(end._betting, position)
    return TerminalPayoff(payoff.base, payoff.stake)
