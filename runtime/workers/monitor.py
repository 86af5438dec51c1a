"""Records which call into untrusted code is running, and credits printed output to that call's channel.

Several pieces of untrusted code, such as the bots at a table, take turns in one process. Each has a channel number.
Before a call, the caller stores a number in `running[0]`, and afterwards it stores zero. The number identifies the
call, and its low `CHANNEL_BITS` bits are the channel. A store costs a few tens of nanoseconds and no system call. When
`running` is shared memory, another process can see from it that a call has stalled, or which call crashed.
"""

import os
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from types import FrameType
from typing import Any, TextIO

from pokerdojo.runtime.workers.output import OutputBuffer

CHANNEL_BITS = 4
CHANNELS = 1 << CHANNEL_BITS
SHARED_CHANNEL = CHANNELS - 1
"""Takes output whose author is not known."""
_STDOUT, _STDERR = 1, 2


class CallMonitor:
    """A monitor for calls in the caller's own process. It captures `sys.stdout` and `sys.stderr`, and sets no limit."""

    def __init__(self, running: memoryview | None = None) -> None:
        self.running = running or memoryview(bytearray(8)).cast("Q")
        self.output = [OutputBuffer() for _ in range(CHANNELS)]
        self.muted: set[int] = set()
        """Channels whose output is thrown away."""

    @contextmanager
    def capturing(self) -> Iterator[None]:
        """Capture what calls in this thread print during the block."""
        outer, _capturing.monitor = getattr(_capturing, "monitor", None), self
        try:
            with redirect_stdout(_CapturedStream(sys.stdout)), redirect_stderr(_CapturedStream(sys.stderr)):
                yield
        finally:
            _capturing.monitor = outer

    def write(self, channel: int, data: bytes) -> None:
        if channel not in self.muted:
            self.output[channel].add(data)

    def take_output(self, channel: int, *, final: bool = False) -> bytes:
        return self.output[channel].take(final=final)

    def route_descriptors(self, channel: int) -> None:
        """Send what C code and child processes print to `channel`, if this process's descriptors are ours to move."""

    @property
    def has_printed(self) -> bool:
        """Whether output has come through the descriptors that `route_descriptors` moves."""
        return False


class PipeMonitor(CallMonitor):
    """The monitor in a `SupervisedProcess`. Output goes at once to the supervisor's pipes, so a crash loses none.

    `cells` is shared memory. Its first cell is `running[0]`, and the supervisor sets the second when it reads output.
    """

    def __init__(self, cells: memoryview, pipes: Sequence[int], discard: int) -> None:
        super().__init__(cells)
        self._pipes, self._discard = pipes, discard
        self._routed_to = -1

    def write(self, channel: int, data: bytes) -> None:
        super().write(channel, data)  # for the tail that goes with a fault
        while data and channel not in self.muted:
            data = data[os.write(self._pipes[channel], data) :]

    def take_output(self, channel: int, *, final: bool = False) -> bytes:
        super().take_output(channel, final=True)
        return b""  # the supervisor has it

    def route_descriptors(self, channel: int) -> None:
        target = self._discard if channel in self.muted else self._pipes[channel]
        if target != self._routed_to:
            self._routed_to = target
            os.dup2(target, _STDOUT)
            os.dup2(target, _STDERR)

    @property
    def has_printed(self) -> bool:
        return bool(self.running[1])


_capturing = threading.local()


class _CapturedStream:
    """Stands in for a standard stream. A logger may keep it, so it looks up the current monitor at each write."""

    def __init__(self, original: TextIO) -> None:
        self._original = original

    def write(self, text: str) -> int:
        monitor: CallMonitor | None = getattr(_capturing, "monitor", None)
        if not (monitor and monitor.running[0] and isinstance(text, str)) or _is_in_debugger():
            return self._original.write(text)
        monitor.write(monitor.running[0] % CHANNELS, text.encode("utf-8", "backslashreplace"))
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.write(line)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._original, name)


def _is_in_debugger() -> bool:
    """`breakpoint()` must be able to show its prompt."""
    frame: FrameType | None = sys._getframe() if "bdb" in sys.modules else None
    while frame and frame.f_globals.get("__name__") not in ("bdb", "pdb"):
        frame = frame.f_back
    return frame is not None
