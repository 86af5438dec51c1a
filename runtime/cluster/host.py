"""What runs inside a Dask worker. It hands each task to a child process, and passes on what that yields.

In a process of its own, a task can fork a supervised child, and a bot that crashes cannot end the Dask worker.
"""

import threading
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic, sleep

from pokerdojo.runtime.cluster.task_bundle import FileVersion, TaskBundle, place_of, run_packed
from pokerdojo.runtime.errors import PokerdojoError
from pokerdojo.runtime.workers.interface import Stream, WorkerDiedError, WorkerLostError
from pokerdojo.runtime.workers.local import LocalWorkers

RELEASE = version("pokerdojo")
_MOST_BYTES_IN_A_REPLY = 16 << 20
_SECONDS_UNTIL_ABANDONED = 60


@dataclass
class HostReply:
    """`end` is `StopIteration` after the last value, or the error. A task starts once no files are missing."""

    values: list[bytes] = field(default_factory=list)
    end: Exception | None = None
    missing_files: list[str] = field(default_factory=list)


class _CallerState:
    """One caller's files and child processes on this worker."""

    def __init__(self, scratch: str) -> None:
        self._folder = TemporaryDirectory(prefix="pokerdojo-", dir=scratch, ignore_cleanup_errors=True)
        self.root = Path(self._folder.name)
        self.files: dict[str, FileVersion] = {}
        self.idle: list[LocalWorkers] = []
        self.running: dict[int, tuple[LocalWorkers, Stream[bytes]]] = {}
        self.last_contact = monotonic()

    def store(self, name: str, file_version: FileVersion, content: bytes) -> None:
        if self.files.get(name) != file_version:
            path = place_of(name, self.root)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.unlink(missing_ok=True)
            path.write_bytes(content)
            path.chmod(file_version.mode)
            self.files[name] = file_version

    def close(self) -> None:
        for child in [*self.idle, *(child for child, _ in self.running.values())]:
            child.close()
        self._folder.cleanup()


_callers: dict[str, _CallerState] = {}
_lock = threading.Lock()


def start(
    caller: str, number: int, release: str, packed: TaskBundle, contents: dict[str, bytes], seconds: float
) -> HostReply:
    from distributed import get_worker

    if release != RELEASE:
        return HostReply(end=PokerdojoError(f"a worker of the cluster has pokerdojo {RELEASE}, and this is {release}"))
    with _lock:
        if caller not in _callers:
            _callers[caller] = _CallerState(get_worker().local_directory)
            threading.Thread(target=_end_when_abandoned, args=[caller], daemon=True).start()
        state = _callers[caller]
        state.last_contact = monotonic()
        for name, content in contents.items():
            state.store(name, packed.files[name], content)
        if missing := [name for name, wanted in packed.files.items() if state.files.get(name) != wanted]:
            return HostReply(missing_files=missing)
        child = state.idle.pop() if state.idle else LocalWorkers(1)
    try:
        state.running[number] = child, child.stream(run_packed, packed, state.root)
    except ConnectionError:
        child.close()
        return HostReply(end=WorkerLostError("a worker process ended while it was idle"))
    return pull(caller, number, seconds)


def pull(caller: str, number: int, seconds: float) -> HostReply:
    """What the task yields in that long, or until it ends."""
    state = _callers.get(caller)
    if state is None or number not in state.running:
        return HostReply(end=WorkerLostError("a worker was restarted"))
    (child, stream), reply = state.running[number], HostReply()
    state.last_contact = monotonic()
    try:
        deadline, room = monotonic() + seconds, _MOST_BYTES_IN_A_REPLY
        while room > 0 and (left := deadline - monotonic()) > 0 and child.ready([stream], left):
            reply.values.append(next(stream))
            room -= len(reply.values[-1])
    except Exception as end:
        reply.end = WorkerLostError(str(end)) if isinstance(end, WorkerDiedError) else end
        if state.running.pop(number, None):
            state.idle.append(child)
    return reply


def stop(caller: str, number: int) -> HostReply:
    if (state := _callers.get(caller)) and (running := state.running.pop(number, None)):
        running[0].close()
    return HostReply()


def disconnect(caller: str) -> HostReply:
    with _lock:
        state = _callers.pop(caller, None)
    if state:
        state.close()
    return HostReply()


def _end_when_abandoned(caller: str) -> None:
    """Clean up after a caller that was killed. One that was only paused finds its tasks lost, and restarts them."""
    state = _callers.get(caller)
    while state and _callers.get(caller) is state:
        if monotonic() - state.last_contact > _SECONDS_UNTIL_ABANDONED:
            disconnect(caller)
        sleep(1)
