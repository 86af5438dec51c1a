"""The interface through which long jobs use more than one core. Tasks share no memory or disk with their caller."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, Generic, Self, TypeVar

from pokerdojo.runtime.errors import InputError, PokerdojoError

T = TypeVar("T")
R = TypeVar("R")

MOST_RETRIES = 3
"""A task that loses more workers than this without getting further is taken to be killing them."""


class WorkerDiedError(PokerdojoError):
    """A worker's process ended in the middle of a task."""


class WorkerLostError(WorkerDiedError):
    """A cluster lost a worker, most likely through no fault of its task, which may be started again."""


class Stream(ABC, Generic[T]):
    """What a generator yields on a worker. It runs only a little ahead of its reader."""

    @abstractmethod
    def __next__(self) -> T:
        """Wait for the next value. Raises whatever the generator raised."""

    @abstractmethod
    def close(self) -> None:
        """Stop the generator, letting it clean up."""


class Workers(ABC):
    """`count` is how many tasks can usefully run at once. More streams than that may be open."""

    count: int
    remote = False
    """Whether they are on other machines, where any stream may end in `WorkerLostError`."""

    @property
    def local_count(self) -> int:
        """How many threads to use for work that cannot leave this machine."""
        return len(usable_cores()) if self.remote else self.count

    @abstractmethod
    def stream(self, generator: Callable[..., Generator[T, None, None]], *arguments: object) -> Stream[T]: ...

    @abstractmethod
    def ready(self, streams: Sequence[Stream[T]]) -> list[Stream[T]]:
        """Wait until some of `streams` have something to give."""

    def map(self, function: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
        """The results in the order of `items`, whichever finishes first. A task whose worker is lost is run again."""
        waiting = enumerate(items)
        running: dict[Stream[R], tuple[int, T, int]] = {}
        finished: dict[int, R] = {}
        delivered = 0
        try:
            while True:
                while len(running) < self.count and (task := next(waiting, None)):
                    running[self.stream(_yield_result, function, task[1])] = (*task, 0)
                while delivered in finished:
                    yield finished.pop(delivered)
                    delivered += 1
                if not running:
                    return
                for stream in self.ready(list(running)):
                    index, item, losses = running[stream]
                    try:
                        result = next(stream)
                        next(stream, None)  # its end, which frees the worker
                        finished[index] = result
                    except WorkerLostError:
                        if losses == MOST_RETRIES:
                            raise
                        running[self.stream(_yield_result, function, item)] = index, item, losses + 1
                    del running[stream]
        finally:
            for stream in running:
                stream.close()

    @abstractmethod
    def close(self) -> None: ...

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


def _yield_result(function: Callable[[T], R], item: T) -> Generator[R, None, None]:
    yield function(item)


class _InlineStream(Stream[T]):
    def __init__(self, generator: Generator[T, None, None]) -> None:
        self._generator = generator

    def __next__(self) -> T:
        return next(self._generator)

    def close(self) -> None:
        self._generator.close()


class InlineWorkers(Workers):
    """Does the work in the calling process, where a debugger can follow it."""

    count = 1

    def __init__(self) -> None:
        self._generators: list[Generator[Any, None, None]] = []

    def stream(self, generator: Callable[..., Generator[T, None, None]], *arguments: object) -> Stream[T]:
        self._generators = [started for started in self._generators if getattr(started, "gi_frame", None)]
        self._generators.append(generator(*arguments))
        return _InlineStream(self._generators[-1])

    def ready(self, streams: Sequence[Stream[T]]) -> list[Stream[T]]:
        return list(streams)

    def close(self) -> None:
        for generator in self._generators:
            generator.close()


def usable_cores() -> list[int]:
    if hasattr(os, "sched_getaffinity"):
        return sorted(os.sched_getaffinity(0))
    return list(range(os.cpu_count() or 1))


def open_workers(count: int | None = None) -> Workers:
    """`count` local processes: one for each core by default, and none for 0, which works in the calling process."""
    if count is not None and count < 0:
        raise InputError(f"the number of workers cannot be {count}")
    if count == 0:
        return InlineWorkers()
    from pokerdojo.runtime.workers.local import LocalWorkers

    return LocalWorkers(count or len(usable_cores()))


def borrow_workers(workers: Workers | int | None) -> AbstractContextManager[Workers]:
    """The caller's own workers, left open afterwards, or else `open_workers` of that count."""
    return nullcontext(workers) if isinstance(workers, Workers) else open_workers(workers)
