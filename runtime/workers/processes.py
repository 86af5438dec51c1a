"""Starting, watching and ending child processes."""

import fcntl
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import gettempdir

_TAIL_BYTES = 2_000
_TAIL_LINES = 12
_UNREAD_BYTES = 1 << 20
ANY_CORE = -1
"""Whichever core no other of our processes has claimed, for a caller that does not know the machine."""


def python_command(module: str, *arguments: str) -> list[str]:
    """Calls `module.main()`. With `-P`, a user's `random.py` in the current folder cannot shadow Python's."""
    return [sys.executable, "-P", "-c", f"from {module} import main; main()", *arguments]


def describe_exit(status: int) -> str:
    if status >= 0:
        return f"exited with status {status}"
    return f"was killed by signal {-status} ({signal.strsignal(-status)})"


@contextmanager
def kept_on_core(core: int | None) -> Iterator[None]:
    """Keep this process, and the children it starts meanwhile, on one core, where the system allows that."""
    if core is None or not hasattr(os, "sched_setaffinity"):
        yield
        return
    before = os.sched_getaffinity(0)
    with ExitStack() as cleanup:
        with suppress(OSError):
            os.sched_setaffinity(0, _claim_a_core(before, cleanup) if core == ANY_CORE else {core})
        cleanup.callback(os.sched_setaffinity, 0, before)
        yield


def _claim_a_core(cores: set[int], cleanup: ExitStack) -> set[int]:
    """One core, or all if none is free. Containers may not see each other's claims, so the system's choice is first."""
    current = int(Path("/proc/self/stat").read_text().rpartition(")")[2].split()[36])
    for core in sorted(cores, key=lambda core: core != current):
        with suppress(BlockingIOError):
            path = Path(gettempdir(), f"pokerdojo-{os.getuid()}-core-{core}.lock")
            claim = os.open(path, os.O_RDONLY | os.O_CREAT | os.O_NOFOLLOW, 0o600)
            cleanup.callback(os.close, claim)
            fcntl.flock(claim, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return {core}
    return cores


class WatchedProcess:
    """A program in a process group of its own, whose output is collected in bounded memory."""

    def __init__(self, command: Sequence[str], *, folder: Path | None = None, stdin: bytes = b"") -> None:
        self._tail = b""
        self._unread = bytearray()
        self._lock = threading.Lock()
        self._ended = False
        pipe = subprocess.PIPE
        self._child = subprocess.Popen(
            command, cwd=folder, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT, bufsize=0, start_new_session=True
        )
        self._collector = threading.Thread(target=self._feed_and_collect, args=[stdin], daemon=True)
        self._collector.start()

    def _feed_and_collect(self, stdin: bytes) -> None:
        assert self._child.stdin and self._child.stdout
        with suppress(BrokenPipeError), self._child.stdin as feed:
            while stdin:
                stdin = stdin[feed.write(stdin) :]
        with self._child.stdout as output:
            while chunk := output.read(1 << 16):
                with self._lock:
                    self._tail = (self._tail + chunk)[-_TAIL_BYTES:]
                    self._unread += chunk[: _UNREAD_BYTES - len(self._unread)]

    def take_output(self) -> bytes:
        """What it has printed since the last call."""
        with self._lock:
            output, self._unread = bytes(self._unread), bytearray()
        return output

    def tail(self) -> str:
        return "\n".join(self._tail.decode("utf-8", "replace").splitlines()[-_TAIL_LINES:])

    def status(self, wait: float = 0) -> int | None:
        """Its exit status, if it has ended or does so within `wait` seconds."""
        try:
            return self._child.wait(wait)
        except subprocess.TimeoutExpired:
            return None

    def has_ended(self) -> bool:
        """Whether it has exited, and left nothing running in the background that holds its output open."""
        return self.status() is not None and not self._collector.is_alive()

    def end(self) -> None:
        """Kill it and whatever it started."""
        if not self._ended:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._child.pid, signal.SIGKILL)
            self._ended = True
            self._child.wait()
            self._collector.join(0.5)
