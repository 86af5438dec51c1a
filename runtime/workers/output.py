"""Collects what a process prints, in bounded memory."""

import threading

_TAIL_BYTES = 2_000
_TAIL_LINES = 12
_UNREAD_BYTES = 1 << 20


class OutputBuffer:
    """One thread may add to it while another takes from it."""

    def __init__(self) -> None:
        self._tail = b""
        self._unread = bytearray()
        self._dropped = 0
        self._lock = threading.Lock()

    def add(self, chunk: bytes) -> None:
        with self._lock:
            self._tail = (self._tail + chunk)[-_TAIL_BYTES:]
            kept = chunk[: _UNREAD_BYTES - len(self._unread)]
            self._unread += kept
            self._dropped += len(chunk) - len(kept)

    def take(self, *, final: bool = False) -> bytes:
        """The whole lines that were added since the last call. With `final`, an unfinished line too."""
        with self._lock:
            if self._dropped:
                self._unread += b"\n[%d bytes came too fast to keep]\n" % self._dropped
                self._dropped = 0
            end = len(self._unread) if final else self._unread.rfind(b"\n") + 1
            output = bytes(self._unread[:end])
            del self._unread[:end]
        return output

    def tail(self) -> str:
        """The last few lines, whether or not they have been taken."""
        return last_lines(self._tail.decode("utf-8", "replace"))


def last_lines(*texts: str) -> str:
    """The last few lines of these texts, one after the other."""
    return "\n".join([line for text in texts for line in text.splitlines()][-_TAIL_LINES:])
