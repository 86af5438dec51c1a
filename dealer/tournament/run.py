"""A series of tournaments under way, as the calling process keeps it: its logs and its places."""

import os
from collections.abc import Sequence
from mmap import ACCESS_READ, mmap
from pathlib import Path
from time import monotonic

import numpy as np

from pokerdojo.analysis.logs.findings import ReadFindings
from pokerdojo.analysis.tournaments.logs import FINISH_MARK, read_seatings
from pokerdojo.analysis.tournaments.standings import Outcomes, standings
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.runner.faults import in_order_of_play
from pokerdojo.dealer.runner.parts import Part, Seating
from pokerdojo.dealer.runner.run import Run, RunContext
from pokerdojo.dealer.tournament.seating import TournamentTask
from pokerdojo.engine_c.play.table import Played
from pokerdojo.engine_c.play.tournament import Structure
from pokerdojo.protocol.acpc.log import TournamentsNote, format_note
from pokerdojo.protocol.structure import structure_settings
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import LineFile, write_atomically
from pokerdojo.runtime.progress import Score

_RECOUNT_DELAY = 50
"""The live standings are counted again only after this many times as long as the last count took."""


class TournamentRun(Run):
    """Each seating moves the players round by one seat, over the same cards. It is played as one part.

    Args:
        bots: The players, one for each seat.
        structure: The stacks, blinds and prizes.
        tournaments: The number of tournaments in all, over every seating.
        context: What the runner provides.
    """

    def __init__(self, bots: Sequence[BotSpec], structure: Structure, tournaments: int, context: RunContext) -> None:
        seats = structure.seats
        count = min(seats, tournaments) if context.config.duplicate else 1
        super().__init__(bots, [[(seat + turn) % seats for seat in range(seats)] for turn in range(count)], context)
        self.structure, self.tournaments = structure, tournaments
        self._scores: list[Score] = []
        self._recount_at = 0.0
        self._places = [bytearray() for _ in range(count)]
        """For each seating, a row for each tournament played, with the place of each seat."""
        self._files: dict[Seating, LineFile] = {}
        for seating in self.seatings[0]:
            planned = len(range(seating.index, tournaments, count))
            next_hand = self._recover(seating, planned)
            self.parts.append(Part(seating, next_hand, planned - self._played(seating)))

    def _note(self, seating: Seating) -> TournamentsNote:
        settings = structure_settings(self.structure)
        return TournamentsNote(seating.index, len(self._places), str(self.config.seed), self.labels, settings)

    def _recover(self, seating: Seating, planned: int) -> int:
        """Read the whole tournaments that an earlier run logged, and return the number of their hands."""
        path = seating.log_path
        if not (path and path.exists() and _cut_after_last_tournament(path)):
            return 0
        findings = ReadFindings()
        logged = list(read_seatings(path, findings))
        if findings.problems:
            raise InputError(f"cannot resume: {findings.problems[0]}")
        whole = len(logged) == 1 and logged[0].numbers == list(range(min(len(logged[0].numbers), planned)))
        if not whole or logged[0].note != self._note(seating):
            raise InputError(f"cannot resume: {path} is not seating {seating.index + 1} of this run, from its start")
        self._places[seating.index] = logged[0].places
        for fault in findings.faults:
            self._add_fault(seating, fault.note)
        return logged[0].hands

    def _played(self, seating: Seating) -> int:
        return len(self._places[seating.index]) // self.structure.seats

    @property
    def played(self) -> int:
        """The tournaments finished so far, over all seatings."""
        return sum(map(self._played, self.seatings[0]))

    @property
    def logs(self) -> list[Path]:
        """The logs that have been written."""
        return [seating.log_path for seating in self.seatings[0] if seating.log_path and seating.log_path.exists()]

    def task(self, part: int, core: int | None, *, supervised: bool) -> TournamentTask:
        shared = super().task(part, core, supervised=supervised)
        first = self._played(self.parts[part].seating)
        numbers = range(first, first + self.parts[part].remaining)
        return TournamentTask(**vars(shared), structure=self.structure, numbers=numbers)

    def _store(self, seating: Seating, played: Played) -> None:
        if seating.log_path and played.log:
            if seating not in self._files:
                if not self._played(seating):
                    write_atomically(seating.log_path, format_note(self._note(seating)))
                self._files[seating] = LineFile(seating.log_path)
            self._files[seating].append(played.log)
        self._places[seating.index] += played.values

    def scores(self) -> list[Score]:
        """The standings for live displays. They may be a little out of date until the last tournament is over."""
        if self.played and ((began := monotonic()) > self._recount_at or self.played == self.tournaments):
            players = standings(self.labels, self.structure, self.outcomes()).players
            self._scores = [Score(p.name, p.tournaments, 100 * p.win_rate, 100 * p.ci95, "% won") for p in players]
            self._recount_at = began + _RECOUNT_DELAY * (monotonic() - began)
        return self._scores

    def outcomes(self) -> Outcomes:
        """Each player's places. If the run was stopped, only the sets of cards that every seating played count."""
        most = min(map(self._played, self.seatings[0])) if self.stopped_by else None
        seats = self.structure.seats
        by_seat = [np.frombuffer(bytes(places), np.uint8).reshape(-1, seats)[:most] for places in self._places]
        return Outcomes(
            np.concatenate([np.arange(len(rows)) for rows in by_seat]),
            np.concatenate([np.roll(rows, turn, axis=1) for turn, rows in enumerate(by_seat)]),
        )

    def finish(self) -> None:
        self.faults = in_order_of_play(self.faults)

    def close(self) -> None:
        super().close()
        while self._files:
            self._files.popitem()[1].close()


def _cut_after_last_tournament(path: Path) -> bool:
    """Cut an unfinished tournament off a log, to be played again. Return whether a whole tournament is left."""
    if not path.stat().st_size:
        return False
    with path.open("rb") as file, mmap(file.fileno(), 0, access=ACCESS_READ) as log:
        torn = log.find(b"\0")  # a power cut can leave zero bytes at the end of a file
        whole_lines = max(log.rfind(b"\n", 0, len(log) if torn < 0 else torn), 0)
        last = log.rfind(b"\n" + FINISH_MARK, 0, whole_lines)
        end = log.find(b"\n", last + 1) + 1
    if last >= 0:
        os.truncate(path, end)
    return last >= 0
