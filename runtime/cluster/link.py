"""The connection to a Dask scheduler, kept in a thread of its own."""

import asyncio
import logging
import threading
import warnings
from collections.abc import Callable, Coroutine
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar
from uuid import uuid4

import dask.config
import dask.utils
import distributed

from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.workers.interface import WorkerLostError

T = TypeVar("T")

_SECONDS_TO_CONNECT = 10
_SECONDS_BETWEEN_POLLS = 1.0
_SECONDS_TO_CLOSE = 5
_USUAL_PORT = 8786


class SchedulerLostError(PokerdojoError):
    pass


class Link:
    """`threads` has each worker's address and its number of threads. `failure` is set once the scheduler is gone."""

    def __init__(self, address: str) -> None:
        self.address = address if address.rpartition(":")[2].isdecimal() else f"{address}:{_USUAL_PORT}"
        self.threads: dict[str, int] = {}
        self.failure: SchedulerLostError | None = None
        self._client: Any = None
        self._polling: asyncio.Task[None] | None = None
        # Dask logs a lost connection as tracebacks. pokerdojo reports it in a message of its own.
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        warnings.filterwarnings("ignore", "Sending large graph")
        self._loop = asyncio.new_event_loop()
        self._loop.set_exception_handler(lambda *_: None)  # cancelled waits leave errors behind
        threading.Thread(target=self._loop.run_forever, daemon=True).start()
        try:
            self._soon(self._connect()).result()
        except (OSError, ValueError, TypeError, RuntimeError, AssertionError) as error:
            self.close()
            raise InputError(f"there is no Dask scheduler at {self.address}: {error.__cause__ or error}") from None

    def call(self, worker: str, function: Callable[..., T], *arguments: object) -> Future[T]:
        """Run a task on that worker and no other. It fails with `WorkerLostError` if the worker goes."""
        return self._soon(self._call(worker, function, arguments))

    def close(self) -> None:
        with suppress(Exception):
            self._soon(self._disconnect()).result(_SECONDS_TO_CLOSE)
        self._loop.call_soon_threadsafe(self._loop.stop)

    def _soon(self, work: Coroutine[Any, Any, T]) -> Future[T]:
        return asyncio.run_coroutine_threadsafe(work, self._loop)

    async def _connect(self) -> None:
        seconds = min(
            _SECONDS_TO_CONNECT, dask.utils.parse_timedelta(dask.config.get("distributed.comm.timeouts.connect"))
        )
        self._client = distributed.Client(self.address, timeout=seconds, asynchronous=True, set_as_default=False)
        await self._client
        self.threads = await self._client.nthreads()
        self._polling = asyncio.create_task(self._poll_workers())

    async def _poll_workers(self) -> None:
        with suppress(Exception):
            while self._client.status == "running":
                self.threads = await self._client.nthreads()
                await asyncio.sleep(_SECONDS_BETWEEN_POLLS)
        self._lose_scheduler()

    def _lose_scheduler(self) -> SchedulerLostError:
        self.failure = self.failure or SchedulerLostError(f"the Dask scheduler at {self.address} has gone")
        return self.failure

    async def _call(self, worker: str, function: Callable[..., T], arguments: tuple[object, ...]) -> T:
        if self._client.status != "running":
            raise self._lose_scheduler()
        key = f"pokerdojo_{function.__name__}-{uuid4().hex}"
        # In a partial, the arguments are not searched for other tasks, which would be slow.
        task = self._client.submit(partial(function, *arguments), key=key, workers=[worker], pure=False)
        answer = asyncio.ensure_future(task.result())
        try:
            # Dask would keep the task for ever, in case a worker of that address came back.
            while not (await asyncio.wait([answer], timeout=_SECONDS_BETWEEN_POLLS))[0]:
                if self.failure or self._client.status != "running":
                    raise self._lose_scheduler()
                if worker not in self.threads:
                    raise WorkerLostError(f"the worker at {worker} has gone")
            outcome: T = self._outcome(answer, worker)
            return outcome
        finally:
            answer.cancel()
            task.release()

    def _outcome(self, answer: "asyncio.Future[T]", worker: str) -> T:
        error = asyncio.CancelledError() if answer.cancelled() else answer.exception()
        if error is None:
            return answer.result()
        if self._client.status != "running":
            raise self._lose_scheduler()
        if isinstance(error, distributed.KilledWorker | asyncio.CancelledError | CancelledError):
            raise WorkerLostError(f"the worker at {worker} has gone")
        raise PokerdojoError(
            f"the cluster could not run a task on {worker} ({error!r:.300}). "
            "The scheduler and every worker need this release of pokerdojo, and room on their disks."
        )

    async def _disconnect(self) -> None:
        for task in asyncio.all_tasks():
            if task is self._polling or getattr(task.get_coro(), "__qualname__", "") == self._call.__qualname__:
                task.cancel()
        if self._client:
            await self._client.close(timeout=1)
