"""Workers as child processes.

They are started afresh, not by `multiprocessing`, so a user's script needs no `__main__` guard. Each runs under a
reaper in a session of its own, so Ctrl-C reaches only the caller, and nothing that a task starts outlives the caller.
"""

import pickle
import subprocess
import sys
from collections.abc import Callable, Generator, Sequence
from multiprocessing.connection import Pipe, wait
from typing import Any, TypeVar

import cloudpickle

from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.workers.child import WorkerReply
from pokerdojo.runtime.workers.interface import Stream, WorkerDiedError, Workers
from pokerdojo.runtime.workers.processes import Lifeline, describe_exit, python_command

T = TypeVar("T")

_SECONDS_TO_EXIT = 1.0


class _Process:
    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        self.lifeline = Lifeline()
        with theirs, self.lifeline.far_end as far_end:
            descriptors = [theirs.fileno(), far_end.fileno()]
            self._reaper = subprocess.Popen(
                python_command("pokerdojo.runtime.workers.child", *map(str, descriptors)),
                stdin=subprocess.DEVNULL,
                stdout=2,
                pass_fds=descriptors,
                start_new_session=True,
            )
        self.connection.send(sys.path)

    def end(self) -> int:
        """Let the worker clean up, kill whatever is left, and return the worker's exit status."""
        self.connection.close()
        status = self.lifeline.close()
        self._reaper.wait()
        return status


class _LocalStream(Stream[T]):
    def __init__(self, workers: "LocalWorkers", process: _Process) -> None:
        self._workers = workers
        self.process: _Process | None = process

    def __next__(self) -> T:
        if self.process is None:
            raise StopIteration
        try:
            reply, content = pickle.loads(self.process.connection.recv_bytes())
        except (EOFError, ConnectionError):
            self.process.lifeline.status(_SECONDS_TO_EXIT)  # it may still be exiting, with a status of its own
            status = self._workers.discard(self.process).end()
            self.process = None
            raise WorkerDiedError(f"a worker process {describe_exit(status)}") from None
        if reply is WorkerReply.VALUE:
            value: T = content
            return value
        self._workers.idle.append(self.process)
        self.process = None
        raise content if reply is WorkerReply.ERROR else StopIteration

    def close(self) -> None:
        if self.process in self._workers.processes:
            self._workers.discard(self.process).end()
        self.process = None


class LocalWorkers(Workers):
    def __init__(self, count: int) -> None:
        self.count = count
        self.processes: list[_Process] = []
        self.idle: list[_Process] = []

    def stream(self, generator: Callable[..., Generator[T, None, None]], *arguments: object) -> Stream[T]:
        try:
            task = cloudpickle.dumps((generator, arguments))
        except (pickle.PicklingError, TypeError) as error:
            raise InputError(f"this cannot be sent to a worker process ({error}); use workers=0") from error
        if not self.idle:
            self.processes.append(_Process())
            self.idle.append(self.processes[-1])
        process = self.idle.pop()
        process.connection.send_bytes(task)
        return _LocalStream(self, process)

    def ready(self, streams: Sequence[Stream[T]], timeout: float | None = None) -> list[Stream[T]]:
        by_connection: dict[Any, Stream[T]] = {}
        for stream in streams:
            assert isinstance(stream, _LocalStream)
            if stream.process is None:
                return [stream]
            by_connection[stream.process.connection] = stream
        return [by_connection[connection] for connection in wait(list(by_connection), timeout)]

    def discard(self, process: _Process) -> _Process:
        self.processes.remove(process)
        return process

    def close(self) -> None:
        for process in self.processes:
            process.lifeline.cut()
        while self.processes:
            self.processes.pop().end()
        self.idle.clear()
