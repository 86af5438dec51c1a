"""Reads users' text files, however they were saved: any common encoding, line end and compression."""

import codecs
import io
import re
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import Any

from pokerdojo.runtime.errors import InputError

LONGEST_LINE = 1 << 20
MOST_EXPANSION = 300
"""How many times its own size a compressed file may hold, once it is past `FREE_EXPANSION` bytes."""
FREE_EXPANSION = 32 << 20

_BLOCK = 1 << 19  # no more than LONGEST_LINE, so only a line that spans blocks can be too long
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Which bytes of four are mostly zero when Latin text is saved in a wide encoding.
_ZERO_PATTERNS = {"0111": "utf-32-le", "1110": "utf-32-be", "0101": "utf-16-le", "1010": "utf-16-be"}
_AS_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_BZIP2 = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)")


class LimitError(InputError):
    """Input past a stated limit."""


class CutShortError(InputError):
    """A compressed file that ends early or is damaged. The text before the damage has already been yielded."""


def read_text(path: Path, *, limit: int = 1 << 20) -> str:
    """The whole of a small text file, with `\\n` line ends."""
    text = bytearray()
    with closing(read_blocks(path, longest_line=limit)) as blocks:
        for block in blocks:
            text += block
            if len(text) > limit:
                raise LimitError(f"{path} is larger than {limit:,} bytes")
    return text.decode()


def read_blocks(
    path: Path, *, longest_line: int = LONGEST_LINE, on_read: Callable[[int], None] = lambda size: None
) -> Generator[bytes, None, None]:
    """A file of any size as blocks of whole lines, in UTF-8 with `\\n` line ends. Only the last line may lack its end.

    `on_read` is told the size of each piece taken from the disk.
    """
    rest, lines = b"", 0
    try:
        for piece in _with_plain_line_ends(_from_wide_encoding(_decompressed_pieces(path, on_read))):
            text = rest + piece
            if len(text) > longest_line and text.find(b"\n", 0, longest_line + 1) < 0:
                raise LimitError(f"{path}, line {lines + 1} is longer than {longest_line:,} bytes")
            end = text.rfind(b"\n") + 1
            block, rest = text[:end], text[end:]
            if block:
                lines += block.count(b"\n")
                yield _as_utf8(block)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from error
    if rest := rest.rstrip(b"\0\x1a"):  # what a power cut, or DOS, leaves at the end of a file
        yield _as_utf8(rest)


class _CountingReader(io.RawIOBase):
    """Counts what is read from a file, and lets its start be looked at first, even in a pipe."""

    def __init__(self, file: io.BufferedReader, on_read: Callable[[int], None]) -> None:
        self.start = file.read(16)
        self.taken = 0
        self._file, self._on_read = file, on_read

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        piece = self.start[self.taken : self.taken + size]
        piece += self._file.read(size - len(piece))
        self.taken += len(piece)
        self._on_read(len(piece))
        return piece


def _decompressed_pieces(path: Path, on_read: Callable[[int], None]) -> Iterator[bytes]:
    with path.open("rb") as file:
        file_reader = _CountingReader(file, on_read)
        if file_reader.start.startswith((b"PK\x03\x04", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf")):
            raise InputError(f"{path} is a zip, 7z or zstd archive; unpack it first (gzip, bzip2 and xz are read)")
        if decompressor := _decompressor_for(file_reader):
            yield from _decompress(path, file_reader, decompressor)
        else:
            yield from iter(lambda: file_reader.read(_BLOCK), b"")


def _decompressor_for(file_reader: Any) -> io.BufferedIOBase | None:
    if file_reader.start.startswith(b"\x1f\x8b"):
        import gzip

        return gzip.GzipFile(fileobj=file_reader, mode="rb")
    if _BZIP2.match(file_reader.start):
        import bz2

        return bz2.BZ2File(file_reader)
    if file_reader.start.startswith(b"\xfd7zXZ\0"):
        import lzma

        return lzma.LZMAFile(file_reader)
    return None


def _decompress(path: Path, file_reader: _CountingReader, decompressor: io.BufferedIOBase) -> Iterator[bytes]:
    from lzma import LZMAError
    from zlib import error as ZlibError

    gathered, size = bytearray(), 0
    try:
        # A read that meets damage returns nothing, so small reads lose the least text.
        while piece := decompressor.read1(io.DEFAULT_BUFFER_SIZE):
            gathered += piece
            size += len(piece)
            if size > max(FREE_EXPANSION, MOST_EXPANSION * file_reader.taken):
                raise LimitError(
                    f"{path} expands to more than {MOST_EXPANSION} times its size; if that is right, unpack it first"
                )
            if len(gathered) >= _BLOCK:
                yield bytes(gathered)
                gathered.clear()
    except (EOFError, OSError, LZMAError, ZlibError) as error:
        yield bytes(gathered)
        state = "cut short" if isinstance(error, EOFError) else f"damaged ({error})"
        raise CutShortError(f"{path}: the compressed data is {state}") from error
    yield bytes(gathered)


def _from_wide_encoding(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Converts UTF-16 and UTF-32 to UTF-8. Other text passes unchanged."""
    first = next(pieces, b"")
    encoding = _wide_encoding(first[:4096])
    if encoding is None:
        yield from chain([first], pieces)
        return
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    for piece in chain([first], pieces):
        yield decoder.decode(piece).encode()


def _wide_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    columns = (start[offset::4] for offset in range(4))
    return _ZERO_PATTERNS.get("".join("01"[column.count(0) * 2 > len(column)] for column in columns))


def _with_plain_line_ends(pieces: Iterator[bytes]) -> Iterator[bytes]:
    held = b""  # a carriage return whose line feed may open the next piece
    for piece in pieces:
        text = held + piece
        held = b"\r" if text.endswith(b"\r") else b""
        if b"\r" in text:
            text = text.removesuffix(held).replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield text
    if held:
        yield b"\n"


def _as_utf8(block: bytes) -> bytes:
    if block.isascii():
        return block
    # Files that were joined or edited have byte-order marks in the middle, and may mix encodings even in one line.
    block = block.replace(codecs.BOM_UTF8, b"")
    try:
        block.decode()
    except UnicodeDecodeError:
        return block.decode("utf-8", "surrogateescape").translate(_AS_WINDOWS_1252).encode()
    return block
