"""Interrupts a Python bot that stalls in this process."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from types import FrameType

from pokerdojo.bots.player import Player

_CALLS_INTO_A_BOT = {Player.__init__.__code__, Player.observe.__code__, Player.act.__code__}


class Stalled(BaseException):
    """Not an `Exception`, so that a bot's own handlers let it pass."""


@contextmanager
def watchdog(seconds: float) -> Iterator[None]:
    """Raise `Stalled` inside any one call of a bot that lasts longer than `seconds`. Main thread only.

    It looks at the stack now and then, so that the calls themselves cost nothing more.
    """
    watched: FrameType | None = None
    since = 0.0

    def look(_: int, frame: FrameType | None) -> None:
        nonlocal watched, since
        while frame and frame.f_code not in _CALLS_INTO_A_BOT:
            frame = frame.f_back
        if frame is not watched:
            watched, since = frame, monotonic()
        elif frame and monotonic() - since >= seconds:
            raise Stalled

    interval = min(seconds / 4, 1)
    handler = signal.signal(signal.SIGALRM, look)
    signal.setitimer(signal.ITIMER_REAL, interval, interval)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
