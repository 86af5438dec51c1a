"""A local worker's process: runs the generators it is sent, and sends back what they yield."""

import pickle
import signal
import sys
import traceback
import warnings
from collections.abc import Callable
from contextlib import closing, suppress
from enum import Enum
from multiprocessing.connection import Connection
from typing import Any

from pokerdojo.runtime.errors import InputWarning, PokerdojoError
from pokerdojo.runtime.workers.reaper import fork_under_reaper

_SECONDS_TO_CLEAN_UP = 3


class WorkerReply(Enum):
    VALUE = 0
    END = 1
    ERROR = 2


def main() -> None:
    fork_under_reaper(int(sys.argv[2]), grace=_SECONDS_TO_CLEAN_UP)
    warnings.simplefilter("ignore", InputWarning)  # the parent read the same inputs first, and has said so
    connection: Connection[Any, Any] = Connection(int(sys.argv[1]))
    # The parent closes the connection just before it signals, so the signal may come while the closing is handled.
    with suppress(KeyboardInterrupt):
        with suppress(EOFError, ConnectionError):
            signal.signal(signal.SIGTERM, _interrupt_once)
            sys.path[:] = connection.recv()
            while True:
                connection.send(run_task(connection.recv_bytes(), connection.send))
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)


def run_task(task: bytes, send: Callable[[object], None], *leading: object) -> tuple[WorkerReply, Exception | None]:
    """Run a pickled generator with `leading` and its own arguments, and `send` each value. Returns the last reply."""
    try:
        generator, arguments = pickle.loads(task)
        with closing(generator(*leading, *arguments)) as values:
            for value in values:
                send((WorkerReply.VALUE, value))
    except Exception as error:
        if not isinstance(error, PokerdojoError):
            error.add_note(f"In the worker:\n{''.join(traceback.format_tb(error.__traceback__))}")
        return WorkerReply.ERROR, _portable(error)
    return WorkerReply.END, None


def _portable(error: Exception) -> Exception:
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return PokerdojoError(str(error)) if isinstance(error, PokerdojoError) else RuntimeError(repr(error))
    return error


def _interrupt_once(*_: object) -> None:
    signal.signal(signal.SIGTERM, lambda *_: None)  # a second signal must not cut the cleaning short
    raise KeyboardInterrupt
