"""The form that hands take between a file and whatever analyses them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.records import Records
from pokerdojo.protocol.acpc.log import SeatingNote

Lineup = tuple[str, ...]
"""The players' names, by position."""
DECIMALS = 6
"""Of the amounts in any log. More would be the noise of adding or multiplying cents."""


class LogFormat(NamedTuple):
    """What code outside the readers needs to know about a format."""

    name: str
    standalone_hands: bool
    """Whether each hand states its own stakes and stacks, and may be in a file of its own.

    Otherwise a file holds whole matches, each with one game definition.
    """


@dataclass(frozen=True, eq=False)
class Source:
    """One match in a log, or one file of standalone hands.

    `line` is where it starts. Only pokerdojo's own logs have a `note`.
    """

    path: Path
    format: LogFormat
    line: int = 1
    note: SeatingNote | None = None

    def __str__(self) -> str:
        return str(self.path) if self.line == 1 else f"{self.path} from line {self.line}"


@dataclass(frozen=True, eq=False)
class Batch:
    """Hands of one game from one source, in their order. Row `i` of `records` was played by `lineups[seating[i]]`.

    Hand histories mix table sizes and stakes, so each part of such a file is sorted into a batch for each game.
    """

    source: Source
    records: Records
    lineups: list[Lineup]
    seating: NDArray[np.intp]
    chip: float = 1.0
    """What one of the engine's chips is in the file's own amounts: 0.01 for hands that count in cents."""
    currency: str = ""
    """Of the file's amounts, such as `USD` or `tournament chips`; empty if the file names none."""
    labels: NDArray[np.object_] | None = None
    """Each hand's number or name in a hand history, where `records.numbers` may be only an index. See `label`."""
    objections: Mapping[int, str] = field(default_factory=dict)
    """By line, why the rules refuse a hand's betting, where that was found before it became a record."""
    interleaved: bool = False
    """Whether the next batch holds hands from among these in the file. `in_file_order` restores the order."""

    @staticmethod
    def of(source: Source, records: Records) -> "Batch":
        """A batch whose lineups are the names in the records' own text."""
        _, firsts, seating = np.unique(records.keys("names"), return_index=True, return_inverse=True)
        by_appearance = np.argsort(firsts)
        lineups = [tuple(map(clean_name, records.names(row))) for row in firsts[by_appearance]]
        return Batch(source, records, lineups, np.argsort(by_appearance)[seating])

    def __len__(self) -> int:
        return len(self.records)

    def __getitem__(self, rows: slice | NDArray[Any]) -> "Batch":
        used, seating = np.unique(self.seating[rows], return_inverse=True)
        lineups = [self.lineups[index] for index in used]
        labels = None if self.labels is None else self.labels[rows]
        return replace(self, records=self.records[rows], lineups=lineups, seating=seating, labels=labels)

    @property
    def game(self) -> Game:
        return self.records.game

    @cached_property
    def names(self) -> list[str]:
        """Everyone in the batch, in order of appearance."""
        return list(dict.fromkeys(name for lineup in self.lineups for name in lineup))

    @cached_property
    def players(self) -> NDArray[np.int32]:
        """For each row and position, an index into `names`."""
        index = {name: number for number, name in enumerate(self.names)}
        return np.array([[index[name] for name in lineup] for lineup in self.lineups], np.int32)[self.seating]

    def lineup(self, row: int) -> Lineup:
        return self.lineups[int(self.seating[row])]

    def label(self, row: int) -> str:
        """The hand's number or name, as the file gives it."""
        return str(self.records.numbers[row] if self.labels is None else self.labels[row])

    def where(self, row: int) -> str:
        return f"{self.source.path}, line {self.records.lines[row]}"


def in_file_order(batches: Iterable[Batch]) -> Iterator[tuple[Batch, int]]:
    """Each hand as its batch and its row, in the order of the files."""
    waiting: list[tuple[Batch, int]] = []
    for batch in batches:
        was_empty = not waiting
        waiting += [(batch, row) for row in range(len(batch))]
        if not batch.interleaved:
            yield from waiting if was_empty else sorted(waiting, key=lambda hand: hand[0].records.lines[hand[1]])
            waiting = []


def clean_name(name: str) -> str:
    """One spelling for a name whose accents were saved in different ways."""
    return normalize("NFC", name.strip())
