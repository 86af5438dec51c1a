"""Writing that loses no work: files appear whole or not at all, and logs grow by whole lines."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from tempfile import TemporaryFile
from time import monotonic, strftime
from typing import BinaryIO

from pokerdojo.runtime.errors import InputError, PokerdojoError

_SECONDS_BETWEEN_SYNCS = 5


class WriteError(PokerdojoError):
    def __init__(self, path: Path, error: OSError) -> None:
        super().__init__(f"cannot write {path}: {error.strerror or error}")


def refuse_overwrite(path: Path, way_out: str = "choose another name, or pass --overwrite") -> None:
    if path.exists():
        raise InputError(f"{path} already exists; {way_out}")


def file_version(path: Path) -> tuple[int, int] | None:
    """A value that changes whenever the file is replaced, or None if there is no such file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns


def dated_path(stem: str, suffix: str) -> Path:
    """An unused file name in the current folder, with the date and time in it."""
    stem = f"{stem}-{strftime('%Y%m%d-%H%M%S')}"
    paths = (Path(f"{stem}-{number}{suffix}" if number > 1 else stem + suffix) for number in count(1))
    return next(path for path in paths if not path.exists())


@contextmanager
def atomic_file(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once the block has written all of it."""
    partial = path.parent / f".{path.name}.{os.getpid()}.partial"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise WriteError(path, error) from error
    finally:
        with suppress(OSError):
            partial.unlink()


def write_atomically(path: Path, data: bytes | str) -> None:
    with atomic_file(path) as file:
        file.write(data.encode() if isinstance(data, str) else data)


class LineFile:
    """A file appended to by whole lines, unbuffered. A write that fails leaves no part of a line behind."""

    def __init__(self, path: Path, *, keep: bool = True) -> None:
        self.path = path
        self._synced = monotonic()
        try:
            self._file = path.open("ab" if keep else "wb", buffering=0)
        except OSError as error:
            raise WriteError(path, error) from error

    def append(self, lines: bytes) -> None:
        written = 0
        try:
            while written < len(lines):
                written += self._file.write(lines[written:])
            if monotonic() - self._synced > _SECONDS_BETWEEN_SYNCS:
                self._sync()
        except OSError as error:
            with suppress(OSError):
                self._file.truncate(os.fstat(self._file.fileno()).st_size - written)
            raise WriteError(self.path, error) from error

    def _sync(self) -> None:
        if self.path.is_file():
            os.fsync(self._file.fileno())
        self._synced = monotonic()

    def close(self) -> None:
        self._file.close()


@contextmanager
def locked_folder(folder: Path) -> Iterator[None]:
    """Create `folder` and keep other runs out of it. The lock dies with the process, however that ends."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder, os.O_RDONLY)
    except OSError as error:
        raise WriteError(folder, error) from error
    try:
        _lock(descriptor, folder)
        yield
    finally:
        os.close(descriptor)


@contextmanager
def locked_file(path: Path) -> Iterator[None]:
    """Keep other runs from writing `path`, which need not exist. The lock dies with the process, however that ends.

    The lock is held on a hidden file beside `path`, because `path` itself is replaced each time that it is written.
    """
    marker = path.parent / f".{path.name}.lock"
    while True:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            file = marker.open("ab")
        except OSError as error:
            raise WriteError(path, error) from error
        with file:
            _lock(file.fileno(), path)
            if not _is_open_as(marker, file.fileno()):
                continue  # the last holder removed the marker after we opened it, so this lock excludes nobody
            try:
                yield
            finally:
                with suppress(OSError):
                    marker.unlink()
            return


def _lock(descriptor: int, path: Path) -> None:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError(f"another run is writing to {path}") from None
    except OSError:
        pass  # some network file systems have no locks


def _is_open_as(path: Path, descriptor: int) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(descriptor))
    except FileNotFoundError:
        return False


def prove_writable(path: Path) -> None:
    """Raise `WriteError` now if `path` cannot be written, so that a long run does not fail at its end."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise WriteError(path, error) from error
