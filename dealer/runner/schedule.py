"""Spreads the parts of any number of matches over the workers."""

import os
from collections import Counter, deque
from collections.abc import Callable, Iterator
from typing import Generic, NamedTuple, TypeVar

from pokerdojo.dealer.runner.run import Run
from pokerdojo.dealer.seating.supervision import play_seating
from pokerdojo.dealer.seating.task import SeatingUpdate
from pokerdojo.protocol.acpc.log import FaultNote
from pokerdojo.runtime.workers.pool import (
    MOST_RETRIES,
    InlineWorkers,
    Stream,
    WorkerDiedError,
    WorkerLostError,
    Workers,
    usable_cores,
)
from pokerdojo.runtime.workers.processes import ANY_CORE

RunT = TypeVar("RunT", bound=Run)


class _Running(NamedTuple, Generic[RunT]):
    match: RunT
    part: int
    core: int


class Schedule(Generic[RunT]):
    """Takes each match from `matches` only when there is a worker for it, and closes it after `on_finish`."""

    def __init__(self, matches: Iterator[RunT], workers: Workers, on_finish: Callable[[RunT], None]) -> None:
        self._matches, self._workers, self._on_finish = matches, workers, on_finish
        self._waiting: deque[tuple[RunT, int]] = deque()
        self._running: dict[Stream[SeatingUpdate], _Running[RunT]] = {}
        self._losses = Counter[tuple[object, ...]]()
        self.under_way: list[RunT] = []
        cores = usable_cores()
        turn = os.getpid() % len(cores)  # so that runs side by side do not all take the first cores
        self._cores = cores[turn:] + cores[:turn]

    def run(self, on_progress: Callable[[], None]) -> None:
        try:
            while self._fill():
                on_progress()
                due = [stream for stream, task in self._running.items() if not task.match.is_ahead(task.part)]
                for stream in self._workers.ready(due):
                    if stream in self._running:
                        self._read(stream)
        finally:
            for stream in self._running:
                stream.close()
            for match in self.under_way:
                match.close()

    def _fill(self) -> bool:
        """Start what there is room for. Returns whether anything is running."""
        # A match that may stop early needs all its seatings at once, however few the workers.
        while len(self._running) < self._workers.count or (self._waiting and self._waiting[0][0].rule):
            if self._waiting:
                self._start(*self._waiting.popleft())
            elif match := next(self._matches, None):
                self.under_way.append(match)
                self._waiting.extend((match, part) for part in match.unplayed())
                self._finish_if_over(match)
            else:
                break
        return bool(self._running)

    def _start(self, match: RunT, part: int) -> None:
        load = Counter(task.core for task in self._running.values())
        core = min(self._cores, key=load.__getitem__)
        inline = isinstance(self._workers, InlineWorkers)  # the caller's own process is neither pinned nor forked
        pin = None if inline else ANY_CORE if self._workers.remote else core
        task = match.task(part, pin, supervised=not inline)
        self._running[self._workers.stream(play_seating, task)] = _Running(match, part, core)

    def _read(self, stream: Stream[SeatingUpdate]) -> None:
        match, part, _ = self._running[stream]
        try:
            match.receive(part, next(stream))
        except StopIteration:
            del self._running[stream]
        except WorkerDiedError as error:
            if isinstance(error, WorkerLostError) and self._try_again(stream):
                self._finish_if_over(match)
                return
            suspects = " or ".join(match.labels)
            cause = f"may have crashed in process: {error}" if match.config.in_process else f"lost its dealer: {error}"
            match.stop(part, FaultNote(match.next_hand(part), suspects, cause, "", "stop"))
        self._finish_if_over(match)

    def _try_again(self, stream: Stream[SeatingUpdate]) -> bool:
        """Go on from the last hand received, as `--resume` would."""
        match, part, _ = self._running[stream]
        place = (*match.labels, part, match.next_hand(part))
        self._losses[place] += 1
        if self._losses[place] > MOST_RETRIES:
            return False
        del self._running[stream]
        match.interrupted(part)
        if part in match.unplayed():
            self._waiting.appendleft((match, part))
        return True

    def _finish_if_over(self, match: RunT) -> None:
        streams = [stream for stream, task in self._running.items() if task.match is match]
        if match.ended_early:
            self._waiting = deque(entry for entry in self._waiting if entry[0] is not match)
            for stream in streams:
                del self._running[stream]
                stream.close()
        elif streams or any(entry[0] is match for entry in self._waiting):
            return
        match.finish()
        self._on_finish(match)
        self.under_way.remove(match)
        match.close()
