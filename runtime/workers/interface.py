"""The interface through which long jobs use more than one core. Tasks share no memory or disk with their caller."""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import Generic, Self, TypeVar

from pokerdojo.runtime.errors import PokerdojoError

T = TypeVar("T")
R = TypeVar("R")

MOST_RETRIES = 3
"""How often a task is started again at one place after its worker is lost. After that, the task is the likely cause."""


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


def usable_cores() -> list[int]:
    if hasattr(os, "sched_getaffinity"):
        return sorted(os.sched_getaffinity(0))
    return list(range(os.cpu_count() or 1))
