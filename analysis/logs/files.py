"""Which files to read, given what the user named."""

import json
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from pokerdojo.analysis.logs.findings import ReadFindings
from pokerdojo.analysis.logs.formats import looks_like_hands
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.reading import read_blocks, read_text

_LOG_NAME = re.compile(r".*\.(log|phhs?)(\.(gz|bz2|xz))?", re.IGNORECASE | re.DOTALL)
_MAYBE_LOG_NAME = re.compile(r"[^.]*|.*\.(txt|xml|acpc|gz|bz2|xz|\d+)", re.IGNORECASE | re.DOTALL)
_RUN_FILE = "run.json"


class LogFile(NamedTuple):
    """`named` is false for a file that was found in a folder."""

    path: Path
    size: int
    named: bool


def find_logs(paths: Iterable[Path], findings: ReadFindings) -> list[LogFile]:
    """Each file once, with those of a folder in natural order."""
    found: dict[tuple[int, int], LogFile] = {}
    for given in paths:
        try:
            is_folder = given.is_dir()
            files = list(_logs_in(given, findings)) if is_folder else [given]
            statuses = [path.stat() for path in files]
        except OSError as error:
            raise InputError(f"cannot read {error.filename or given}: {error.strerror}") from error
        if not files:
            endings = "no file ends in .log, .phh or .phhs, compressed or not"
            raise InputError(f"there is no log in {given}: {endings}, and no text file holds hands")
        for path, status in zip(files, statuses, strict=True):
            file = LogFile(path, status.st_size, named=not is_folder)
            if found.setdefault((status.st_dev, status.st_ino), file) is not file:
                findings.add("files given twice", f"{path} is given twice, and is read once.")
    return list(found.values())


def players_as_given(paths: Iterable[Path]) -> list[str]:
    """The players of the matches and leagues whose folders these are, in the order their commands named them."""
    names: list[str] = []
    for path in paths:
        try:
            players = json.loads(read_text(path / _RUN_FILE))["players"]
            names += [name for name in players if isinstance(name, str)]
        except (ValueError, LookupError, TypeError, RecursionError):
            continue  # not a folder of ours
    return names


def _logs_in(
    folder: Path, findings: ReadFindings, *, ours: bool = False, above: tuple[Path, ...] = ()
) -> Iterator[Path]:
    ours = ours or (folder / _RUN_FILE).exists()
    above = (*above, folder.resolve())
    for path in sorted(folder.iterdir(), key=_natural_order):
        if path.name.startswith("."):
            continue
        if path.is_dir():
            if not os.access(path, os.R_OK | os.X_OK):
                findings.add("skipped files", f"{path} is skipped: permission denied.")
            elif path.resolve() not in above:
                yield from _logs_in(path, findings, ours=ours, above=above)
        elif not path.is_file():
            if _LOG_NAME.fullmatch(path.name):
                findings.add("skipped files", f"{path} is skipped: it is a broken link, or not an ordinary file.")
        elif _LOG_NAME.fullmatch(path.name) or (not ours and _is_log_by_content(path)):
            yield path


def _is_log_by_content(path: Path) -> bool:
    if not _MAYBE_LOG_NAME.fullmatch(path.name):
        return False
    try:
        with closing(read_blocks(path)) as blocks:
            return looks_like_hands(next(blocks, b""))
    except InputError:
        return False


def _natural_order(path: Path) -> list[str | int]:
    """So that `2.phh` comes before `10.phh`."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]+)", path.name))]
