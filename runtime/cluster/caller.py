"""The caller's side: streams that run on a cluster's workers."""

import pickle
from collections import Counter, deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import count
from pathlib import Path
from time import monotonic, sleep
from typing import Any, TypeVar
from uuid import uuid4

from pokerdojo.runtime.cluster import host
from pokerdojo.runtime.cluster.link import Link
from pokerdojo.runtime.cluster.task_bundle import TaskBundle, pack
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.progress import Listener, Notice
from pokerdojo.runtime.workers.interface import Stream, WorkerLostError, Workers

T = TypeVar("T")

_SECONDS_TO_DISCONNECT = 5
_FIRST_WAIT, _LONGEST_WAIT = 0.5, 2.0
"""The seconds for which a worker collects values for one reply. They grow, since each reply costs about 10 ms."""


class _ClusterStream(Stream[T]):
    """It asks for the next values as soon as the last have come, so that the worker seldom waits."""

    def __init__(self, cluster: "ClusterWorkers", worker: str, number: int, packed: TaskBundle) -> None:
        self._cluster, self.worker, self._number, self._packed = cluster, worker, number, packed
        self._values: deque[bytes] = deque()
        self._end: Exception | None = None
        self._seconds = _FIRST_WAIT
        self.asked = self._start({})

    def _start(self, contents: dict[str, bytes]) -> Future[host.HostReply]:
        return self._cluster.call(
            self.worker, host.start, self._number, host.RELEASE, self._packed, contents, _FIRST_WAIT
        )

    def is_ready(self) -> bool:
        if not (self._values or self._end) and self.asked.done():
            self._take_reply()
        return bool(self._values or self._end)

    def _take_reply(self) -> None:
        try:
            reply = self.asked.result()
        except PokerdojoError as error:
            reply = host.HostReply(end=error)
        self._values.extend(reply.values)
        self._end = reply.end
        if reply.end:
            self._cluster.ended(self, reply.end)
        elif reply.missing_files:
            self.asked = self._start({name: Path(name).read_bytes() for name in reply.missing_files})
        else:
            self._seconds = min(2 * self._seconds, _LONGEST_WAIT)
            self.asked = self._cluster.call(self.worker, host.pull, self._number, self._seconds)

    def __next__(self) -> T:
        self._cluster.ready([self])
        if self._values:
            value: T = pickle.loads(self._values.popleft())
            return value
        end, self._end = self._end, StopIteration()
        assert end
        raise end

    def close(self) -> None:
        if not self._end:
            self._end = StopIteration()
            self._cluster.ended(self, self._end)
            # Stop it only after the worker has answered. Otherwise the stop could arrive before the task starts.
            self.asked.add_done_callback(lambda _: self._cluster.call(self.worker, host.stop, self._number))
        self._values.clear()


class ClusterWorkers(Workers):
    remote = True

    def __init__(self, address: str, most: int | None, wait: float, listener: Listener) -> None:
        if most is not None and most < 1:
            raise InputError(f"a cluster needs at least one worker, not {most}")
        self._most, self._wait, self._listener = most, wait, listener
        self._name, self._numbers = uuid4().hex, count()
        self._open: set[_ClusterStream[Any]] = set()
        self._used: set[str] = set()
        self._lost: set[str] = set()
        self._closed = False
        self._link = Link(address)

    @property
    def count(self) -> int:  # type: ignore[override]
        """It follows the cluster, as workers come and go, and waits while there is none."""
        threads = sum(self._wait_for_workers().values())
        return min(threads, self._most or threads)

    def stream(self, generator: Callable[..., Generator[T, None, None]], *arguments: object) -> Stream[T]:
        packed, threads = pack(generator, arguments), self._wait_for_workers()
        load = Counter(stream.worker for stream in self._open)
        worker = min(threads, key=lambda worker: (load[worker] / threads[worker], worker))
        stream = _ClusterStream[T](self, worker, next(self._numbers), packed)
        self._open.add(stream)
        self._used.add(worker)
        return stream

    def _wait_for_workers(self) -> dict[str, int]:
        link, give_up = self._link, monotonic() + self._wait
        if not link.threads:
            self._listener(Notice(f"the cluster at {link.address} has no worker; waiting up to {self._wait:g} s"))
        while not (threads := link.threads) or link.failure:
            if link.failure:
                raise link.failure
            if monotonic() > give_up:
                raise PokerdojoError(f"no worker joined the cluster at {link.address} in {self._wait:g} s")
            sleep(0.05)
        return threads

    def ready(self, streams: Sequence[Stream[T]]) -> list[Stream[T]]:
        ours = [stream for stream in streams if isinstance(stream, _ClusterStream)]
        while not (found := [stream for stream in ours if stream.is_ready()]):
            wait([stream.asked for stream in ours], return_when=FIRST_COMPLETED)
        return list(found)

    def call(self, worker: str, function: Callable[..., host.HostReply], *arguments: object) -> Future[host.HostReply]:
        return Future() if self._closed else self._link.call(worker, function, self._name, *arguments)

    def ended(self, stream: _ClusterStream[Any], end: Exception) -> None:
        self._open.discard(stream)
        if isinstance(end, WorkerLostError) and stream.worker not in self._lost:
            self._lost.add(stream.worker)
            self._listener(Notice(f"warning: {end}; its work is started again"))

    def close(self) -> None:
        if self._closed:
            return
        try:
            leaving = [self.call(worker, host.disconnect) for worker in self._used & set(self._link.threads)]
            wait(leaving, _SECONDS_TO_DISCONNECT)
        finally:
            self._closed = True
            self._link.close()
