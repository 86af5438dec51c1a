"""The container of trained bots and checkpoints: JSON values and arrays of numbers. Reading one executes no code.

A file is the line `pokerdojo KIND`, a `_PREFIX`, a JSON header, each array deflated, and a SHA-256 of all that.
"""

import json
import math
import struct
import zlib
from collections.abc import Mapping, Sequence
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import atomic_file

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

T = TypeVar("T")
Scalar = TypeVar("Scalar", bound="np.generic")

_MARK = b"pokerdojo "
_PREFIX = struct.Struct("<IQI")  # the version, the file's size and the header's
_CHECKSUM_BYTES = 32
_ITEM_SIZES = {"bool": 1} | {
    f"{family}{bits}": bits // 8
    for family, widths in (("int", (8, 16, 32, 64)), ("uint", (8, 16, 32, 64)), ("float", (16, 32, 64)))
    for bits in widths
}
_MOST_DIMENSIONS = 16
_PIECE_BYTES = 1 << 14
_MOST_EXPANSION = 1032  # the largest compression ratio that deflate can reach


class StoredFileError(InputError):
    """A file is damaged, cut short, from a newer release, or not of the kind asked for."""


class Format(NamedTuple):
    """One use of the container. `most_bytes` limits what a file may expand to, and `level` is zlib's."""

    kind: str
    version: int
    most_bytes: int
    level: int

    @property
    def first_line(self) -> bytes:
        return _MARK + self.kind.encode() + b"\n"


class _Packed(NamedTuple):
    dtype: str
    shape: tuple[int, ...]
    deflated: bytes

    @property
    def size(self) -> int:
        return math.prod(self.shape) * _ITEM_SIZES[self.dtype]


class Archive:
    """Named arrays and JSON values. The caller states each one's type and shape, which are checked on access."""

    def __init__(self, contents: Mapping[str, Any], source: str = "the file") -> None:
        self.source = source
        self._arrays = {name: item for name, item in contents.items() if getattr(item, "shape", ()) != ()}
        values = {name: item for name, item in contents.items() if name not in self._arrays}
        # The round trip through JSON gives a bot that was just trained the same values as one loaded from a file.
        self._values: dict[str, Any] = json.loads(json.dumps(values, default=lambda number: number.item()))

    def __contains__(self, name: str) -> bool:
        return name in self._arrays or name in self._values

    def damaged(self, reason: str) -> StoredFileError:
        """The error to raise on finding that the contents make no sense."""
        return _damaged(self.source, reason)

    def value(self, name: str, kind: type[T]) -> T:
        found = self._values.get(name)
        if kind is float and type(found) is int:
            found = float(found)
        if not isinstance(found, kind):
            raise self.damaged(f"{name!r} is missing, or is no {kind.__name__}")
        return found

    def array(self, name: str, dtype: type[Scalar], shape: Sequence[int | None]) -> "NDArray[Scalar]":
        """A contiguous, read-only array of just this type and shape, in which None stands for any length."""
        import numpy as np

        if name not in self._arrays:
            raise self.damaged(f"it has no array {name!r}")
        found, wanted = self._arrays[name], np.dtype(dtype)
        fits = len(shape) == len(found.shape) and all(n in (None, m) for n, m in zip(shape, found.shape, strict=True))
        if not fits or str(found.dtype) != wanted.name:
            raise self.damaged(f"{name!r} is {found.dtype} {found.shape}, and should be {wanted.name} {tuple(shape)}")
        if isinstance(found, _Packed):
            found = np.frombuffer(self._inflate(name), wanted.newbyteorder("<")).reshape(found.shape)
        array: NDArray[Scalar] = np.ascontiguousarray(found, wanted).view()
        array.flags.writeable = False
        return array

    @property
    def fingerprint(self) -> str:
        """The same for equal contents, however they were compressed."""
        digest = sha256(json.dumps(self._values, sort_keys=True).encode())
        for name, array in sorted(self._arrays.items()):
            digest.update(f"{name} {array.dtype} {array.shape}".encode())
            digest.update(self._inflate(name) if isinstance(array, _Packed) else _raw(array))
        return digest.hexdigest()[:16]

    def _inflate(self, name: str) -> memoryview:
        """Decompress an array in pieces, straight into its buffer. In one call it would be in memory twice."""
        import numpy as np

        packed: _Packed = self._arrays[name]
        room = min(packed.size, _MOST_EXPANSION * len(packed.deflated)) + 1  # one spare byte detects excess data
        data, filled, inflater = np.empty(room, np.uint8).data, 0, zlib.decompressobj()
        try:
            for start in range(0, len(packed.deflated), _PIECE_BYTES):
                if filled < room and not inflater.eof:
                    piece = inflater.decompress(packed.deflated[start : start + _PIECE_BYTES], room - filled)
                    data[filled : filled + len(piece)] = piece
                    filled += len(piece)
        except zlib.error:
            raise self.damaged(f"the array {name!r} cannot be expanded") from None
        if filled != packed.size:
            raise self.damaged(f"the array {name!r} is not of the size it states")
        return data[:filled]


def _damaged(source: object, reason: str) -> StoredFileError:
    return StoredFileError(f"{source} is damaged: {reason}")


def _raw(array: "NDArray[Any]") -> memoryview:
    import numpy as np

    return np.ascontiguousarray(array, array.dtype.newbyteorder("<")).reshape(-1).view(np.uint8).data


def _pack(array: "NDArray[Any] | _Packed", level: int) -> _Packed:
    if isinstance(array, _Packed):
        return array
    if array.dtype.name not in _ITEM_SIZES:
        raise TypeError(f"only arrays of numbers can be stored, not of {array.dtype}")
    return _Packed(array.dtype.name, array.shape, zlib.compress(_raw(array), level))


def write_archive(path: Path, form: Format, about: Mapping[str, Any], contents: Archive) -> None:
    """`about` is the format's own part of the header."""
    arrays = {name: _pack(array, form.level) for name, array in sorted(contents._arrays.items())}
    _refuse_oversize(path, form, sum(array.size for array in arrays.values()))
    index = [[name, array.dtype, array.shape, len(array.deflated)] for name, array in arrays.items()]
    header = json.dumps({"about": about, "values": contents._values, "arrays": index}).encode()
    body = [header, *(array.deflated for array in arrays.values())]
    size = len(form.first_line) + _PREFIX.size + sum(map(len, body)) + _CHECKSUM_BYTES
    checksum = sha256()
    with atomic_file(path) as file:
        for part in (form.first_line, _PREFIX.pack(form.version, size, len(header)), *body):
            checksum.update(part)
            file.write(part)
        file.write(checksum.digest())


def read_archive(path: Path, form: Format) -> tuple[Archive, Archive]:
    """The `about` and the `contents` that were written. An array is expanded only when it is fetched."""
    body, header_size = _checked_body(path, form)
    try:
        header = json.loads(bytes(body[:header_size]))
        about, contents = Archive(header["about"], str(path)), Archive(header["values"], str(path))
        start = header_size
        for name, dtype, shape, length in header["arrays"]:
            whole = all(type(number) is int and 0 <= number < 2**63 for number in (*shape, length))
            if not whole or dtype not in _ITEM_SIZES or not 0 < len(shape) <= _MOST_DIMENSIONS:
                raise ValueError
            contents._arrays[str(name)] = _Packed(dtype, tuple(shape), bytes(body[start : start + length]))
            start += length
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise _damaged(path, "its header cannot be read") from None
    _refuse_oversize(path, form, sum(array.size for array in contents._arrays.values()))
    return about, contents


def _refuse_oversize(path: Path, form: Format, size: int) -> None:
    if size > form.most_bytes:
        raise StoredFileError(f"{path} is too large: a {form.kind} file holds at most {form.most_bytes:,} bytes")


def _checked_body(path: Path, form: Format) -> tuple[memoryview, int]:
    opening = len(form.first_line) + _PREFIX.size
    try:
        with path.open("rb") as file:
            start = file.read(opening)
            _check_opening(path, form, start)
            version, size, header_size = _PREFIX.unpack_from(start, len(form.first_line))
            if version > form.version:
                formats = f"its format is {version}, and this release reads up to {form.version}"
                raise StoredFileError(f"{path} was written by a newer pokerdojo ({formats}); upgrade to read it")
            actual = path.stat().st_size
            if actual < size:
                raise StoredFileError(f"{path} is cut short: it has {actual:,} of its {size:,} bytes")
            _refuse_oversize(path, form, actual)
            rest = memoryview(file.read())
    except OSError as error:
        raise StoredFileError(f"cannot read {path}: {error.strerror}") from error
    checksum = sha256(start)
    checksum.update(rest[:-_CHECKSUM_BYTES])
    if checksum.digest() != rest[-_CHECKSUM_BYTES:]:
        raise _damaged(path, "its checksum does not match its contents")
    return rest[:-_CHECKSUM_BYTES], header_size


def _check_opening(path: Path, form: Format, start: bytes) -> None:
    if not start:
        raise StoredFileError(f"{path} is empty")
    if not form.first_line.startswith(start[: len(form.first_line)]):
        other = start.removeprefix(_MARK).partition(b"\n")[0]
        known = start.startswith(_MARK) and other.isalpha()
        raise StoredFileError(
            f"{path} is not a pokerdojo {form.kind} file" + (f", but a {other.decode()}" if known else "")
        )
    if len(start) < len(form.first_line) + _PREFIX.size:
        raise StoredFileError(f"{path} is cut short: it has only {len(start)} bytes")
