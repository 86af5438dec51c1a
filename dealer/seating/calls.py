"""Numbers the calls into an in-process bot, so that a supervisor can tell which call stalled or crashed.

From its high bits to its low bits, a call's number holds the hand, the call's place among that seat's calls in the
hand, and the seat. So a seat's numbers rise as the match goes on, and the same call has the same number in a replay.
"""

from typing import NamedTuple

from pokerdojo.runtime.workers.monitor import CHANNELS

NEXT_CALL = CHANNELS
"""The difference between the numbers of a seat's successive calls."""
_HAND_SHIFT = 24


def launch_call(hand: int, seat: int) -> int:
    """The number of the call that starts a bot. It comes before the seat's other calls in that hand."""
    return hand << _HAND_SHIFT | NEXT_CALL | seat


def hand_of(call: int) -> int:
    return call >> _HAND_SHIFT


def seat_of(call: int) -> int:
    return call % CHANNELS


def is_launch(call: int) -> bool:
    return call == launch_call(hand_of(call), seat_of(call))


class FatalCall(NamedTuple):
    """A call that ended the bots' process. In a replay the call is not made, and the bot fails there with `cause`."""

    call: int
    cause: str
    output: str
