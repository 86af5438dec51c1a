"""Lets a job reach a point where it can save its work before Ctrl-C stops it."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def deferred_interrupt() -> Iterator[threading.Event]:
    """The first signal that would raise `KeyboardInterrupt` sets the event instead. The second raises."""
    asked = threading.Event()
    endings = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]
    if threading.current_thread() is not threading.main_thread():
        endings = []
    endings = [ending for ending in endings if signal.getsignal(ending) is signal.default_int_handler]

    def note(*_: object) -> None:
        if asked.is_set():
            raise KeyboardInterrupt
        asked.set()

    for ending in endings:
        signal.signal(ending, note)
    try:
        yield asked
    finally:
        for ending in endings:
            signal.signal(ending, signal.default_int_handler)
