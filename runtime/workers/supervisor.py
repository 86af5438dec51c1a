"""Runs untrusted calls in a child process, and watches them from outside.

A signal handler cannot interrupt a long call into C, code can catch whatever a handler raises, and a crash takes the
handler along. So the supervisor is another process. It reads the child's `CallMonitor` through shared memory, kills
the child when one call lasts too long, and reports which call was running when the child ended.

The child is a fork of a worker, which takes a few milliseconds. It is kept between tasks, so that the libraries which
untrusted code imports are loaded once.
"""

import faulthandler
import mmap
import os
import pickle
import signal
import threading
import traceback
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from itertools import takewhile
from multiprocessing.connection import Connection, Pipe, wait
from pathlib import Path
from time import monotonic
from typing import Any, TypeVar

import cloudpickle

from pokerdojo.runtime.workers.child import WorkerReply, run_task
from pokerdojo.runtime.workers.interface import WorkerDiedError
from pokerdojo.runtime.workers.monitor import CHANNELS, SHARED_CHANNEL, PipeMonitor
from pokerdojo.runtime.workers.output import OutputBuffer
from pokerdojo.runtime.workers.processes import Lifeline, describe_exit
from pokerdojo.runtime.workers.reaper import fork_under_reaper, has_children

T = TypeVar("T")

_RUNNING, _HAS_PRINTED, _PROCESS_ID = _CELLS = range(3)
_CHECKS_PER_LIMIT = 20
_SHORTEST_CHECK_INTERVAL, _LONGEST_CHECK_INTERVAL = 0.001, 0.1
_SECONDS_FOR_A_STACK = 0.5
_SECONDS_TO_EXIT = 1.0
_PIPE_BYTES = 1 << 16


class CallFailedError(Exception):
    """The process ended during `call`. `status` is its exit status, or None if it was killed for taking too long.

    `stack` has the Python frames that were running, outermost first, as `File "NAME", line N in FUNCTION`.
    """

    def __init__(self, call: int, status: int | None, stack: list[str]) -> None:
        super().__init__(call, status, stack)
        self.call, self.status, self.stack = call, status, stack


class SupervisedProcess:
    """`output` has what each channel has printed during the current task."""

    def __init__(self) -> None:
        self._cells = memoryview(mmap.mmap(-1, 8 * len(_CELLS))).cast("Q")
        self._connection, theirs = Pipe()
        self._lifeline = Lifeline()
        readers, writers = zip(*(os.pipe() for _ in range(CHANNELS + 1)), strict=True)
        *self._pipes, self._stack_pipe = readers
        self.output = [OutputBuffer() for _ in range(CHANNELS)]
        self.is_reusable = True
        self._last_channel = 0
        self._reaper = os.fork()
        if self._reaper == 0:
            try:
                fork_under_reaper(self._lifeline.far_end.detach())
                _serve(theirs, self._cells, writers)
            except BaseException:
                traceback.print_exc(limit=-1)
            finally:
                os._exit(1)
        theirs.close()
        self._lifeline.far_end.close()
        self._writers = writers  # kept open, so that a pipe never reads as ended
        for reader in readers:
            os.set_blocking(reader, False)

    def run(
        self, generator: Callable[..., Generator[T, None, None]], *arguments: object, limit: Callable[[int], float]
    ) -> Iterator[T]:
        """Yield what `generator(monitor, *arguments)` yields in the child.

        The child waits while the caller holds a value, so `output` then has exactly what was printed before it.

        Raises:
            CallFailedError: A call took more than `limit(call)` seconds, or the process ended during one.
            WorkerDiedError: The process ended between calls.
        """
        self.is_reusable, self.output = False, [OutputBuffer() for _ in range(CHANNELS)]
        self._cells[_RUNNING] = self._cells[_HAS_PRINTED] = 0
        message = pickle.dumps((Path.cwd(), cloudpickle.dumps((generator, arguments))))
        while True:
            reply, content = self._exchange(message, limit)
            if reply is WorkerReply.ERROR:
                raise content
            if reply is WorkerReply.END:
                self.is_reusable = content
                return
            yield content
            message = b""

    def _exchange(self, message: bytes, limit: Callable[[int], float]) -> Any:
        """Send the child a message, and watch it until it replies."""
        interval = min(max(limit(0) / _CHECKS_PER_LIMIT, _SHORTEST_CHECK_INTERVAL), _LONGEST_CHECK_INTERVAL)
        watched, lasted, checked = 0, 0.0, monotonic()
        try:
            self._connection.send_bytes(message)
            while self._connection not in self._read_output(interval):
                call, now = self._cells[_RUNNING], monotonic()
                # A long gap between checks means that this process was stopped, and most likely the child too.
                lasted = lasted + min(now - checked, interval + 1) if call == watched else 0
                watched, checked = call, now
                self._last_channel = call % CHANNELS if call else self._last_channel
                if call and lasted >= limit(call):
                    raise self._stalled(call)
            return self._connection.recv()
        except (EOFError, ConnectionError):
            status = self._lifeline.status(_SECONDS_TO_EXIT)
            status = -signal.SIGKILL if status is None else status
            self._read_output(0)
            if call := self._cells[_RUNNING]:
                raise CallFailedError(call, status, self._read_stack()) from None
            raise WorkerDiedError(f"a worker process {describe_exit(status)}") from None

    def _read_output(self, seconds: float) -> list[Any]:
        """Wait for output or a reply, and read the output. Returns what was ready."""
        ready = wait([self._connection, *self._pipes], seconds)
        # The child may have printed between the look at its pipes and the look at its connection.
        for channel, pipe in enumerate(self._pipes):
            if pipe in ready or self._connection in ready:
                with suppress(BlockingIOError):
                    self._keep_output(channel, os.read(pipe, _PIPE_BYTES))
        return ready

    def _keep_output(self, channel: int, chunk: bytes) -> None:
        call, self._cells[_HAS_PRINTED] = self._cells[_RUNNING], 1
        if channel == SHARED_CHANNEL:
            channel = call % CHANNELS if call else self._last_channel
        self._last_channel = channel
        self.output[channel].add(chunk)

    def _stalled(self, call: int) -> CallFailedError:
        with suppress(ProcessLookupError):
            os.kill(self._cells[_PROCESS_ID], signal.SIGVTALRM)  # it writes its stack, and then dies of the signal
        self._lifeline.status(_SECONDS_FOR_A_STACK)
        self._read_output(0)
        return CallFailedError(call, None, self._read_stack())

    def _read_stack(self) -> list[str]:
        with suppress(BlockingIOError):
            lines = os.read(self._stack_pipe, _PIPE_BYTES).decode("utf-8", "replace").splitlines()
            frames = (line.strip() for line in lines if line.startswith("  File "))
            # The frames outside the child's main loop are left over from the process that it was forked from.
            return list(takewhile(lambda frame: not frame.endswith(f" in {_serve.__name__}"), frames))[::-1]
        return []

    def end(self) -> None:
        """Kill the child and whatever it started."""
        self._connection.close()
        self._lifeline.close()
        os.waitpid(self._reaper, 0)
        for descriptor in (*self._pipes, self._stack_pipe, *self._writers):
            os.close(descriptor)


_idle: list[SupervisedProcess] = []


@contextmanager
def supervised_process(*, keep: bool = True) -> Iterator[SupervisedProcess]:
    """This worker's supervised child. With `keep`, it serves the next task too, if this one left nothing running."""
    process = _idle.pop() if _idle else SupervisedProcess()
    try:
        yield process
    finally:
        if keep and process.is_reusable:
            _idle.append(process)
        else:
            process.end()


def _serve(connection: "Connection[Any, Any]", cells: memoryview, pipes: tuple[int, ...]) -> None:
    """The child's main loop."""

    def send(reply: object) -> None:
        connection.send(reply)
        connection.recv_bytes()

    *outputs, stack_pipe = pipes
    discard, environment = os.open(os.devnull, os.O_WRONLY), dict(os.environ)
    cells[_PROCESS_ID] = os.getpid()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    faulthandler.enable(stack_pipe, all_threads=False)
    faulthandler.register(signal.SIGVTALRM, stack_pipe, all_threads=False, chain=True)
    while True:
        folder, task = pickle.loads(connection.recv_bytes())
        os.chdir(folder)
        reply, error = run_task(task, send, PipeMonitor(cells, outputs, discard))
        if os.environ != environment:
            os.environ.clear()
            os.environ.update(environment)
        left_nothing_running = threading.active_count() == 1 and not has_children()
        connection.send((reply, left_nothing_running if reply is WorkerReply.END else error))
