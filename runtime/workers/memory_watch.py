"""Holds a tree of processes to a limit on resident memory, by reading `/proc`. It works only on Linux.

A resource limit would be simpler. But it counts address space that is never used, of which Java and numerical libraries
reserve gigabytes, and it applies to each process alone.
"""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

_SECONDS_BETWEEN_CHECKS = 0.02
_PROC = Path("/proc")


class MemoryWatch:
    """Calls `on_excess` once, perhaps from another thread, if the descendants of `root` take over `limit` bytes."""

    def __init__(self, root: int, limit: int, on_excess: Callable[[], None]) -> None:
        self._root, self._limit, self._on_excess = root, limit, on_excess
        self._is_exceeded = False
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self._thread.start()

    def _watch(self) -> None:
        while not self._stopped.wait(_SECONDS_BETWEEN_CHECKS) and not self.is_exceeded():
            pass

    def is_exceeded(self) -> bool:
        """Look now, unless the watch has been stopped."""
        if not self._is_exceeded and not self._stopped.is_set() and self._is_over_limit():
            self._is_exceeded = True
            self._on_excess()
        return self._is_exceeded

    def _is_over_limit(self) -> bool:
        processes = list(_descendants(self._root))
        peaks = [_bytes_in(process, "status", b"VmHWM:") for process in processes]
        if max(peaks, default=0) > self._limit:  # a peak is remembered, so one between two looks is caught too
            return True
        # The proportional set size counts a page that forks share only once, but it is slow to read.
        may_be_over = sum(peaks) > self._limit
        return may_be_over and sum(_bytes_in(each, "smaps_rollup", b"\nPss:") for each in processes) > self._limit

    def stop(self) -> None:
        self._stopped.set()
        self._thread.join()


def is_supported() -> bool:
    """Whether this system lists each process's children."""
    return (_PROC / f"self/task/{os.getpid()}/children").exists()


def _descendants(root: int) -> Iterator[int]:
    parents = [root]
    for parent in parents:
        with suppress(OSError):
            for thread in (_PROC / f"{parent}/task").iterdir():
                with suppress(OSError):
                    children = list(map(int, (thread / "children").read_bytes().split()))
                    parents += children
                    yield from children


def _bytes_in(process: int, file: str, key: bytes) -> int:
    """The size after `key` in one of a process's files, or 0 if the process has ended."""
    try:
        return 1024 * int((_PROC / str(process) / file).read_bytes().rpartition(key)[2].split()[0])
    except (OSError, ValueError, IndexError):
        return 0
