"""Starting, watching and ending child processes."""

import fcntl
import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from tempfile import gettempdir

from pokerdojo.runtime.workers import reaper
from pokerdojo.runtime.workers.output import OutputBuffer

_SECONDS_FOR_LAST_OUTPUT = 0.5
ANY_CORE = -1
"""Asks for any core that no other pokerdojo process has claimed. It suits a caller on another machine."""


def python_command(module: str, *arguments: str) -> list[str]:
    """The command that calls `module.main()`.

    With `-P`, a user's `random.py` in the current folder cannot shadow Python's. With `-u`, a crash loses no output.
    """
    return [sys.executable, "-P", "-u", "-c", f"from {module} import main; main()", *arguments]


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
    """Lock a core that no other pokerdojo process has locked, and return it. If none is free, return all.

    The core that this process is on is tried first, because containers may not see each other's locks.
    """
    current = int(Path("/proc/self/stat").read_text().rpartition(")")[2].split()[36])
    for core in sorted(cores, key=lambda core: core != current):
        with suppress(BlockingIOError):
            path = Path(gettempdir(), f"pokerdojo-{os.getuid()}-core-{core}.lock")
            claim = os.open(path, os.O_RDONLY | os.O_CREAT | os.O_NOFOLLOW, 0o600)
            cleanup.callback(os.close, claim)
            fcntl.flock(claim, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return {core}
    return cores


class Lifeline:
    """The owner's end of the socket to a reaper; see `reaper.py`. Pass `far_end` to the reaper, and then close it."""

    def __init__(self) -> None:
        self._socket, self.far_end = socket.socketpair()
        self._status: int | None = None

    def status(self, wait: float | None = 0) -> int | None:
        """The exit status of the reaper's child, if it has exited or does so within `wait` seconds."""
        if self._status is None:
            self._socket.settimeout(wait)
            with suppress(TimeoutError, BlockingIOError):
                self._status = int(self._socket.recv(16) or -signal.SIGKILL)
        return self._status

    def cut(self) -> None:
        """Tell the reaper to end its child and all descendants."""
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_WR)

    def close(self) -> int:
        """Cut the line, and return the child's exit status."""
        self.cut()
        with self._socket:
            return self.status(None) or 0


class WatchedProcess:
    """A program in a session of its own, whose printed output is collected in `output`.

    It runs under a reaper, so nothing that it starts outlives `end` or this process. A program that is `trusted` to
    start nothing, and to exit when its connection closes, is spared the 20 ms that a reaper takes to start.
    `environment` is added to this process's own.
    """

    def __init__(
        self,
        command: Sequence[str],
        *,
        folder: Path | None = None,
        environment: Mapping[str, str] | None = None,
        stdin: bytes = b"",
        trusted: bool = False,
    ) -> None:
        self.output = OutputBuffer()
        self._ended = False
        self._lifeline = None if trusted else Lifeline()
        with self._lifeline.far_end if self._lifeline else nullcontext() as far_end:
            self._child = subprocess.Popen(
                [sys.executable, "-I", "-S", reaper.__file__, str(far_end.fileno()), *command] if far_end else command,
                cwd=folder,
                env={**os.environ, **environment} if environment else None,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                bufsize=0,
                pass_fds=[far_end.fileno()] if far_end else [],
                start_new_session=True,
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
                self.output.add(chunk)

    @property
    def pid(self) -> int:
        """The process from which all the program's processes descend, unless it is `trusted`."""
        return self._child.pid

    def kill(self) -> None:
        """Start to end it, without waiting. Any thread may call this before `end`."""
        if self._lifeline:
            self._lifeline.cut()
        else:
            self._child.kill()

    def take_output(self) -> bytes:
        """What it has printed since the last call. An unfinished line waits until the process has been ended."""
        return self.output.take(final=self._ended)

    def status(self, wait: float = 0) -> int | None:
        """Its exit status, if it has exited or does so within `wait` seconds."""
        if self._lifeline:
            return self._lifeline.status(wait)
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
            if self._lifeline:
                self._lifeline.close()
            else:
                self._child.kill()
            self._ended = True
            self._child.wait()
            self._collector.join(_SECONDS_FOR_LAST_OUTPUT)
