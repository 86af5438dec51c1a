"""Plays a seating on a worker, so that a user's in-process bot fails just as it would over a socket.

The table and its bots run in a `SupervisedProcess`. When a bot stalls or crashes, that process is lost, with the other
bots' memory and the hands of the unfinished block. The seating is then replayed from the end of the last block, as
`--resume` would do it: bots that adapt are shown their earlier hands, and the block is played again. This time the
fatal call is not made. The bot fails at that point in the ordinary way, and `on_fault` decides what follows.
"""

from collections import Counter
from collections.abc import Generator, Iterator
from dataclasses import replace
from tempfile import SpooledTemporaryFile
from time import monotonic
from typing import IO

from pokerdojo.bots.player import is_users_file
from pokerdojo.dealer.seating.calls import FatalCall, hand_of, is_launch, seat_of
from pokerdojo.dealer.seating.play import play_monitored
from pokerdojo.dealer.seating.seat import fault_note
from pokerdojo.dealer.seating.task import NO_HANDS, SeatingTask, SeatingUpdate
from pokerdojo.protocol.acpc.log import format_note
from pokerdojo.runtime.workers.monitor import CallMonitor
from pokerdojo.runtime.workers.output import last_lines
from pokerdojo.runtime.workers.processes import describe_exit
from pokerdojo.runtime.workers.supervisor import CallFailedError, SupervisedProcess, supervised_process

_LOG_BYTES_IN_MEMORY = 1 << 24
_FRAMES_SHOWN = 4
_SECONDS_WORTH_REPLAYING_TO_STOP = 60.0
"""A match that will stop anyway is not replayed for longer than this, just to recover its last hands and its state."""


def play_seating(task: SeatingTask) -> Generator[SeatingUpdate, None, None]:
    """The task that a worker is given. Built-in bots, and bots behind sockets, need no supervisor."""
    if task.supervised and task.runs_user_code_in_process:
        with SpooledTemporaryFile(_LOG_BYTES_IN_MEMORY) as log:
            yield from _Supervision(task, log).play()
    else:
        yield from play_monitored(CallMonitor(), task)


class _Supervision:
    """`_task` is always what is left to play. `log` collects the hands that a replay would show to adapting bots."""

    def __init__(self, task: SeatingTask, log: IO[bytes]) -> None:
        self._caller_wants_log = task.keep_log
        self._has_adapting_bots = any(bot.label in task.adapting for bot in task.bots)
        self._task = replace(task, keep_log=task.keep_log or self._has_adapting_bots)
        self._log = log
        self._started = self._last_update = monotonic()
        self._warnings = Counter[str]()
        """By label, the warnings passed on so far. Each attempt counts its own from zero."""

    def play(self) -> Iterator[SeatingUpdate]:
        while True:
            with supervised_process() as process:
                try:
                    yield from self._attempt(process)
                    return
                except CallFailedError as failure:
                    seat = seat_of(failure.call)
                    fatal = self._describe(failure, process.output[seat].tail())
                    printed = process.output[seat].take(final=True)
            task, label = self._task, self._task.bots[seat].label
            update = SeatingUpdate(output={label: printed} if printed else {})
            hand = max(hand_of(fatal.call), task.first_hand)
            if task.config.on_fault == "stop" and (is_launch(fatal.call) or not self._may_replay()):
                note = fault_note(hand, label, fatal.cause, fatal.output, "stop")
                yield replace(update, played=NO_HANDS._replace(log=format_note(note).encode()), faults=[note])
                return
            yield update
            self._task = self._replay_of(task, fatal)

    def _attempt(self, process: SupervisedProcess) -> Iterator[SeatingUpdate]:
        earlier_warnings = self._warnings.copy()
        for update in process.run(play_monitored, self._task, limit=self._limit_of):
            self._advance(update)
            for label, (count, first) in update.warnings.items():
                self._warnings[label] = earlier_warnings[label] + count
                update.warnings[label] = self._warnings[label], first
            update.output = self._take_output(process, final=any(note.then == "stop" for note in update.faults))
            yield update if self._caller_wants_log else replace(update, played=update.played._replace(log=b""))
        if output := self._take_output(process, final=True):
            yield SeatingUpdate(output=output)

    def _limit_of(self, call: int) -> float:
        budgets = self._task.config.budgets
        return budgets.startup if is_launch(call) else budgets.timeout

    def _take_output(self, process: SupervisedProcess, *, final: bool) -> dict[str, bytes]:
        taken = {bot.label: process.output[seat].take(final=final) for seat, bot in enumerate(self._task.bots)}
        return {label: output for label, output in taken.items() if output}

    def _advance(self, update: SeatingUpdate) -> None:
        self._last_update = monotonic()
        if self._has_adapting_bots and self._may_replay():
            self._log.write(update.played.log)
        if update.played.hands:
            task = self._task.after(update)
            pending = tuple(fatal for fatal in task.fatal_calls if hand_of(fatal.call) >= task.first_hand)
            self._task = replace(task, fatal_calls=pending, is_replay=True)

    def _may_replay(self) -> bool:
        seconds_of_play = self._last_update - self._started  # a stall itself is not repeated
        is_quick = not self._has_adapting_bots or seconds_of_play < _SECONDS_WORTH_REPLAYING_TO_STOP
        return is_quick or self._task.config.on_fault != "stop"

    def _replay_of(self, task: SeatingTask, fatal: FatalCall) -> SeatingTask:
        self._log.seek(0)
        log = task.earlier_log + self._log.read()
        self._log.seek(0)
        self._log.truncate()
        return replace(task, earlier_log=log, fatal_calls=(*task.fatal_calls, fatal))

    def _describe(self, failure: CallFailedError, printed: str) -> FatalCall:
        """The fault in the words that it would have over a socket, with the user's lines of the stack."""
        if failure.status is None:
            late = "did not start in time" if is_launch(failure.call) else "did not answer in time"
            cause = f"{late} {self._task.config.budgets.describe_limit(starting=is_launch(failure.call))}"
        else:
            cause = describe_exit(failure.status) + (" while starting" if is_launch(failure.call) else "")
        frames = [f"  {frame}" for frame in failure.stack if is_users_file(frame.removeprefix('File "'))]
        return FatalCall(failure.call, cause, last_lines(printed, *frames[-_FRAMES_SHOWN:]))
