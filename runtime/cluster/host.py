"""What runs inside a Dask worker. It hands each task to a child process, and passes on what that yields.

In a process of its own, a task has signals for its time limits, and a bot that crashes cannot take the worker along.
"""

import threading
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic, sleep

from pokerdojo.runtime.cluster.task_bundle import Stamp, TaskBundle, place_of, run_packed
from pokerdojo.runtime.errors import PokerdojoError
from pokerdojo.runtime.workers.local import LocalWorkers
from pokerdojo.runtime.workers.pool import Stream, WorkerDiedError, WorkerLostError

RELEASE = version("pokerdojo")
_MOST_BYTES_IN_A_REPLY = 16 << 20
_SECONDS_UNTIL_ABANDONED = 60


@dataclass
class HostReply:
    """`end` is `StopIteration` after the last value, or what went wrong. `lacks` asks for files before starting."""

    values: list[bytes] = field(default_factory=list)
    end: Exception | None = None
    lacks: list[str] = field(default_factory=list)


class _Visit:
    """All that one caller has on this worker."""

    def __init__(self, scratch: str) -> None:
        self._folder = TemporaryDirectory(prefix="pokerdojo-", dir=scratch, ignore_cleanup_errors=True)
        self.root = Path(self._folder.name)
        self.files: dict[str, Stamp] = {}
        self.idle: list[LocalWorkers] = []
        self.running: dict[int, tuple[LocalWorkers, Stream[bytes]]] = {}
        self.heard = monotonic()

    def store(self, name: str, stamp: Stamp, content: bytes) -> None:
        if self.files.get(name) != stamp:
            path = place_of(name, self.root)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.unlink(missing_ok=True)
            path.write_bytes(content)
            path.chmod(stamp.mode)
            self.files[name] = stamp

    def close(self) -> None:
        for child in [*self.idle, *(child for child, _ in self.running.values())]:
            child.close()
        self._folder.cleanup()


_visits: dict[str, _Visit] = {}
_lock = threading.Lock()


def start(
    caller: str, number: int, release: str, packed: TaskBundle, contents: dict[str, bytes], seconds: float
) -> HostReply:
    from distributed import get_worker

    if release != RELEASE:
        return HostReply(end=PokerdojoError(f"a worker of the cluster has pokerdojo {RELEASE}, and this is {release}"))
    with _lock:
        if caller not in _visits:
            _visits[caller] = _Visit(get_worker().local_directory)
            threading.Thread(target=_end_when_abandoned, args=[caller], daemon=True).start()
        visit = _visits[caller]
        visit.heard = monotonic()
        for name, content in contents.items():
            visit.store(name, packed.files[name], content)
        if lacks := [name for name, stamp in packed.files.items() if visit.files.get(name) != stamp]:
            return HostReply(lacks=lacks)
        child = visit.idle.pop() if visit.idle else LocalWorkers(1)
    try:
        visit.running[number] = child, child.stream(run_packed, packed, visit.root)
    except ConnectionError:
        child.close()
        return HostReply(end=WorkerLostError("a worker process ended while it was idle"))
    return pull(caller, number, seconds)


def pull(caller: str, number: int, seconds: float) -> HostReply:
    """What the task yields in that long, or until it ends."""
    visit = _visits.get(caller)
    if visit is None or number not in visit.running:
        return HostReply(end=WorkerLostError("a worker was restarted"))
    (child, stream), reply = visit.running[number], HostReply()
    visit.heard = monotonic()
    try:
        deadline, room = monotonic() + seconds, _MOST_BYTES_IN_A_REPLY
        while room > 0 and (left := deadline - monotonic()) > 0 and child.ready([stream], left):
            reply.values.append(next(stream))
            room -= len(reply.values[-1])
    except Exception as end:
        reply.end = WorkerLostError(str(end)) if isinstance(end, WorkerDiedError) else end
        if visit.running.pop(number, None):
            visit.idle.append(child)
    return reply


def stop(caller: str, number: int) -> HostReply:
    if (visit := _visits.get(caller)) and (running := visit.running.pop(number, None)):
        running[0].close()
    return HostReply()


def leave(caller: str) -> HostReply:
    with _lock:
        visit = _visits.pop(caller, None)
    if visit:
        visit.close()
    return HostReply()


def _end_when_abandoned(caller: str) -> None:
    """A caller that was killed cannot leave. One that was only paused finds its tasks lost, and starts them again."""
    visit = _visits.get(caller)
    while visit and _visits.get(caller) is visit:
        if monotonic() - visit.heard > _SECONDS_UNTIL_ABANDONED:
            leave(caller)
        sleep(1)
