"""Converts logs of any format to an ACPC log or to PHH."""

import bz2
import gzip
import lzma
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from pokerdojo.analysis.logs.acpc_writing import AcpcLogWriter
from pokerdojo.analysis.logs.batch import Batch, in_file_order
from pokerdojo.analysis.logs.findings import ReadFindings
from pokerdojo.analysis.logs.reader import Paths, as_paths, read_batches
from pokerdojo.protocol.games import GameLike
from pokerdojo.protocol.phh.writing import PhhWriter
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import atomic_file, refuse_overwrite
from pokerdojo.runtime.progress import Listener, ignore
from pokerdojo.runtime.wording import counted

_PACKERS: dict[str, Callable[[Any], Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", fileobj=file, mtime=0),
    ".bz2": lambda file: bz2.BZ2File(file, "wb"),
    ".xz": lambda file: lzma.LZMAFile(file, "wb"),  # noqa: SIM115 (entered by `convert`)
}


class Conversion(NamedTuple):
    """`game_files` were written beside an ACPC log whose games are not built in."""

    hands: int
    left_out: int
    game_files: list[Path]
    problems: list[str]


def convert(
    paths: Paths,
    out: str | PathLike[str],
    *,
    game: GameLike | None = None,
    stack: int | None = None,
    overwrite: bool = False,
    listener: Listener = ignore,
) -> Conversion:
    """Write every hand of some logs to one file, as an ACPC log or as PHH.

    Args:
        paths: Log files, or folders of them.
        out: The file to write. Its ending gives the format: `.log`, `.phhs`, or `.phh` for one hand. A further `.gz`,
            `.bz2` or `.xz` compresses it.
        game: The game of the ACPC logs, as a name, a file or a `Game`, in place of the one that they name.
        stack: Replaces every player's stack.
        overwrite: Whether existing files may be replaced.
        listener: Is told the progress.

    Returns:
        The numbers of hands written and left out, any game files written beside `out`, and warnings.

    Raises:
        InputError: The logs cannot be read, the format cannot hold their game, or `out` exists. Nothing is written.
    """
    out, given, findings = Path(out), as_paths(paths), ReadFindings()
    packer = _PACKERS.get(out.suffix.lower())
    plain = out.with_suffix("") if packer else out
    ending = plain.suffix.lower()
    if ending not in (".log", ".phh", ".phhs"):
        raise InputError(f"cannot tell which format {out} should have; end it in .phhs, .phh (one hand) or .log")
    if not overwrite:
        refuse_overwrite(out)
    hands = _ReplayableHands(read_batches(given, game=game, stack=stack, listener=listener, findings=findings))
    log = AcpcLogWriter(plain, findings)
    with atomic_file(out) as file, (packer or nullcontext)(file) as packed:
        for text in log.lines(hands) if ending == ".log" else _phh(hands, findings, several=ending == ".phhs"):
            packed.write(text.encode())
        if out.exists() and any(map(out.samefile, findings.files)):
            raise InputError(f"{out} is one of the files to convert; write somewhere else")
        if not hands.written:
            raise InputError(" ".join(["no hand can be converted.", *findings.problems[-1:]]))
        log.write_game_files(overwrite)
    problems = findings.problems
    if hands.left_out:
        problems.append(f"Left out, since the rules cannot replay them: {counted(hands.left_out, 'hand')}.")
    return Conversion(hands.written, hands.left_out + findings.unscored, list(log.game_files.values()), problems)


class _ReplayableHands:
    """The hands that can be written, in their order, as a batch and a row each."""

    def __init__(self, batches: Iterable[Batch]) -> None:
        self._batches = batches
        self.written = self.left_out = 0

    def __iter__(self) -> Iterator[tuple[Batch, int]]:
        for batch, row in in_file_order(self._batches):
            if batch.records.replayable[row]:
                self.written += 1
                yield batch, row
            else:
                self.left_out += 1


def _phh(hands: Iterable[tuple[Batch, int]], findings: ReadFindings, *, several: bool) -> Iterator[str]:
    writer = PhhWriter()
    for count, (batch, row) in enumerate(hands, 1):
        if count > 1 and not several:
            raise InputError("a .phh file holds one hand, and there are more; end the name in .phhs")
        text, doubt = writer.format(batch.records, row, batch.lineup(row), batch.label(row), batch.chip, batch.currency)
        if doubt:
            outcome = "Its results are kept, but PokerKit may refuse it or give others."
            findings.add("hands that PokerKit may refuse", f"{batch.where(row)}: {doubt}. {outcome}")
        yield f"[{count}]\n{text}\n" if several else text
