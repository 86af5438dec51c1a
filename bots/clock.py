"""Tells a bot how much time it has left.

Whatever calls a bot keeps a `Clock` for it, and registers that with `consulting`. The clock is found through the
calling thread and not through the bot. So a bot that another bot has created and consults gets the same answer.
"""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import inf
from time import monotonic
from typing import NamedTuple


class TimeLeft(NamedTuple):
    """In seconds: what the present call may still take, and the mean that each remaining hand may take."""

    call: float = inf
    per_hand: float = inf


class Clock:
    """The time limits of one bot. It sets no limit until it is started.

    Attributes:
        bank: The seconds that were left for all the remaining hands when the clock was last started.
        hands_left: How many hands those are, counting the present one.
    """

    def __init__(self) -> None:
        self.bank, self.hands_left = inf, 1
        self._limit, self._started = inf, 0.0

    def start(self, limit: float) -> None:
        """Allow `limit` seconds from this moment."""
        self._limit, self._started = limit, monotonic()

    def restart(self) -> None:
        """Allow the same limit again, from this moment."""
        self._started = monotonic()

    def read(self) -> TimeLeft:
        return self.after(monotonic() - self._started, self._limit, self.bank, self.hands_left)

    @staticmethod
    def after(seconds: float, limit: float, bank: float, hands_left: int) -> TimeLeft:
        """What is left `seconds` into a call, which began with these limits."""
        return TimeLeft(max(min(limit, bank) - seconds, 0.0), max(bank - seconds, 0.0) / max(hands_left, 1))


_clocks_by_thread: dict[int | None, Sequence[Clock]] = {}


@contextmanager
def consulting(*clocks: Clock) -> Iterator[None]:
    """Answer the bots that this thread calls from these clocks, of which only the called bot's may be running."""
    thread = threading.get_ident()
    outer, _clocks_by_thread[thread] = _clocks_by_thread.get(thread), clocks
    try:
        yield
    finally:
        if outer is None:
            del _clocks_by_thread[thread]
        else:
            _clocks_by_thread[thread] = outer


def time_left() -> TimeLeft:
    """What the bot that is being called has left. A thread that a bot has started uses the main thread's clocks."""
    clocks = _clocks_by_thread.get(threading.get_ident(), _clocks_by_thread.get(threading.main_thread().ident, ()))
    return min((clock.read() for clock in clocks), default=TimeLeft())
