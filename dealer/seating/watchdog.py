"""Interrupts a Python bot that stalls in this process."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from types import FrameType

from pokerdojo.bots.player import Stalled, call_into_a_bot


@contextmanager
def watchdog(seconds: float) -> Iterator[None]:
    """Raise `Stalled` inside any one call of a bot that lasts longer than `seconds`. Main thread only.

    It looks at the stack now and then, so that the calls themselves cost nothing more.
    """
    watched: FrameType | None = None
    since = 0.0

    def look(_: int, frame: FrameType | None) -> None:
        nonlocal watched, since
        frame = call_into_a_bot(frame)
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
