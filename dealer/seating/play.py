"""Plays one seating in this process. It writes no file: it yields its hands a block at a time."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import ExitStack, closing, nullcontext
from math import inf

from pokerdojo.bots.clock import consulting
from pokerdojo.bots.loading.module_scope import CALLER
from pokerdojo.dealer.seating.calls import seat_of
from pokerdojo.dealer.seating.local_seat import LocalSeat
from pokerdojo.dealer.seating.seat import Seat, StopSeatingError, seat_key
from pokerdojo.dealer.seating.socket_seat import SocketSeat
from pokerdojo.dealer.seating.task import NO_HANDS, SeatingTask, SeatingUpdate
from pokerdojo.engine_c.play.table import Played
from pokerdojo.protocol.acpc.log import FaultNote, format_note
from pokerdojo.runtime.workers.monitor import SHARED_CHANNEL, CallMonitor
from pokerdojo.runtime.workers.processes import kept_on_core

_HANDS_IN_A_FAST_BLOCK = 100


def play_monitored(monitor: CallMonitor, task: SeatingTask) -> Generator[SeatingUpdate, None, None]:
    """Play the seating, and tell `monitor` of each call into an in-process bot."""
    seats = [_make_seat(task, number, monitor) for number in range(len(task.bots))]
    clocks = [seat.clock for seat in seats if isinstance(seat, LocalSeat)]
    with closing(_play(task, seats, monitor)) as updates:
        while True:
            # Bots' modules and captured streams are in place only while a block is played, not while it is handled.
            with CALLER, consulting(*clocks), monitor.capturing() if task.runs_user_code_in_process else nullcontext():
                update = next(updates, None)
            if update is None:
                return
            yield update


def _play(task: SeatingTask, seats: list[Seat], monitor: CallMonitor) -> Generator[SeatingUpdate, None, None]:
    with ExitStack() as cleanup:
        cleanup.enter_context(kept_on_core(task.core))
        for seat in seats:
            cleanup.callback(seat.close)
        try:
            yield from _take_seats(task, seats)
            yield from _play_blocks(task, seats, monitor)
        except StopSeatingError:
            yield _update(task, seats, NO_HANDS, inf)
            return
        for seat in seats:
            seat.dismiss()
        for seat in seats:
            seat.close(gently=True)
        yield _update(task, seats, NO_HANDS, inf)


def _make_seat(task: SeatingTask, number: int, monitor: CallMonitor) -> Seat:
    bot, config = task.bots[number], task.config
    key = seat_key(config.seed, task.index, number)
    faults = [fault for fault in task.earlier_faults if fault.player == bot.label]
    used = task.seconds_used.get(bot.label, 0)
    if not config.in_process:
        return SocketSeat(bot, config, key, faults, used)
    fatal_calls = sorted(fatal for fatal in task.fatal_calls if seat_of(fatal.call) == number)
    return LocalSeat(
        bot, config, key, faults, used, is_timed=task.is_timed, number=number, monitor=monitor, fatal_calls=fatal_calls
    )


def _take_seats(task: SeatingTask, seats: list[Seat]) -> Iterator[SeatingUpdate]:
    local = [seat for seat in seats if isinstance(seat, LocalSeat)]
    for each in local:
        each.mute(task.is_replay)
    for seat in seats:
        seat.launch(task.first_hand)
    if ports := {seat.spec.label: seat.open_port for seat in seats if seat.open_port}:
        yield SeatingUpdate(open_ports=ports)
    for number, seat in enumerate(seats):
        seat.admit(task.first_hand)
        if seat.spec.label in task.adapting:
            seat.recall(task.earlier_views(number), task.first_hand)
    for each in local:
        each.mute(False)


def _play_blocks(task: SeatingTask, seats: list[Seat], monitor: CallMonitor) -> Iterator[SeatingUpdate]:
    first_hand = task.first_hand
    for played, next_hand in task.play([seat.policy() for seat in seats], [seat.key for seat in seats]):
        try:
            for seat in seats:
                seat.end_block(next_hand)
        except StopSeatingError:
            yield _update(task, seats, played, next_hand)
            return
        _route_descriptors(seats, monitor, is_fast=next_hand - first_hand >= _HANDS_IN_A_FAST_BLOCK)
        first_hand = next_hand
        yield _update(task, seats, played, next_hand)


def _route_descriptors(seats: Sequence[Seat], monitor: CallMonitor, *, is_fast: bool) -> None:
    """Decide how to tell whose output it is when C code or a child process prints.

    Pointing the descriptors at a bot's own channel before each call takes two system calls. That is skipped while
    the bots are both fast and silent, and the supervisor then credits output to the bot that it sees running.
    """
    local = [(number, seat) for number, seat in enumerate(seats) if isinstance(seat, LocalSeat)]
    printers = [number for number, seat in local if seat.spec.runs_user_code]
    before_each_call = len(printers) > 1 and (monitor.has_printed or not is_fast)
    for _, seat in local:
        seat.route_descriptors(before_each_call)
    if printers and not before_each_call:
        monitor.route_descriptors(printers[0] if len(printers) == 1 else SHARED_CHANNEL)


def _update(task: SeatingTask, seats: list[Seat], played: Played, next_hand: float) -> SeatingUpdate:
    update = SeatingUpdate(played, next_hand=int(next_hand) if played.hands else 0)
    for seat in seats:
        # A fault that stops the seating waits for the last update, after all the hands that came before it.
        while seat.faults and seat.faults[0].hand < next_hand:
            update.faults.append(seat.faults.pop(0))
        if task.is_timed:
            update.thinking[seat.spec.label] = seat.take_thinking_time()
        if seat.warning_count:
            update.warnings[seat.spec.label] = seat.warning_count, seat.first_warning
        if output := seat.take_output(final=next_hand == inf):
            update.output[seat.spec.label] = output
    if update.faults and task.keep_log:
        update.played = played._replace(log=_with_notes(played.log, update.faults))
    return update


def _with_notes(log: bytes, faults: list[FaultNote]) -> bytes:
    """Put each note just before its hand, so that a log cut anywhere holds no hand without its note."""
    for fault in faults:
        found = (b"\n" + log).find(b"\nSTATE:%d:" % fault.hand)
        start = len(log) if found < 0 else found
        log = log[:start] + format_note(fault).encode() + log[start:]
    return log
