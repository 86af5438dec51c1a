"""Holds a bot's calls to a time limit."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import TypeVar

from pokerdojo.bots.player import Stalled, call_into_a_bot

T = TypeVar("T")


def within(seconds: float, call: Callable[[], T], when_late: Callable[[], None]) -> T:
    """The result of `call`, unless that takes too long: then `when_late` is called on time, and `Stalled` raised.

    `when_late` runs in another thread, because a long call into C, such as a network's, cannot be interrupted.
    """
    settled = threading.Lock()  # taken once, by whichever comes first
    caller = threading.current_thread()

    def expire() -> None:
        if settled.acquire(blocking=False):
            with suppress(Exception):  # a dead socket is the main loop's to report
                when_late()
            if caller is threading.main_thread() and caller.ident:
                signal.pthread_kill(caller.ident, signal.SIGALRM)

    timer = threading.Timer(seconds, expire)
    timer.start()
    try:
        return call()
    finally:
        in_time = settled.acquire(blocking=False)
        timer.cancel()
        timer.join()
        if not in_time:
            raise Stalled


@contextmanager
def interruptible() -> Iterator[None]:
    """Lets `within` break into a bot's code. Outside the main thread, it waits for the call to end instead."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def interrupt(_: int, frame: FrameType | None) -> None:
        if call_into_a_bot(frame):
            raise Stalled

    before = signal.signal(signal.SIGALRM, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGALRM, before)
