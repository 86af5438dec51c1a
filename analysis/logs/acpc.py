"""Reads one ACPC log, which may hold several matches."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from pokerdojo.analysis.logs.batch import Batch, Source, clean_name
from pokerdojo.analysis.logs.findings import LoggedFault, ReadFindings
from pokerdojo.analysis.logs.games import GameFinder
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.engine_c.game.records import MOST_PLAYERS, OtherLine, Records, StateReader
from pokerdojo.protocol.acpc.log import FaultNote, SeatingNote, parse_note
from pokerdojo.protocol.acpc.log_reading import STATE_LINE, Header, parse_header, parse_score
from pokerdojo.protocol.acpc.table_line import TABLE_MARK
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.reading import LimitError

_SAMPLE = 200
"""How many hands are tried in each built-in game, when a log does not name its own."""
_MOST_UNREADABLE_LINES = 10_000
"""A file with more unreadable lines than this, and more of them than hands, is refused as not being a log."""


def acpc_batches(source: Source, blocks: Iterable[bytes], games: GameFinder, findings: ReadFindings) -> Iterator[Batch]:
    return _AcpcLog(source, games, findings).batches(blocks)


class _AcpcLog:
    """The state of reading one file: the current match's header, note and game, and the totals to check scores by."""

    def __init__(self, file: Source, games: GameFinder, findings: ReadFindings) -> None:
        self._path, self._format = file.path, file.format
        self._games = games
        self._findings = findings
        self._header: Header | None = None
        self._note: SeatingNote | None = None
        self._game = load_game()  # a placeholder until the first hand shows which game it is
        self._game_is_known = False
        self._source: Source | None = None
        self._totals: dict[str, float] = defaultdict(float)  # since the match began
        self._file_totals: dict[str, float] = defaultdict(float)
        self._hands = self._unreadable_lines = 0

    def batches(self, blocks: Iterable[bytes]) -> Iterator[Batch]:
        line = 1
        for block in blocks:
            if block.endswith(b"\n") or not self._is_cut_short(block):
                yield from self._read_block(block, line)
            else:
                self._findings.add("cut lines", f"{self._path}, line {line} is cut short, and is left out.")
            line += block.count(b"\n")

    def _read_block(self, block: bytes, first_line: int) -> Iterator[Batch]:
        reader = StateReader(block, self._game, first_line)
        while (start := reader.skip_to_next_line()) is not None:
            if not self._game_is_known and STATE_LINE.match(block, start):
                reader.game = self._game = self._games.for_log(
                    self._path, self._header, self._note, self._sample(block, start, reader.line)
                )
                self._game_is_known = True
            item = reader.read()
            if isinstance(item, Records):
                yield self._batch(item)
            else:
                self._read_other(item)

    def _sample(self, block: bytes, start: int, line: int) -> list[bytes]:
        """The first hands of the match that starts here."""
        sample: list[bytes] = []
        for found in islice(STATE_LINE.finditer(block, start), _SAMPLE):
            if b"name/game/" in block[start : found.start()].lower():
                break
            sample.append(found[0])
            start = found.end()
        players = min(state.rpartition(b":")[2].count(b"|") + 1 for state in sample)
        if players > MOST_PLAYERS:
            raise LimitError(f"{self._path}, line {line} has {players:,} players; a table seats {MOST_PLAYERS} at most")
        return sample

    def _batch(self, records: Records) -> Batch:
        if self._source is None:
            self._source = Source(self._path, self._format, int(records.lines[0]) if self._hands else 1, self._note)
        batch = Batch.of(self._source, records)
        self._hands += len(batch)
        for name, chips in zip(batch.names, np.bincount(batch.players.ravel(), records.values.ravel()), strict=True):
            self._totals[name] += chips
            self._file_totals[name] += chips
        return batch

    def _read_other(self, line: OtherLine) -> None:
        if header := parse_header(line.text):
            self._start_match()
            self._header, self._note, self._game_is_known = header, None, False
        elif line.text.startswith(("#", ";")):
            self._read_note(line)
        elif score := parse_score(line.text):
            self._check_score(line, score)
            self._start_match()
        else:
            self._skip_unreadable(line)

    def _start_match(self) -> None:
        self._source = None
        self._totals.clear()

    def _read_note(self, line: OtherLine) -> None:
        try:
            note = parse_note(line.text)
        except ValueError as error:
            self._skip_unreadable(line._replace(damage=str(error)))
            return
        if isinstance(note, FaultNote):
            self._findings.faults.append(LoggedFault(self._path, note))
        elif line.text.startswith(TABLE_MARK.decode()):
            only = "only stats and report read them, from the dealer's own files and apart from matches"
            raise InputError(f"{self._path} holds tournaments; {only}")
        elif isinstance(note, SeatingNote):
            self._note, self._source, self._game_is_known = note, None, False

    def _check_score(self, line: OtherLine, score: list[tuple[str, float]]) -> None:
        stated: dict[str, float] = defaultdict(float)
        for name, chips in score:
            stated[clean_name(name)] += chips
        slack = 1e-3 + 1e-6 * self._hands  # each value was rounded to six decimals

        def differing(totals: dict[str, float]) -> list[str]:
            return [name for name, chips in stated.items() if not abs(totals.get(name, 0) - chips) <= slack]

        # A dealer that resumed a match wrote a second header, and scored the hands on both sides of it.
        if (wrong := differing(self._totals)) and differing(self._file_totals):
            name = wrong[0]
            self._findings.add(
                "scores that differ",
                f"{self._path}, line {line.number}: SCORE gives {name[:80]} {stated[name]:.12g}, "
                f"but the hands add up to {format_chips(self._totals.get(name, 0))}; the hands are used.",
            )

    def _skip_unreadable(self, line: OtherLine) -> None:
        self._unreadable_lines += 1
        if self._unreadable_lines > max(_MOST_UNREADABLE_LINES, self._hands):
            cause = f"; at line {line.number}, {line.damage}" if line.damage else ""
            raise InputError(f"{self._path} has over {_MOST_UNREADABLE_LINES:,} lines that are not hands{cause}")
        is_title = not self._totals and not line.damage and not (":" in line.text and "|" in line.text)
        if not is_title:
            cause = line.damage or f"{line.text[:40]!r} is not a hand, a score or a comment"
            self._findings.add("damaged lines", f"{self._path}, line {line.number} is left out: {cause}.")

    def _is_cut_short(self, last_line: bytes) -> bool:
        """Whether a last line that has no line end was truncated.

        A cut inside the last name leaves a valid line, so that name is compared with those of earlier hands.
        """
        text = last_line.decode().strip()
        if not text or text.startswith(("#", ";")) or not self._hands:
            return False
        fields = text.split(":", 5 if STATE_LINE.match(last_line) else 2)
        if len(fields) < (6 if STATE_LINE.match(last_line) else 3):
            return any(word.startswith(fields[0].lower()) for word in ("state", "score"))
        *others, last = map(clean_name, fields[-1].split("|"))
        if len(others) + 1 < self._game.players:
            return True
        absent = self._file_totals.keys() - set(others)
        whole_part = re.sub("[^\0-\x7f]{1,3}$", "", last)  # the cut may have split a letter
        return last not in absent and any(name.startswith(whole_part) for name in absent)
