"""From the paths that a user names to a stream of batches."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from itertools import chain
from os import PathLike
from pathlib import Path

from pokerdojo.analysis.logs.batch import Batch
from pokerdojo.analysis.logs.files import find_logs
from pokerdojo.analysis.logs.findings import ReadFindings
from pokerdojo.analysis.logs.formats import HOW_LOGS_OPEN, batches_of
from pokerdojo.analysis.logs.games import GameFinder
from pokerdojo.protocol.games import GameLike
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.reading import CutShortError, LimitError, read_blocks
from pokerdojo.runtime.progress import Listener, Notice, Progress, ignore

Paths = str | PathLike[str] | Iterable[str | PathLike[str]]


def as_paths(paths: Paths) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | PathLike) else [Path(path) for path in paths]


def read_batches(
    paths: Paths,
    *,
    game: GameLike | None = None,
    stack: int | None = None,
    listener: Listener = ignore,
    findings: ReadFindings | None = None,
) -> Iterator[Batch]:
    """Every hand in these files and folders, in batches. Only one batch is in memory at a time.

    Args:
        paths: Files and folders.
        game: The game of the ACPC logs, in place of the one that they name.
        stack: Replaces every player's stack.
        listener: Is told the progress, and also the problems if there is no `findings`.
        findings: Gathers the problems that are met.

    Yields:
        The hands, file by file. `in_file_order` gives the exact order within a hand history.

    Raises:
        InputError: A named file cannot be read, or no file holds a hand.
    """
    found = ReadFindings() if findings is None else findings
    games = GameFinder(game, stack, found)
    given = as_paths(paths)
    files = find_logs(given, found)
    total, done, hands = sum(file.size for file in files), 0, 0

    def on_read(size: int) -> None:
        nonlocal done
        done += size

    for file in files:
        hands_before = hands
        try:
            for batch in _read_file(file.path, games, found, on_read):
                found.check_rules(batch)
                hands += len(batch)
                listener(Progress("Reading", done / 1e6, total / 1e6 or None, "MB", f"{hands:,} hands"))
                yield batch
            if hands == hands_before and len(files) > 1:
                found.add("files without hands", f"{file.path} holds no hand.")
        except CutShortError as error:
            found.add("cut files", f"{error}; the hands before that are read.")
        except InputError as error:
            if file.named or isinstance(error, LimitError):
                raise
            found.add(
                "skipped files", f"{error}. {'The rest of the' if hands > hands_before else 'The'} file is skipped."
            )
        found.files.append(file.path)
    if not hands:
        nothing = InputError(f"there is no hand to read in {', '.join(map(str, given[:3])) or 'an empty list of logs'}")
        for problem in found.problems[:3] or [HOW_LOGS_OPEN]:
            nothing.add_note(problem)
        raise nothing
    if findings is None:
        for problem in found.problems:
            listener(Notice(problem))


def _read_file(
    path: Path, games: GameFinder, findings: ReadFindings, on_read: Callable[[int], None]
) -> Iterator[Batch]:
    with closing(read_blocks(path, on_read=on_read)) as blocks:
        first = next(blocks, b"")
        yield from batches_of(path, first, chain([first], blocks), games, findings)
