"""A series of tournaments under way, as the calling process keeps it: its logs and its places."""

import os
from collections.abc import Mapping, Sequence
from mmap import ACCESS_READ, mmap
from pathlib import Path
from time import monotonic

import numpy as np

from pokerdojo.analysis.logs.findings import ReadFindings
from pokerdojo.analysis.tournaments.logs import FINISH_MARK, read_seatings
from pokerdojo.analysis.tournaments.standings import Outcomes, standings
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.config import MatchConfig
from pokerdojo.dealer.runner.run import Run
from pokerdojo.dealer.seating.task import SeatingUpdate
from pokerdojo.dealer.tournament.seating import TournamentTask
from pokerdojo.engine_c.play.table import Played
from pokerdojo.engine_c.play.tournament import Structure
from pokerdojo.protocol.acpc.log import TournamentsNote, format_note
from pokerdojo.protocol.structure import structure_settings
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import LineFile, write_atomically
from pokerdojo.runtime.progress import Listener, Score


class _Seating:
    """`places` has a row for each tournament played, by seat."""

    def __init__(self, planned: int, path: Path | None) -> None:
        self.planned, self.path = planned, path
        self.places = bytearray()
        self.first_hand = 0
        self.file: LineFile | None = None


class TournamentRun(Run):
    """Each seating moves the players round by one seat, over the same cards. Picks up any logs already in `folder`."""

    def __init__(
        self,
        bots: Sequence[BotSpec],
        structure: Structure,
        tournaments: int,
        config: MatchConfig,
        *,
        adapts: Mapping[str, bool],
        folder: Path | None,
        listener: Listener,
        temporary: bool = False,
    ) -> None:
        seats = structure.seats
        count = min(seats, tournaments) if config.duplicate else 1
        rotations = [[(seat + turn) % seats for seat in range(seats)] for turn in range(count)]
        super().__init__(bots, rotations, config, adapts, None if temporary else folder, listener)
        self.structure, self.tournaments = structure, tournaments
        self._scores: list[Score] = []
        self._count_again = 0.0
        self._seatings = [
            _Seating(len(range(turn, tournaments, count)), folder and folder / self._log_name(turn))
            for turn in range(count)
        ]
        for turn, seating in enumerate(self._seatings):
            if seating.path and seating.path.exists():
                self._recover(turn, seating.path)

    def _note(self, turn: int) -> TournamentsNote:
        settings = structure_settings(self.structure)
        return TournamentsNote(turn, len(self._seatings), str(self.config.seed), self.labels, settings)

    def _recover(self, turn: int, path: Path) -> None:
        if not _cut_after_last_tournament(path):
            return
        findings, seating = ReadFindings(), self._seatings[turn]
        logged = list(read_seatings(path, findings))
        if findings.problems:
            raise InputError(f"cannot resume: {findings.problems[0]}")
        whole = len(logged) == 1 and logged[0].numbers == list(range(min(len(logged[0].numbers), seating.planned)))
        if not whole or logged[0].note != self._note(turn):
            raise InputError(f"cannot resume: {path} is not seating {turn + 1} of this run, from its start")
        seating.places, seating.first_hand = logged[0].places, logged[0].hands
        self.faults += [self._fault(turn, fault.note) for fault in findings.faults]

    def _played(self, seating: _Seating) -> int:
        return len(seating.places) // self.structure.seats

    @property
    def played(self) -> int:
        return sum(map(self._played, self._seatings))

    @property
    def logs(self) -> list[Path]:
        return [seating.path for seating in self._seatings if seating.path and seating.path.exists()]

    def unplayed(self) -> list[int]:
        return [turn for turn, seating in enumerate(self._seatings) if self._played(seating) < seating.planned]

    def next_hand(self, seating: int) -> int:
        return self._seatings[seating].first_hand

    def task(self, seating: int, core: int | None, *, watch_for_stalls: bool) -> TournamentTask:
        kept = self._seatings[seating]
        return TournamentTask(
            self.config,
            seating,
            self._seated[seating],
            keep_log=kept.path is not None,
            first_hand=kept.first_hand,
            earlier_faults=self._faults_in(seating),
            earlier_log=kept.path.read_bytes() if kept.path and kept.places and self._adapting else b"",
            adapting=self._adapting,
            core=core if self.config.pin and not self.config.in_process else None,
            watch_for_stalls=watch_for_stalls,
            structure=self.structure,
            numbers=range(self._played(kept), kept.planned),
        )

    def receive(self, seating: int, block: SeatingUpdate) -> None:
        super().receive(seating, block)
        if block.played.hands:
            self._seatings[seating].first_hand = block.next_hand

    def _keep(self, seating: int, played: Played) -> None:
        kept = self._seatings[seating]
        if kept.path and played.log:
            if kept.file is None:
                if not kept.places:
                    write_atomically(kept.path, format_note(self._note(seating)))
                kept.file = LineFile(kept.path)
            kept.file.append(played.log)
        kept.places += played.values

    def scores(self) -> list[Score]:
        """The standings so far, counted again only so often that it takes a fiftieth of the time."""
        if self.played and ((began := monotonic()) > self._count_again or self.played == self.tournaments):
            players = standings(self.labels, self.structure, self.outcomes()).players
            self._scores = [Score(p.name, p.tournaments, 100 * p.win_rate, 100 * p.ci95, "% won") for p in players]
            self._count_again = began + 50 * (monotonic() - began)
        return self._scores

    def outcomes(self) -> Outcomes:
        """If the run was stopped, only the sets of cards that every seating has played."""
        seats = self.structure.seats
        most = min(map(self._played, self._seatings)) if self.stopped_by else None
        by_seat = [np.frombuffer(bytes(each.places), np.uint8).reshape(-1, seats)[:most] for each in self._seatings]
        return Outcomes(
            np.concatenate([np.arange(len(rows)) for rows in by_seat]),
            np.concatenate([np.roll(rows, turn, axis=1) for turn, rows in enumerate(by_seat)]),
        )

    def finish(self) -> None:
        self.faults.sort()

    def close(self) -> None:
        for seating in self._seatings:
            if seating.file:
                seating.file.close()
                seating.file = None


def _cut_after_last_tournament(path: Path) -> bool:
    """Returns whether there is one. An unfinished tournament is played again, with the same cards."""
    if not path.stat().st_size:
        return False
    with path.open("rb") as file, mmap(file.fileno(), 0, access=ACCESS_READ) as log:
        torn = log.find(b"\0")  # what a power cut leaves
        whole_lines = max(log.rfind(b"\n", 0, len(log) if torn < 0 else torn), 0)
        last = log.rfind(b"\n" + FINISH_MARK, 0, whole_lines)
        end = log.find(b"\n", last + 1) + 1
    if last >= 0:
        os.truncate(path, end)
    return last >= 0
