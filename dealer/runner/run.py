"""What a match and a series of tournaments have in common while under way: seatings, and news of their bots."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from textwrap import indent
from typing import Any, NamedTuple

from pokerdojo.analysis.statistics.stopping import StoppingRule
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.output.bot_output import BotOutput
from pokerdojo.dealer.seating.task import SeatingTask, SeatingUpdate
from pokerdojo.engine_c.play.table import Played
from pokerdojo.protocol.acpc.log import CONSEQUENCES, FaultNote, format_note
from pokerdojo.runtime.progress import Listener, Notice


class Fault(NamedTuple):
    """A bot failed in the match between `players`. Seatings count from 1, as their logs do, and hands from 0."""

    players: tuple[str, ...]
    seating: int
    hand: int
    player: str
    cause: str
    output: str
    then: str

    def __str__(self) -> str:
        where = f"hand {self.hand} of seating {self.seating}, {' vs '.join(self.players)}"
        return f"{self.player} {self.cause} [{where}]; {CONSEQUENCES.get(self.then, self.then)}"

    @property
    def note(self) -> FaultNote:
        return FaultNote(self.hand, self.player, self.cause, self.output, self.then)

    def with_output(self) -> str:
        return f"{self}. Its output ends:\n{indent(self.output, '  ')}" if self.output else str(self)

    def to_json(self) -> dict[str, Any]:
        return self._asdict()


class Run(ABC):
    """What a `Schedule` plays. `seatings` has the player in each seat, and bots' output goes into `output_in`."""

    rule: StoppingRule | None = None

    def __init__(
        self,
        bots: Sequence[BotSpec],
        seatings: Sequence[Sequence[int]],
        config: MatchConfig,
        adapts: Mapping[str, bool],
        output_in: Path | None,
        listener: Listener,
    ) -> None:
        self.config = config
        self.labels = [bot.label for bot in bots]
        self._seated = [[bots[player] for player in seating] for seating in seatings]
        self._adapting = frozenset(label for label in self.labels if adapts[label])
        self._listener = listener
        self._keeps_output = bool(output_in)
        self._output = BotOutput(output_in, self.labels, listener)
        self._warnings: dict[tuple[int, str], int] = {}
        self._earlier_warnings = Counter[str]()
        self.faults: list[Fault] = []
        self.stopped_by: Fault | None = None

    @abstractmethod
    def unplayed(self) -> list[int]:
        """The seatings that have something left to play."""

    @abstractmethod
    def task(self, seating: int, core: int | None, *, watch_for_stalls: bool) -> SeatingTask: ...

    @abstractmethod
    def next_hand(self, seating: int) -> int: ...

    @abstractmethod
    def _keep(self, seating: int, played: Played) -> None: ...

    @abstractmethod
    def finish(self) -> None: ...

    @abstractmethod
    def close(self) -> None: ...

    @property
    def ended_early(self) -> bool:
        return bool(self.stopped_by)

    def is_ahead(self, seating: int) -> bool:
        """Whether a seating should wait for the others."""
        return False

    def _log_name(self, seating: int) -> str:
        return f"seating-{seating + 1:0{len(str(len(self._seated)))}}.log"

    def _fault(self, seating: int, note: FaultNote) -> Fault:
        return Fault(tuple(self.labels), seating + 1, note.hand, note.player, note.cause, note.output, note.then)

    def _faults_in(self, seating: int) -> list[FaultNote]:
        return [fault.note for fault in self.faults if fault.seating == seating + 1]

    def interrupted(self, seating: int) -> None:
        """The seating will go on as a new task, which counts its warnings from zero."""
        for label in self.labels:
            if (seating, label) in self._warnings:
                self._earlier_warnings[label] += self._warnings.pop((seating, label))

    def receive(self, seating: int, block: SeatingUpdate) -> None:
        self._keep(seating, block.played)
        for label, port in block.open_ports.items():
            which = f"seating {seating + 1} of {len(self._seated)}"
            self._listener(Notice(f"{label}, {which}: waiting on {self.config.listen} port {port}"))
        for label, (count, first) in block.warnings.items():
            if label not in self.warnings:
                self._listener(Notice(f"warning: {label}: {first}"))
            self._warnings[seating, label] = count
        for note in block.faults:
            self._record_fault(seating, note)
        for label, output in block.output.items():
            if self._keeps_output or not self.stopped_by:  # the fault's message ends with it
                self._output.add(seating, label, output)

    def stop(self, seating: int, note: FaultNote) -> None:
        """End the match for a fault that its seating could not report."""
        self.receive(seating, SeatingUpdate(Played(0, b"", format_note(note).encode()), [note]))

    def _record_fault(self, seating: int, note: FaultNote) -> None:
        fault = self._fault(seating, note)
        self.faults.append(fault)
        if note.then == "stop":
            self.stopped_by = fault  # whoever runs the match puts that into words
        self._listener(Notice("" if self.stopped_by is fault else f"fault: {fault}", note.failure))

    @property
    def warnings(self) -> dict[str, int]:
        """By label, how many replies the dealer had to mend or skip."""
        totals = dict(self._earlier_warnings)
        for (_, label), count in self._warnings.items():
            totals[label] = totals.get(label, 0) + count
        return totals
