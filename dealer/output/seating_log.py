"""One seating's log file: begun, added to, and picked up again after a crash."""

import os
from array import array
from collections.abc import Iterator, Sequence
from pathlib import Path

from pokerdojo.protocol.acpc.log import FaultNote, format_score, parse_note
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import LineFile, write_atomically

_HANDS_PER_CHUNK = 1 << 14


class SeatingLog:
    """`names` is by seat."""

    def __init__(self, path: Path, header: str, names: Sequence[str]) -> None:
        self.path = path
        self._header = header
        self._names = names
        self._file: LineFile | None = None
        self._hands = 0
        self._scored = False
        self.faults: list[FaultNote] = []

    def recover(self) -> Iterator[bytes]:
        """The values of the hands already there, as `Played.values` has them. A torn end is cut off."""
        if not self.path.exists():
            return
        seats = len(self._names)
        names = [name.encode("utf-8", "surrogateescape") for name in self._names]
        endings = [b"|".join(names[turn:] + names[:turn]) + b"\n" for turn in range(seats)]
        values, pending = array("d"), list[FaultNote]()
        offset = sound = 0
        with self.path.open("rb") as file:
            for number, line in enumerate(file, 1):
                if not line.endswith(b"\n") or b"\0" in line:  # what a kill or a power cut leaves
                    break
                offset += len(line)
                try:
                    if line.startswith(b"#"):
                        note = parse_note(line.decode("utf-8", "replace"))
                        if isinstance(note, FaultNote) and note.then != "stop":
                            pending.append(note)  # it stands or falls with the hand after it
                            continue
                    elif line.startswith(b"SCORE:"):
                        self._scored = True
                    else:
                        values.extend(self._values_by_seat(line, endings))
                        self._hands += 1
                except ValueError as error:
                    raise InputError(f"cannot resume: {self.path}, line {number} is damaged ({error})") from None
                self.faults += pending
                pending, sound = [], offset
                if len(values) >= seats * _HANDS_PER_CHUNK:
                    yield values.tobytes()
                    del values[:]
        if sound < self.path.stat().st_size:
            os.truncate(self.path, sound)
        yield values.tobytes()

    def _values_by_seat(self, line: bytes, endings: list[bytes]) -> list[float]:
        kind, hand, _, _, amounts, ending = line.split(b":")
        turn = self._hands % len(endings)
        values = [float(amount) for amount in amounts.split(b"|")]
        if (kind, int(hand), ending, len(values)) != (b"STATE", self._hands, endings[turn], len(endings)):
            raise ValueError(f"expected hand {self._hands} of this seating")
        return values[-turn:] + values[:-turn]

    def append(self, lines: bytes, hands: int) -> None:
        if self._file is None:
            if not self.path.exists() or not self.path.stat().st_size:
                write_atomically(self.path, self._header.encode("utf-8", "surrogateescape"))
            self._file = LineFile(self.path)
        self._file.append(lines)
        self._hands += hands

    def finish(self, hands: int, totals: Sequence[float]) -> None:
        """Write the score, after cutting off any hands played past the point where the match was decided."""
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
