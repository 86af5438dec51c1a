"""Workers for `--workers 0`, which run each task in the calling process."""

from collections.abc import Callable, Generator, Sequence
from typing import Any, TypeVar

from pokerdojo.runtime.workers.interface import Stream, Workers

T = TypeVar("T")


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
