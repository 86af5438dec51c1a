"""Reads one PHH file, of one hand or many, into batches."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.logs.batch import Batch, Lineup, Source, clean_name
from pokerdojo.analysis.logs.findings import ReadFindings
from pokerdojo.analysis.logs.games import GameFinder
from pokerdojo.engine_c.game.records import MOST_PLAYERS, Records
from pokerdojo.protocol.phh.reading import PhhError, PhhHand, parse_phh
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.reading import CutShortError, LimitError

LONGEST_HAND = 1 << 16
_BATCH = 2048
_MOST_UNREADABLE = 10_000
_VARIANT = re.compile(rb"^[ \t]*[\"']?(variant|actions)[\"']?[ \t]*=", re.IGNORECASE | re.MULTILINE)
_TABLE = re.compile(r"\s*\[[^\[\],=]+\]\s*(#.*)?")
_CUT_TABLE = re.compile(rb"\s*\[\w*")
_FIELD = re.compile(r"\s*[\"']?\w+[\"']?\s*=")


def opens_as_phh(first_block: bytes) -> bool:
    return bool(_VARIANT.search(first_block, 0, LONGEST_HAND))


class _Section(NamedTuple):
    line: int
    text: str


class _Read(NamedTuple):
    line: int
    number: int
    hand: PhhHand


def phh_batches(source: Source, blocks: Iterable[bytes], games: GameFinder, findings: ReadFindings) -> Iterator[Batch]:
    path, stack, damage = source.path, games.stack, list[CutShortError]()

    def intact_blocks() -> Iterator[bytes]:
        try:
            yield from blocks
        except CutShortError as error:
            damage.append(error)  # raised once the hands before it are out

    hands = _hands(path, _sections(path, intact_blocks()), stack, findings)
    for _, alike in groupby(hands, lambda read: (read.hand.game, read.hand.chip, read.hand.objection)):
        while reads := list(islice(alike, _BATCH)):
            yield _batch(source, reads)
    if damage:
        raise damage[0]


def _sections(path: Path, blocks: Iterable[bytes]) -> Iterator[_Section]:
    """The text of each hand, from its first field, so that damage spoils no other hand and a title is passed over."""
    lines: list[str] = []
    number = start = size = heading = 0
    for block in blocks:
        for line in block.decode().removesuffix("\n").split("\n"):
            number += 1
            if _TABLE.fullmatch(line) or _CUT_TABLE.fullmatch(block):
                if lines:
                    yield _Section(start, "\n".join(lines))
                lines, size, heading = [], 0, number
                continue
            if (size := size + len(line) + 1) > LONGEST_HAND:
                raise LimitError(f"{path}, line {number}: a hand is longer than {LONGEST_HAND:,} characters")
            if lines or _FIELD.match(line) or (start and line.strip() and not line.lstrip().startswith("#")):
                start = start if lines else number
                lines.append(line)
    if lines or heading:
        yield _Section(start if lines else heading, "\n".join(lines))


def _hands(path: Path, sections: Iterable[_Section], stack: int | None, findings: ReadFindings) -> Iterator[_Read]:
    unreadable, named = 0, False
    for index, section in enumerate(sections):
        try:
            if not section.text:
                raise PhhError("the file is cut short at its heading")
            hand = parse_phh(section.text, stack=stack)
            if named and hand.names is None:
                raise PhhError("it names no players, as earlier hands do; it may be cut short")
        except InputError as error:
            line = section.line + getattr(error, "line", 0)
            findings.add("unreadable hands", f"{path}, line {line}: a hand is left out: {error}.")
            unreadable += 1
            if unreadable > max(_MOST_UNREADABLE, index - unreadable):
                raise InputError(
                    f"{path} has over {_MOST_UNREADABLE:,} unreadable hands; in the last, {error}"
                ) from None
        else:
            named = hand.names is not None
            yield _Read(section.line, index if hand.number is None else hand.number, hand)


def _batch(source: Source, reads: list[_Read]) -> Batch:
    """The hands go through the reader of ACPC lines, so both formats are judged by the same code."""
    first = reads[0].hand
    unnamed = tuple(f"p{position}" for position in range(1, MOST_PLAYERS + 1))[: first.game.players]
    records = Records.of(
        first.game, [(read.line, read.number, read.hand.betting, read.hand.cards, read.hand.values) for read in reads]
    )
    lineups: dict[Lineup, int] = {}
    seating = [lineups.setdefault(tuple(map(clean_name, read.hand.names or unnamed)), len(lineups)) for read in reads]
    return Batch(source, records, list(lineups), np.array(seating, np.intp), first.chip, first.objection)
