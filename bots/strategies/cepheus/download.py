"""Fetches the published pre-flop table, checks each file, and installs the table as the user's default."""

import shutil
from contextlib import suppress
from hashlib import sha256
from http.client import HTTPException
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from urllib.error import HTTPError, URLError
from urllib.parse import quote, urlsplit
from urllib.request import url2pathname, urlopen

from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.files.writing import WriteError

REPOSITORY, COMMIT = "fernandomsilva/PokerHeuristics", "cfa954adab0f7409f145f898a3bc778fead2fdfc"
DEFAULT_SOURCE = f"https://raw.githubusercontent.com/{REPOSITORY}/{COMMIT}/Alberta%20bot"
SHA256 = {
    "initialPreflop.js": "0aa1f4e9c1d9aeac2e19d871e1ca41c675e1381a4b9d7081274bc1e904aa0ff2",
    "cPreflop.js": "3ed13e5d53f0d0e0eafa29c4ac1b87b99d393bdc47e7f22796c6df937faecb19",
    "rPreflop.js": "6ede6409b7173e87e6f9c2e2c78d47b3152995d28660f44524b7586f56a345ce",
    "crPreflop.js": "25ec34eb46c3fdf9dd045eddab33e201848245de1ab2da6ce1a25a503040270b",
    "rrPreflop.js": "ba58fcede58c6d7abe7688a45ea64d14247fb5232982d79c494f0218c8798104",
    "crrPreflop.js": "d42257636f294a402cab9ccb1233ed85c86a937802e2c24d92f808d4d3e8bf3a",
    "rrrPreflop.js": "036369238dabd9ecf90c2b7310d4e51a41affbbd5a3f2e351387105bc8d7876d",
    "crrrPreflop.js": "b8aa4153b832b41d4e419af5f4df8f5777aacec99771706ffc7e35d86acc2221",
}
_MOST_BYTES = 1 << 20  # each real file has about 16,000
_SECONDS_FOR_A_FILE = 30


class DownloadError(PokerdojoError):
    """A file could not be fetched, or is not the published one."""

    def __init__(self, problem: str) -> None:
        super().__init__(f"{problem}; nothing was installed")


def is_published_table(folder: Path) -> bool:
    """Whether a folder holds all the published files, unchanged."""
    try:
        fetch_files(str(folder))
    except PokerdojoError:
        return False
    return True


def fetch_files(source: str) -> dict[str, bytes]:
    """Return the checked content of each published file, from under an address or in a folder. Nothing is written."""
    files = {}
    for name, expected in SHA256.items():
        place, files[name] = _read(source, name)
        if (found := sha256(files[name]).hexdigest()) != expected:
            raise DownloadError(f"{place} is not the published file: its SHA-256 is {found}, not {expected}")
    return files


def install(files: dict[str, bytes], folder: Path) -> None:
    """Make `folder` hold these files in place of anything it held. If that fails, everything stays as it was."""
    new_parents = [parent for parent in folder.parents if not parent.exists()]
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=f".{folder.name}-", dir=folder.parent) as scratch:
            new, old = Path(scratch, "new"), Path(scratch, "old")
            new.mkdir()
            for name, content in files.items():
                (new / name).write_bytes(content)
            try:
                with suppress(FileNotFoundError):
                    folder.rename(old)
                new.rename(folder)
            finally:
                if not folder.exists() and old.exists():
                    shutil.move(old, folder)
    except OSError as error:
        for parent in new_parents:
            with suppress(OSError):
                parent.rmdir()
        raise WriteError(folder, error) from error


def _read(source: str, name: str) -> tuple[str, bytes]:
    """Return where the file was looked for, and the start of its content."""
    scheme = source.partition("://")[0].lower() if "://" in source else ""
    if scheme in ("http", "https"):
        address = f"{quote(source.rstrip('/'), ':/%[]')}/{name}"
        return address, _download(address)
    if scheme not in ("", "file"):
        raise InputError(f"--from takes a folder, or an address that starts with https:// or http://, not {source}")
    try:
        folder = Path(url2pathname(urlsplit(source).path) if scheme else source).expanduser()
        is_folder = folder.is_dir()
    except (OSError, RuntimeError, ValueError) as error:  # RuntimeError is for the home folder of an unknown user
        raise InputError(f"cannot look in {source}: {getattr(error, 'strerror', None) or error}") from error
    if not is_folder:
        raise InputError(f"there is no folder {folder}; an address must start with https:// or http://")
    try:
        with (folder / name).open("rb") as file:
            return str(folder / name), file.read(_MOST_BYTES)
    except OSError as error:
        raise DownloadError(f"cannot read {folder / name}: {error.strerror}") from error


def _download(address: str) -> bytes:
    content, give_up = b"", monotonic() + _SECONDS_FOR_A_FILE
    try:
        with urlopen(address, timeout=_SECONDS_FOR_A_FILE) as reply:
            while len(content) < _MOST_BYTES and (more := reply.read1(_MOST_BYTES)):
                content += more
                if monotonic() > give_up:
                    raise TimeoutError("timed out")
            if reply.length and len(content) < _MOST_BYTES:
                raise DownloadError(f"the download of {address} was cut short")
    except HTTPError as error:
        raise DownloadError(f"cannot download {address}: the server answered {error.code} {error.reason}") from error
    except (OSError, HTTPException, ValueError) as error:
        cause = error.reason if isinstance(error, URLError) else error
        raise DownloadError(f"cannot download {address}: {getattr(cause, 'strerror', None) or cause}") from error
    return content
