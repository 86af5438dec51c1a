"""Converts between ACPC logs and PHH."""

import bz2
import gzip
import lzma
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from pokerdojo.analysis.logs import Batch, Paths, ReadFindings, read_batches
from pokerdojo.analysis.logs.findings import counted
from pokerdojo.analysis.logs.reader import as_paths
from pokerdojo.engine_c.game.game import Game, GameError
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.protocol.acpc.gamedef import format_game
from pokerdojo.protocol.acpc.log import format_score, safe_name
from pokerdojo.protocol.acpc.log_reading import built_in_name
from pokerdojo.protocol.games import GameLike
from pokerdojo.protocol.phh.writing import format_phh
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import atomic_file, refuse_overwrite, write_atomically
from pokerdojo.runtime.progress import Listener, ignore

_MOST_GAME_FILES = 20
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


class _Row(NamedTuple):
    batch: Batch
    hand: Hand
    names: tuple[str, ...]
    values: list[float]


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
    rows = _Rows(read_batches(given, game=game, stack=stack, listener=listener, findings=findings))
    log = _LogWriter(plain, findings)
    with atomic_file(out) as file, (packer or nullcontext)(file) as packed:
        for text in log.lines(rows) if ending == ".log" else _phh(rows, several=ending == ".phhs"):
            packed.write(text.encode())
        if out.exists() and any(map(out.samefile, findings.files)):
            raise InputError(f"{out} is one of the files to convert; write somewhere else")
        if not rows.written:
            raise InputError(" ".join(["no hand can be converted.", *findings.problems[-1:]]))
        log.write_game_files(overwrite)
    problems = findings.problems
    if rows.left_out:
        problems.append(f"Left out, since the rules cannot replay them: {counted(rows.left_out, 'hand')}.")
    return Conversion(rows.written, rows.left_out, list(log.game_files.values()), problems)


class _Rows:
    def __init__(self, batches: Iterable[Batch]) -> None:
        self._batches = batches
        self.written = self.left_out = 0

    def __iter__(self) -> Iterator[_Row]:
        for batch in self._batches:
            for row, values in enumerate(batch.records.values.tolist()):
                if hand := batch.records.hand(row):
                    self.written += 1
                    yield _Row(batch, hand, batch.lineup(row), values)
                else:
                    self.left_out += 1


def _phh(rows: Iterable[_Row], *, several: bool) -> Iterator[str]:
    for count, row in enumerate(rows, 1):
        if count > 1 and not several:
            raise InputError("a .phh file holds one hand, and there are more; end the name in .phhs")
        text = format_phh(row.hand, row.names, row.values, row.batch.chip)
        yield f"[{count}]\n{text}\n" if several else text


class _LogWriter:
    """Starts a new match wherever the game changes or the hand numbers start again."""

    def __init__(self, path: Path, findings: ReadFindings) -> None:
        self.game_files: dict[Game, Path] = {}
        self._path, self._findings = path, findings
        self._stem = "_".join(safe_name(path.stem).split())
        self._names: dict[str, str] = {}
        self._written_names: set[str] = set()

    def lines(self, rows: Iterable[_Row]) -> Iterator[str]:
        game, number, totals = None, 0, defaultdict[str, float](float)
        for batch, hand, names, values in rows:
            repeated = hand.number == number and batch.source.format.standalone_hands
            if batch.game != game or hand.number < number or repeated:
                yield _score(totals, game)
                game, totals = batch.game, defaultdict(float)
                yield self._header(batch)
            number, safe = hand.number, list(map(self._name, names))
            for name, value in zip(safe, values, strict=True):
                totals[name] += value
            yield f"STATE:{number}:{hand.betting}:{hand.cards}:{'|'.join(map(format_chips, values))}:{'|'.join(safe)}\n"
        yield _score(totals, game)

    def _header(self, batch: Batch) -> str:
        """It stops before the number of hands and the seed, which are not known."""
        if batch.chip != 1 and not self._findings.counts["changes of unit"]:
            self._findings.add("changes of unit", f"A log has whole chips, so 1 chip stands for {batch.chip:g}.")
        game = batch.game
        if any(game.antes):
            raise GameError(f"{batch.where(0)}: an ACPC log cannot hold a hand with antes", "antes")
        name = built_in_name(game)
        if name is None and game not in self.game_files:
            if len(self.game_files) == _MOST_GAME_FILES:
                raise InputError(
                    f"these hands have over {_MOST_GAME_FILES} different sets of stacks and blinds, "
                    "and an ACPC log needs a game file for each"
                )
            count = f".{len(self.game_files) + 1}" if self.game_files else ""
            self.game_files[game] = self._path.with_name(f"{self._stem}{count}.game")
        return f"# name/game/hands/seed {self._stem} {f'{name}.game' if name else self.game_files[game].name}\n"

    def _name(self, name: str) -> str:
        if name not in self._names:
            safe = safe_name(name)
            while safe in self._written_names:
                safe += "_"
            self._names[name] = safe
            self._written_names.add(safe)
            if safe != name:
                self._findings.add("changed names", f"The name {name} is written as {safe}, to suit a log's lines.")
        return self._names[name]

    def write_game_files(self, overwrite: bool) -> None:
        for path in () if overwrite else self.game_files.values():
            refuse_overwrite(path)
        for game, path in self.game_files.items():
            write_atomically(path, format_game(game))


def _score(totals: dict[str, float], game: Game | None) -> str:
    """A match has a score only if the same players sat throughout."""
    return format_score(list(totals.values()), list(totals)) if game and len(totals) == game.players else ""
