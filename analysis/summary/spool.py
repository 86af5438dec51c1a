"""Keeps each hand's result until its twins have been read, on disk once there are many, and merges them by deal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import SpooledTemporaryFile, gettempdir

import numpy as np
from numpy.typing import NDArray

from pokerdojo.runtime.files.writing import WriteError

Rows = NDArray[np.void]
_IN_MEMORY = 16 << 20
_WINDOW_CELLS = 400_000
_LEAST_READ = 128


def row_type(players: int, measures: int) -> np.dtype[np.void]:
    """`mbb` has each position's plain result, and then any adjusted ones."""
    return np.dtype([("number", "u4"), ("lineup", "u4"), ("mbb", "f8", (players, measures))])


@dataclass
class Extent:
    """Rows that lie together in the spool, in order of number."""

    dtype: np.dtype[np.void]
    offset: int
    rows: int = 0


class Spool:
    """A temporary file of rows. Each stretch of hands is written as one `Extent`, and read back by `merged`."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115 (closed by `close`)

    def close(self) -> None:
        self._file.close()

    def start(self, dtype: np.dtype[np.void]) -> Extent:
        return Extent(dtype, self._file.tell())

    def append(self, latest: Extent, rows: Rows) -> None:
        try:
            self._file.write(rows.tobytes())
            self._file.flush()
        except OSError as error:
            failure = WriteError(Path(gettempdir()), error)
            failure.add_note("Pairing deals needs temporary space; set TMPDIR to a folder that has more.")
            raise failure from error
        latest.rows += len(rows)

    def discard(self, latest: Extent) -> None:
        self._file.seek(latest.offset)

    def merged(self, extents: Sequence[Extent]) -> Iterator[Rows]:
        """All their rows in order of number, in windows that never split a number. Nothing may be appended after."""
        dtype = extents[0].dtype
        share = max(_LEAST_READ, _WINDOW_CELLS // dtype["mbb"].shape[0] ** 2 // len(extents))
        held = [np.empty(0, dtype) for _ in extents]
        taken = [0] * len(extents)
        while True:
            horizon = None  # rows with this number or more may still be unread
            for index, extent in enumerate(extents):
                numbers = held[index]["number"]
                if taken[index] < extent.rows and (len(numbers) < share or numbers[0] == numbers[-1]):
                    more = self._read(extent, taken[index], share)
                    held[index], taken[index] = np.concatenate([held[index], more]), taken[index] + len(more)
                if taken[index] < extent.rows:
                    last = int(held[index]["number"][-1])
                    horizon = last if horizon is None else min(horizon, last)
            cuts = [len(rows) if horizon is None else rows["number"].searchsorted(horizon) for rows in held]
            window = np.concatenate([rows[:cut] for rows, cut in zip(held, cuts, strict=True)])
            held = [rows[cut:] for rows, cut in zip(held, cuts, strict=True)]
            if len(window):
                yield window.take(np.argsort(window["number"], kind="stable"))
            if horizon is None:
                return

    def _read(self, extent: Extent, first: int, most: int) -> Rows:
        size = extent.dtype.itemsize
        self._file.seek(extent.offset + first * size)
        return np.frombuffer(self._file.read(min(most, extent.rows - first) * size), extent.dtype)
