"""The table of log formats: how each is recognised, and what reads it."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from pokerdojo.analysis.logs.acpc import acpc_batches
from pokerdojo.analysis.logs.batch import Batch, LogFormat, Source
from pokerdojo.analysis.logs.findings import ReadFindings
from pokerdojo.analysis.logs.games import GameFinder
from pokerdojo.analysis.logs.phh import opens_as_phh, phh_batches


class _Reader(NamedTuple):
    format: LogFormat
    recognises: Callable[[bytes], bool]
    batches: Callable[[Source, Iterable[bytes], GameFinder, ReadFindings], Iterator[Batch]]


# The ACPC's reader comes last and takes any file, since a log may open with any amount of other text.
_READERS = (
    _Reader(LogFormat("PHH", standalone_hands=True), opens_as_phh, phh_batches),
    _Reader(LogFormat("ACPC", standalone_hands=False), lambda _: True, acpc_batches),
)


def batches_of(
    path: Path, first_block: bytes, blocks: Iterable[bytes], games: GameFinder, findings: ReadFindings
) -> Iterator[Batch]:
    """The hands in `blocks`, which are the whole file, read in the format that `first_block` shows."""
    reader = next(reader for reader in _READERS if reader.recognises(first_block))
    return reader.batches(Source(path, reader.format), blocks, games, findings)
