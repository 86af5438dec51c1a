"""What a match and a series of tournaments have in common while they are under way."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pokerdojo.analysis.statistics.stopping import StoppingRule
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.output.bot_output import BotOutput
from pokerdojo.dealer.output.folder import log_name, repeat_folder
from pokerdojo.dealer.output.thinking_file import SeatingTimes, add_times
from pokerdojo.dealer.runner.faults import Fault
from pokerdojo.dealer.runner.parts import Part, Seating
from pokerdojo.dealer.seating.inspection import Adaptation
from pokerdojo.dealer.seating.task import SeatingTask, SeatingUpdate
from pokerdojo.engine_c.play.stopwatch import ThinkingTime
from pokerdojo.engine_c.play.table import Played
from pokerdojo.protocol.acpc.log import FaultNote, format_note
from pokerdojo.runtime.progress import Listener, Notice


class RunContext(NamedTuple):
    """What the runner gives to each `Run`."""

    config: MatchConfig
    adaptation: Adaptation
    folder: Path | None
    """Where the logs go, if any are kept. A run goes on from the logs that it finds there."""
    keeps_output: bool
    """Whether what the bots print is written beside the logs. If not, its first lines go to the listener."""
    listener: Listener

    def in_subfolder(self, name: str) -> "RunContext":
        return self._replace(folder=self.folder and self.folder / name)


class Run(ABC):
    """All the play of one group of bots. A `Schedule` refers to its parts by their index in `parts`.

    A subclass fills `parts` with what is left to play, and stores the hands that come back.

    Args:
        bots: The players, in the order given.
        orders: For each seating of a match, the index of the player in each seat.
        context: What the runner provides.
    """

    rule: StoppingRule | None = None

    def __init__(self, bots: Sequence[BotSpec], orders: Sequence[Sequence[int]], context: RunContext) -> None:
        self.config, self.context = context.config, context
        self.labels = [bot.label for bot in bots]
        self.seatings: list[list[Seating]] = []
        """By repeat, and then by index."""
        self.parts: list[Part] = []
        self.faults: list[Fault] = []
        self.stopped_by: Fault | None = None
        self._warnings = Counter[str]()
        self._times: SeatingTimes = {}
        self._replayed = context.adaptation.replayed.intersection(self.labels)
        self._outputs: list[BotOutput] = []
        shown_output = BotOutput(None, self.labels, context.listener)
        lineups = [[bots[player] for player in order] for order in orders]
        for repeat, config in enumerate(self.config.single_matches()):
            folder = context.folder and repeat_folder(context.folder, repeat, self.config.repeats)
            paths = [folder and folder / log_name(index, len(orders)) for index in range(len(orders))]
            self.seatings.append([Seating(config, repeat, n, lineup, paths[n]) for n, lineup in enumerate(lineups)])
            keeps = context.keeps_output
            self._outputs.append(BotOutput(folder, self.labels, context.listener) if keeps else shown_output)

    @abstractmethod
    def _store(self, seating: Seating, played: Played) -> None:
        """Log and count the next hands of a seating."""

    @abstractmethod
    def finish(self) -> None:
        """Called once no part is being played any more, unless the run was interrupted."""

    def close(self) -> None:
        """Release any files. It is always called."""
        for part in self.parts:
            part.close()

    @property
    def ended_early(self) -> bool:
        return bool(self.stopped_by)

    @property
    def warnings(self) -> dict[str, int]:
        """By label, how many of a bot's replies the dealer had to correct or skip."""
        return dict(self._warnings)

    @property
    def thinking(self) -> dict[str, ThinkingTime]:
        """By label, the time of each bot that was timed, over all seatings."""
        totals: dict[str, ThinkingTime] = {}
        for by_label in self._times.values():
            add_times(totals, by_label)
        return {label: totals[label] for label in self.labels if label in totals}

    def unplayed(self) -> list[int]:
        """The parts that have something left to play."""
        return [] if self.ended_early else [index for index, part in enumerate(self.parts) if part.remaining]

    def next_hand(self, part: int) -> int:
        return self.parts[part].next_hand

    def is_ahead(self, part: int) -> bool:
        """Whether a part should wait for the other seatings."""
        return False

    def task(self, part: int, core: int | None, *, supervised: bool) -> SeatingTask:
        """What a worker needs to play the rest of a part."""
        seating, first_hand = self.parts[part].seating, self.parts[part].next_hand
        log, place = seating.log_path, self._place_of(seating)
        times = self._times.get((seating.repeat, seating.index), {})
        return SeatingTask(
            seating.config,
            seating.index,
            seating.bots,
            keep_log=log is not None,
            first_hand=first_hand,
            end_hand=self.parts[part].end_hand,
            earlier_faults=[fault.note for fault in self.faults if (fault.repeat, fault.seating) == place],
            earlier_log=log.read_bytes() if log and first_hand and self._replayed else b"",
            seconds_used={label: time.seconds for label, time in times.items()},
            adapting=self._replayed,
            core=core if self.config.pin and not self.config.in_process else None,
            supervised=supervised,
        )

    def interrupted(self, part: int) -> None:
        """The part's worker was lost, and the part will go on in a new task."""
        self.parts[part].restart()

    def receive(self, part: int, update: SeatingUpdate) -> None:
        """Take an update from the worker that plays a part."""
        for in_order in self.parts[part].receive(update):
            self._apply(self.parts[part].seating, in_order)
            if self.stopped_by:
                break

    def stop(self, part: int, note: FaultNote) -> None:
        """End the run for a fault that the part's worker could not report."""
        self.receive(part, SeatingUpdate(Played(0, b"", format_note(note).encode()), [note]))

    def _apply(self, seating: Seating, update: SeatingUpdate) -> None:
        listener = self.context.listener
        self._store(seating, update.played)
        if update.thinking:
            add_times(self._times.setdefault((seating.repeat, seating.index), {}), update.thinking)
        for label, port in update.open_ports.items():
            repeat = f"repeat {seating.repeat + 1} of {self.config.repeats}, " if self.config.repeats > 1 else ""
            which = f"{repeat}seating {seating.index + 1} of {len(self.seatings[0])}"
            listener(Notice(f"{label}, {which}: waiting on {self.config.listen} port {port}"))
        for label, (count, first) in update.warnings.items():
            if label not in self._warnings:
                listener(Notice(f"warning: {label}: {first}"))
            self._warnings[label] += count
        for note in update.faults:
            fault = self._add_fault(seating, note)
            if note.then == "stop":
                self.stopped_by = fault  # the caller reports this one, so the notice has no text
            listener(Notice("" if self.stopped_by is fault else f"fault: {fault}", note.failure))
        for label, output in update.output.items():
            if self.context.keeps_output or not self.stopped_by:  # the fault's message already ends with the output
                self._outputs[seating.repeat].add(seating.index, label, output)

    def _place_of(self, seating: Seating) -> tuple[int | None, int]:
        """The `repeat` and `seating` of a fault in this seating."""
        return seating.repeat + 1 if self.config.repeats > 1 else None, seating.index + 1

    def _add_fault(self, seating: Seating, note: FaultNote) -> Fault:
        repeat, number = self._place_of(seating)
        log = seating.log_path if self.context.keeps_output else None  # other logs are temporary
        what = note.hand, note.player, note.cause, note.output, note.then
        fault = Fault(tuple(self.labels), number, *what, repeat, note.state, log)
        self.faults.append(fault)
        return fault
