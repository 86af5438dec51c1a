"""The ACPC log of one seating, which is written by whole lines so that it can be resumed after a crash."""

import os
from array import array
from collections.abc import Iterator, Sequence
from pathlib import Path

from pokerdojo.protocol.acpc.log import FaultNote, format_score, parse_note
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import LineFile, write_atomically

_HANDS_PER_CHUNK = 1 << 14


class SeatingLog:
    """The file is created when the first lines are appended.

    Args:
        path: Where the log is.
        header: The lines that begin a new log.
        names: The player in each seat.

    Attributes:
        faults: The faults that `recover` found in the log.
    """

    def __init__(self, path: Path, header: str, names: Sequence[str]) -> None:
        self.path = path
        self._header = header
        self._names = names
        self._file: LineFile | None = None
        self._hands = 0
        self._scored = False
        self.faults: list[FaultNote] = []

    def recover(self) -> Iterator[bytes]:
        """Yield the results of the hands already in the log, in chunks with the layout of `Played.values`.

        An incomplete last line is cut off. So is the note of a fault that stopped the match, as its hand is replayed.

        Raises:
            InputError: A complete line is damaged, or is not the next hand of this seating.
        """
        if not self.path.exists():
            return
        seats = len(self._names)
        names = [name.encode("utf-8", "surrogateescape") for name in self._names]
        endings = [b"|".join(names[turn:] + names[:turn]) + b"\n" for turn in range(seats)]
        values, pending = array("d"), list[FaultNote]()
        offset = valid_bytes = 0
        with self.path.open("rb") as file:
            for number, line in enumerate(file, 1):
                if not line.endswith(b"\n") or b"\0" in line:  # left by a kill or a power cut
                    break
                offset += len(line)
                try:
                    if line.startswith(b"#"):
                        note = parse_note(line.decode("utf-8", "replace"))
                        if isinstance(note, FaultNote) and note.then != "stop":
                            pending.append(note)  # it is kept only if the hand that follows it is complete
                            continue
                    elif line.startswith(b"SCORE:"):
                        self._scored = True
                    else:
                        values.extend(self._values_by_seat(line, endings))
                        self._hands += 1
                except ValueError as error:
                    raise InputError(f"cannot resume: {self.path}, line {number} is damaged ({error})") from None
                self.faults += pending
                pending, valid_bytes = [], offset
                if len(values) >= seats * _HANDS_PER_CHUNK:
                    yield values.tobytes()
                    del values[:]
        if valid_bytes < self.path.stat().st_size:
            os.truncate(self.path, valid_bytes)
        yield values.tobytes()

    def _values_by_seat(self, line: bytes, endings: list[bytes]) -> list[float]:
        kind, hand, _, _, amounts, ending = line.split(b":")
        turn = self._hands % len(endings)
        values = [float(amount) for amount in amounts.split(b"|")]
        if (kind, int(hand), ending, len(values)) != (b"STATE", self._hands, endings[turn], len(endings)):
            raise ValueError(f"expected hand {self._hands} of this seating")
        return values[-turn:] + values[:-turn]

    def append(self, lines: bytes, hands: int) -> None:
        """Add whole lines, of which `hands` are hands."""
        if self._file is None:
            if not self.path.exists() or not self.path.stat().st_size:
                write_atomically(self.path, self._header.encode("utf-8", "surrogateescape"))
            self._file = LineFile(self.path)
        self._file.append(lines)
        self._hands += hands

    def finish(self, hands: int, totals: Sequence[float]) -> None:
        """Cut the log to `hands` hands, if a stopping rule left more, and write each seat's total as the score."""
        if self._hands > hands:
            self._cut_after(hands)
        if not self._scored:
            self.append(format_score(totals, self._names).encode("utf-8", "surrogateescape"), 0)
            self._scored = True
        self.close()

    def _cut_after(self, hands: int) -> None:
        offset = seen = 0
        with self.path.open("rb") as file:
            while seen < hands and (line := file.readline()):
                offset += len(line)
                seen += line.startswith(b"STATE:")
        os.truncate(self.path, offset)
        self._hands, self._scored = hands, False

    def close(self) -> None:
        if self._file:
            self._file.close()
            self._file = None
