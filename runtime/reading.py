"""Reads users' text files, however they were saved."""

from pathlib import Path

from pokerdojo.runtime.errors import InputError


def read_text(path: Path, *, limit: int = 1 << 20) -> str:
    """The whole of a small text file, with `\\n` line ends."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if len(data) > limit:
        raise InputError(f"{path} is larger than {limit:,} bytes")
    return data.decode("utf-8-sig", "replace").replace("\r\n", "\n")
