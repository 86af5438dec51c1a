"""Reads logs of tournaments. Every hand is replayed, so stacks, blinds, the button and places are all checked."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from pokerdojo.analysis.logs.files import find_logs
from pokerdojo.analysis.logs.findings import LoggedFault, ReadFindings
from pokerdojo.analysis.logs.reader import Paths, as_paths
from pokerdojo.analysis.tournaments.standings import Outcomes, TournamentStandings, standings
from pokerdojo.engine_c.cards.cards import NotationError
from pokerdojo.engine_c.play.tournament import Replay, Structure
from pokerdojo.protocol.acpc.log import NOTE_PREFIX, FaultNote, TournamentsNote, parse_note
from pokerdojo.protocol.acpc.table_line import TABLE_MARK, read_table_line
from pokerdojo.protocol.structure import load_structure
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.reading import CutShortError, read_blocks
from pokerdojo.runtime.progress import Listener, Progress, ignore

FINISH_MARK = b"#pokerdojo finish "
_NOTE_MARK = NOTE_PREFIX.encode() + b"{"
_SIGN = b'"kind": "tournaments"'
_HEAD_BYTES = 1 << 14


@dataclass
class LoggedSeating:
    """The whole tournaments under one note. `places` has a row for each of `numbers`, by seat."""

    note: TournamentsNote
    structure: Structure
    numbers: list[int] = field(default_factory=list)
    places: bytearray = field(default_factory=bytearray)
    hands: int = 0
    stopped: bool = False
    """Whether the log ends at a fault that stopped the run. A resumed run keeps that note, but goes on after it."""


@dataclass(frozen=True)
class LoggedTournaments:
    standings: TournamentStandings
    hands: int
    findings: ReadFindings

    @property
    def verdict(self) -> str:
        return self.standings.verdict

    @property
    def problems(self) -> list[str]:
        return self.findings.problems

    def to_json(self) -> dict[str, Any]:
        return self.standings.to_json() | {"hands": self.hands, "problems": self.problems}


def holds_tournaments(paths: Paths) -> bool:
    """Whether the first of these logs is of tournaments. A pipe cannot be looked into, so it counts as a match's."""
    files = find_logs(as_paths(paths), ReadFindings())
    if not files or not files[0].path.is_file():
        return False
    try:
        with closing(read_blocks(files[0].path)) as blocks:
            return _SIGN in next(blocks, b"")[:_HEAD_BYTES]
    except InputError:
        return False


def read_tournaments(paths: Paths, *, listener: Listener = ignore) -> LoggedTournaments:
    """Logs of one run, or of several with the same players and structure."""
    findings = ReadFindings()
    files = find_logs(as_paths(paths), findings)
    total, done = sum(file.size for file in files), 0

    def on_read(size: int) -> None:
        nonlocal done
        done += size
        listener(Progress("Reading", done / 1e6, total / 1e6 or None, "MB"))

    seatings: dict[tuple[str, int], LoggedSeating] = {}
    for file in files:
        for seating in read_seatings(file.path, findings, on_read):
            first = next(iter(seatings.values()), seating)
            if (first.note.players, first.structure) != (seating.note.players, seating.structure):
                raise InputError(f"{file.path} has other players or another structure; read its run on its own")
            if seatings.setdefault((seating.note.seed, seating.note.seating), seating) is not seating:
                findings.add("repeated seatings", f"{file.path} repeats a seating already read, and is left out.")
        findings.files.append(file.path)
    if not any(seating.numbers for seating in seatings.values()):
        nothing = InputError(f"there is no whole tournament in {', '.join(str(file.path) for file in files[:3])}")
        for problem in findings.problems[:3]:
            nothing.add_note(problem)
        raise nothing
    logged = list(seatings.values())
    table = standings(logged[0].note.players, logged[0].structure, _outcomes(logged))
    table = replace(table, stopped=any(seating.stopped for seating in logged))
    return LoggedTournaments(table, sum(seating.hands for seating in logged), findings)


def _outcomes(seatings: list[LoggedSeating]) -> Outcomes:
    seeds = list(dict.fromkeys(seating.note.seed for seating in seatings))
    numbers, places = [], []
    for seating in seatings:
        numbers.append(np.array(seating.numbers, np.int64) + (seeds.index(seating.note.seed) << 32))
        by_seat = np.frombuffer(seating.places, np.uint8).reshape(-1, seating.structure.seats)
        places.append(np.roll(by_seat, seating.note.seating, axis=1))
    return Outcomes(np.concatenate(numbers), np.concatenate(places))


def read_seatings(
    path: Path, findings: ReadFindings, on_read: Callable[[int], None] = lambda size: None
) -> Iterator[LoggedSeating]:
    """A tournament with a damaged or missing line is left out, and `findings` says why."""
    follower = None
    for number, line in enumerate(_lines(path, findings, on_read), 1):
        if line.startswith(_NOTE_MARK):
            try:
                note = parse_note(line.decode())
                if isinstance(note, TournamentsNote):
                    yield from follower.end() if follower else ()
                    follower = _Follower(path, note, findings)
            except InputError as error:
                raise InputError(f"{path}, line {number}: {error}") from None
            if isinstance(note, FaultNote):
                findings.faults.append(LoggedFault(path, note))
                if follower and note.then == "stop":
                    follower.logged.stopped = True
        elif follower:
            follower.read(number, line)
        elif line.startswith(b"STATE:"):
            raise InputError(f"{path} is not a log of tournaments, as others here are; read it on its own")
    if follower:
        yield from follower.end()
    else:
        findings.add("files without hands", f"{path} holds no tournament.")


def _lines(path: Path, findings: ReadFindings, on_read: Callable[[int], None]) -> Iterator[bytes]:
    try:
        for block in read_blocks(path, on_read=on_read):
            yield from map(bytes.strip, block.splitlines())
    except CutShortError as error:
        findings.add("cut files", f"{error}; the tournaments before that are read.")


class _Follower:
    """Has the engine write what each hand's lines must be, and compares."""

    def __init__(self, path: Path, note: TournamentsNote, findings: ReadFindings) -> None:
        structure = load_structure(note.structure)
        if len(note.players) != structure.seats or not 0 <= note.seating < structure.seats:
            raise NotationError(f"the note's players and seating do not fit {structure.seats} seats")
        self._path, self._findings = path, findings
        self.logged = LoggedSeating(note, structure)
        self._replay = Replay(structure, note.players[note.seating :] + note.players[: note.seating])
        self._table_line = self._finish_line = self._heading = b""
        self._number = self._hands = 0
        self._sound = False

    def read(self, line_number: int, line: bytes) -> None:
        try:
            if line.startswith(TABLE_MARK):
                self._table_line = line
            elif line.startswith(b"STATE:"):
                self._read_hand(line_number, line)
            elif line.startswith(FINISH_MARK) and self._sound:
                self._finish(line)
            elif line and not line.startswith((b"#", b";")):
                cause = f"{line[:40].decode('utf-8', 'replace')!r} is not a hand or a comment"
                self._findings.add("damaged lines", f"{self._path}, line {line_number} is left out: {cause}.")
        except InputError as error:
            self._leave_out(f"line {line_number}: {error}")

    def _read_hand(self, line_number: int, line: bytes) -> None:
        table_line, self._table_line = self._table_line, b""
        self.logged.stopped = False
        _, _, rest = line.partition(b":")
        hand, _, rest = rest.partition(b":")
        heading = table_line.partition(b" level=")[0]
        if table_line and heading != self._heading:
            if self._sound:
                self._leave_out(f"line {line_number}: the next tournament begins before it has ended")
            game = read_table_line(table_line)
            self._heading, self._number, self._hands, self._sound = heading, game.tournament, 0, True
            self._replay.begin(game.tournament, int(hand) if hand.isdigit() and len(hand) < 11 else -1, game.seats[-1])
        if not self._sound:
            return
        table, state, self._finish_line, *_ = self._replay.hand(rest).split(b"\n")
        for found, expected in ((table_line, table), (line, state)):
            if found != expected:
                raise NotationError(
                    f"by the rules, this hand has the line {expected.decode('utf-8', 'replace')!r:.400}"
                )
        self._hands += 1

    def _finish(self, line: bytes) -> None:
        if line != self._finish_line:
            raise NotationError("the places are not those that the hands lead to")
        self.logged.numbers.append(self._number)
        self.logged.places += self._replay.places
        self.logged.hands += self._hands
        self._sound, self._finish_line = False, b""

    def _leave_out(self, cause: str) -> None:
        which = f"Tournament {self._number}" if self._sound else "The hand"
        self._findings.add("damaged tournaments", f"{self._path}, {cause}. {which} is left out.")
        self._sound = False

    def end(self) -> Iterator[LoggedSeating]:
        if self._sound:
            self._leave_out("at its end: a tournament is unfinished")
        yield self.logged
