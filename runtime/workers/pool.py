"""Opens a pool of workers. Jobs import all that they need from here, and implementations from `interface.py`."""

from contextlib import AbstractContextManager, nullcontext

from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.workers.inline import InlineWorkers
from pokerdojo.runtime.workers.interface import (
    MOST_RETRIES,
    Stream,
    WorkerDiedError,
    WorkerLostError,
    Workers,
    usable_cores,
)

__all__ = [
    "MOST_RETRIES",
    "InlineWorkers",
    "Stream",
    "WorkerDiedError",
    "WorkerLostError",
    "Workers",
    "borrow_workers",
    "open_workers",
    "usable_cores",
]


def open_workers(count: int | None = None) -> Workers:
    """`count` local processes: one for each core by default, and none for 0, which works in the calling process."""
    if count is not None and count < 0:
        raise InputError(f"the number of workers cannot be {count}")
    if count == 0:
        return InlineWorkers()
    from pokerdojo.runtime.workers.local import LocalWorkers  # slow to import, and a bot's process needs none

    return LocalWorkers(count or len(usable_cores()))


def borrow_workers(workers: Workers | int | None) -> AbstractContextManager[Workers]:
    """The caller's own workers, left open afterwards, or else `open_workers` of that count."""
    return nullcontext(workers) if isinstance(workers, Workers) else open_workers(workers)
