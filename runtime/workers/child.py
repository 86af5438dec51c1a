"""A local worker's process: runs the generators it is sent, and sends back what they yield."""

import os
import pickle
import signal
import sys
import threading
import time
import traceback
import warnings
from contextlib import closing, suppress
from enum import Enum
from multiprocessing.connection import Connection
from typing import Any

from pokerdojo.runtime.errors import InputWarning, PokerdojoError

SECONDS_TO_CLEAN_UP = 3


class WorkerReply(Enum):
    VALUE = 0
    END = 1
    ERROR = 2


def main() -> None:
    warnings.simplefilter("ignore", InputWarning)  # the parent read the same inputs first, and has said so
    connection: Connection[Any, Any] = Connection(int(sys.argv[1]))
    with suppress(KeyboardInterrupt, EOFError, ConnectionError):
        signal.signal(signal.SIGTERM, _interrupt_once)
        threading.Thread(target=_end_with_parent, args=[os.dup(0)], daemon=True).start()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        sys.path[:] = connection.recv()
        while True:
            connection.send(_run(connection.recv_bytes(), connection))
            sys.stdout.flush()
    signal.signal(signal.SIGTERM, signal.SIG_IGN)


def _run(task: bytes, connection: "Connection[Any, Any]") -> tuple[WorkerReply, Exception | None]:
    try:
        generator, arguments = pickle.loads(task)
        with closing(generator(*arguments)) as values:
            for value in values:
                connection.send((WorkerReply.VALUE, value))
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


def _end_with_parent(lifeline: int) -> None:
    os.read(lifeline, 1)
    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)
    time.sleep(SECONDS_TO_CLEAN_UP)
    os._exit(1)
