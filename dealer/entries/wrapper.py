"""The command of `--wrap`, through which each bot's process is started."""

import os
import shlex
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from shutil import which

from pokerdojo.bots.loading.libraries import SITE_FOLDERS
from pokerdojo.runtime.errors import InputError

_FOLDER = "{folder}"
_LIBRARIES_VARIABLE = "POKERDOJO_LIBRARIES"
_PACKAGES = ("bots", "protocol", "engine_c", "runtime", "analysis", "dealer", "training")


@dataclass(frozen=True)
class Wrapper:
    """Words that go before a bot's own command. In them, `{folder}` stands for the bot's working copy."""

    words: tuple[str, ...]

    @staticmethod
    def parse(command: str | Sequence[str]) -> "Wrapper":
        """Split a command as a shell would, and make it independent of the current folder.

        Raises:
            InputError: The command is empty, its quotes do not match, or its program is not found.
        """
        try:
            words = shlex.split(command) if isinstance(command, str) else list(map(os.fspath, command))
        except ValueError as error:
            raise InputError(f"--wrap: {str(error).lower()}") from None
        if not words:
            raise InputError("--wrap needs a command, such as a sandbox's")
        if not (program := which(os.path.expanduser(words[0]))):  # noqa: PTH111 (`Path` would drop a leading `./`)
            lack = "is not executable, or needs ./ before it" if os.access(words[0], os.F_OK) else "is not to be found"
            raise InputError(f"--wrap: the program {words[0]} {lack}")
        files = (os.path.abspath(word) if os.path.isfile(word) else word for word in words[1:])  # noqa: PTH100, PTH113
        return Wrapper((str(Path(program).absolute()), *files))

    @property
    def needs_folder(self) -> bool:
        """Whether every bot must have a working copy, even one that is not from a roster."""
        return any(_FOLDER in word for word in self.words)

    def around(self, command: Sequence[str], folder: Path | None) -> list[str]:
        return [*(word.replace(_FOLDER, str(folder)) for word in self.words), *command]

    @property
    def environment(self) -> dict[str, str]:
        return {_LIBRARIES_VARIABLE: os.pathsep.join(_library_folders())}


@cache
def _library_folders() -> list[str]:
    """What a Python bot's process must be able to read: the interpreter, the installed libraries and pokerdojo.

    pokerdojo's packages are listed one by one, since the checkout around them may hold entries and results too.
    """
    folders = [sys.base_prefix, sys.prefix, *(folder for folder in sys.path if Path(folder).name in SITE_FOLDERS)]
    for package in _PACKAGES:
        if (found := find_spec(f"pokerdojo.{package}")) and found.origin:
            # An editable install may hold links to the checkout's files, so both places are needed.
            folders += [str(Path(found.origin).parent), str(Path(found.origin).resolve().parent)]
    listed: list[str] = []
    for folder in sorted(folders, key=len):
        if Path(folder).is_dir() and not any(Path(folder).is_relative_to(outer) for outer in listed):
            listed.append(folder)
    return listed
