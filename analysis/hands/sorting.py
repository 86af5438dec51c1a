"""Sorts any number of rows in bounded memory, by an external merge sort."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from heapq import merge
from itertools import islice
from tempfile import TemporaryFile
from typing import IO, TypeVar

_Row = TypeVar("_Row")
ROWS_IN_MEMORY = 100_000
_ROWS_IN_A_BLOCK = 250
"""The merge holds one block of each sorted run."""


def sorted_rows(rows: Iterable[_Row], key: Callable[[_Row], float]) -> Iterator[_Row]:
    """The rows by rising `key`, with equal ones in their order. Sorted runs wait in a temporary file."""
    unread = iter(rows)
    run = sorted(islice(unread, ROWS_IN_MEMORY), key=key)
    if len(run) < ROWS_IN_MEMORY:
        yield from run
        return
    with TemporaryFile() as file:
        extents = []
        while run:
            start = file.tell()
            for first in range(0, len(run), _ROWS_IN_A_BLOCK):
                pickle.dump(run[first : first + _ROWS_IN_A_BLOCK], file)
            extents.append((start, file.tell()))
            run.clear()  # before the next is read
            run = sorted(islice(unread, ROWS_IN_MEMORY), key=key)
        runs: list[Iterator[_Row]] = [_read_run(file, *extent) for extent in extents]
        yield from merge(*runs, key=key)


def _read_run(file: IO[bytes], start: int, end: int) -> Iterator[_Row]:
    while start < end:
        file.seek(start)
        block = pickle.load(file)
        start = file.tell()
        yield from block
