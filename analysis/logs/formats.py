"""The table of log formats: how each is recognised, and what reads it."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from pokerdojo.analysis.logs.acpc import acpc_batches
from pokerdojo.analysis.logs.batch import Batch, LogFormat, Source
from pokerdojo.analysis.logs.findings import ReadFindings
from pokerdojo.analysis.logs.games import GameFinder
from pokerdojo.analysis.logs.histories import HistoryReader
from pokerdojo.protocol.histories.text import LONGEST_HAND
from pokerdojo.protocol.histories.unsupported import unsupported_format
from pokerdojo.protocol.phh import reading as phh
from pokerdojo.protocol.phh.splitting import split_phh
from pokerdojo.protocol.pokerstars import header as pokerstars
from pokerdojo.protocol.pokerstars.reading import parse_pokerstars
from pokerdojo.runtime.errors import InputError

HOW_LOGS_OPEN = (
    "An ACPC log has lines that start with STATE:, PHH has variant = ..., "
    "and a PokerStars history has lines that start with PokerStars Hand #."
)


class _Reader(NamedTuple):
    format: LogFormat
    opening: re.Pattern[bytes]
    batches: Callable[[Source, Iterable[bytes], GameFinder, ReadFindings], Iterator[Batch]]


ACPC_FORMAT = LogFormat("ACPC", standalone_hands=False)
_ACPC = _Reader(ACPC_FORMAT, re.compile(rb"(?im)^[ \t]*state:\d"), acpc_batches)
_POKERSTARS = _Reader(
    LogFormat("PokerStars", standalone_hands=True),
    pokerstars.OPENING,
    HistoryReader(pokerstars.split_pokerstars, parse_pokerstars).batches,
)
_PHH = _Reader(LogFormat("PHH", standalone_hands=True), phh.OPENING, HistoryReader(split_phh, phh.parse_phh).batches)
_READERS = (_ACPC, _PHH, _POKERSTARS)
_OPENS_AS_ACPC = re.compile(rb"(?:\s*+#.*+)*+\s*+state:\d", re.IGNORECASE)


def batches_of(
    path: Path, first_block: bytes, blocks: Iterable[bytes], games: GameFinder, findings: ReadFindings
) -> Iterator[Batch]:
    """The hands in `blocks`, which are the whole file, read in the format that `first_block` shows.

    A file of no known format is read as an ACPC log, since one may open with any amount of other text.
    """
    reader = _first_to_open(first_block)
    if reader is None and (name := unsupported_format(first_block[:LONGEST_HAND])):
        raise InputError(f"{path} is {name}; only ACPC logs, PHH and PokerStars hand histories in English are read")
    reader = reader or _ACPC
    return reader.batches(Source(path, reader.format), blocks, games, findings)


def looks_like_hands(first_block: bytes) -> bool:
    """For a file in a folder whose name says nothing. An unsupported format counts, so that the user hears of it."""
    if _OPENS_AS_ACPC.match(first_block):
        return True
    reader = _first_to_open(first_block)
    return reader is _POKERSTARS if reader else unsupported_format(first_block[:LONGEST_HAND]) is not None


def _first_to_open(first_block: bytes) -> _Reader | None:
    """The earliest opening decides, since a note in one format may quote another."""
    earliest, end = None, LONGEST_HAND
    for reader in _READERS:
        if found := reader.opening.search(first_block, 0, end):
            earliest, end = reader, found.start()
    return earliest
