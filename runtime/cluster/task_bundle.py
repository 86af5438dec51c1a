"""Packs a task with the files that it names, for a machine that has none of them.

The worker keeps each file under a root of its own, at the path that it has for the caller.
"""

import os
import pickle
from collections.abc import Callable, Generator
from io import BytesIO
from pathlib import Path
from shutil import which
from typing import Any, NamedTuple

import cloudpickle

from pokerdojo.runtime.errors import InputError, PokerdojoError

MOST_BYTES = 1 << 30


class FileVersion(NamedTuple):
    size: int
    modified: int
    mode: int


class TaskBundle(NamedTuple):
    """`folder` is the caller's current one, and `files` is by absolute path."""

    task: bytes
    folder: str
    files: dict[str, FileVersion]


class _Packer(cloudpickle.Pickler):  # type: ignore[misc]
    """Pickles a task, and collects the file of each `Path` in it, and each object's `files_needed()`."""

    def __init__(self, output: BytesIO) -> None:
        super().__init__(output)
        self.files: dict[str, FileVersion] = {}
        self._moved: dict[str, str] = {}

    def persistent_id(self, value: object) -> tuple[str, bytes, bool] | None:
        if hasattr(type(value), "files_needed"):
            for path in value.files_needed():  # type: ignore[attr-defined]
                self._take(path)
        elif isinstance(value, Path) and os.path.isfile(value):  # noqa: PTH113 (`is_file` raises for a long name)
            self._take(value)
        if (type(value) is str or isinstance(value, Path)) and (how := self._moved.get(str(value))):
            return how, os.fsencode(value), isinstance(value, Path)
        return None

    def _take(self, path: Path) -> None:
        name = str(path.absolute())
        if name in self._moved:
            return
        if which(path.name) == name:  # such as an interpreter, of which the worker has its own
            self._moved[name] = "program"
            return
        self._moved[name] = "copy"
        if path.is_dir():
            for inner in path.iterdir():
                if inner.name not in (".git", "__pycache__") and not (inner.is_symlink() and inner.is_dir()):
                    self._take(inner)
        elif path.is_file():
            status = path.stat()
            self.files[name] = FileVersion(status.st_size, status.st_mtime_ns, status.st_mode & 0o777)


class _Unpacker(pickle.Unpickler):
    def __init__(self, task: bytes, root: Path) -> None:
        super().__init__(BytesIO(task))
        self._root = root

    def persistent_load(self, identity: Any) -> str | Path:
        how, encoded, is_path = identity
        name = os.fsdecode(encoded)
        moved = (which(Path(name).name) or name) if how == "program" else place_of(name, self._root)
        return Path(moved) if is_path else str(moved)


def pack(generator: Callable[..., Generator[Any, None, None]], arguments: tuple[object, ...]) -> TaskBundle:
    output = BytesIO()
    packer = _Packer(output)
    try:
        packer.dump((generator, arguments))
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(f"this cannot be sent to a cluster ({error})") from error
    if (size := sum(version.size for version in packer.files.values())) > MOST_BYTES:
        largest = max(packer.files, key=packer.files.__getitem__)
        raise InputError(
            f"a task needs {size >> 20:,} MB of files, such as {largest}; the limit is {MOST_BYTES >> 20:,} MB"
        )
    return TaskBundle(output.getvalue(), str(Path.cwd()), packer.files)


def place_of(name: str, root: Path) -> Path:
    return root / os.path.normpath(name).lstrip("/")


def run_packed(packed: TaskBundle, root: Path) -> Generator[bytes, None, None]:
    """Runs in a process of its own. Values go back packed, so that the Dask worker need not understand them."""
    folder = place_of(packed.folder, root)
    folder.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    try:
        generator, arguments = _Unpacker(packed.task, root).load()
    except ModuleNotFoundError as error:
        raise PokerdojoError(f"a worker of the cluster lacks the module {error.name}; install it there") from None
    values = generator(*arguments)
    try:
        for value in values:
            yield cloudpickle.dumps(value)
    finally:
        values.close()
