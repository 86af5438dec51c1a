"""A fresh, temporary copy of an entry's files, which is removed when its process has ended."""

import os
import shlex
import shutil
import site
import stat
import subprocess
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from pokerdojo.bots.loading.specs import BotSpec, RosterEntry, parse_spec
from pokerdojo.bots.player import FAILED_TO_LOAD, BotError
from pokerdojo.runtime.errors import InputError


class WorkingCopy:
    """An empty folder, to be filled by `take`."""

    def __init__(self) -> None:
        self._temporary = TemporaryDirectory(prefix="pokerdojo-entry-", ignore_cleanup_errors=True)
        # The inner folder has a fixed name, and it catches what an entry writes to `..`.
        self.folder = Path(self._temporary.name).resolve() / "entry"
        self.folder.mkdir()

    def take(self, entry: RosterEntry, label: str) -> BotSpec:
        """Copy an entry here.

        Returns:
            The bot in the copy. It names none of the original's paths.

        Raises:
            BotError: The entry cannot be copied, or does not hold its bot.
        """
        try:
            if entry.source.is_dir():
                _copy_folder(entry.source, self.folder, entry.source.resolve())
            elif entry.source.is_file():
                _copy_file(entry.source, self.folder / entry.source.name)
            else:
                raise InputError(f"there is no file or folder {entry.source}")
            if entry.spec.startswith("exec:"):
                return BotSpec(label, entry.spec, command=self._command(entry.spec), folder=self.folder)
            return replace(parse_spec(f"{self.folder}/{entry.spec}"), label=label, text=entry.spec)
        except (ValueError, OSError, RuntimeError) as error:  # the last is for links that loop, or endless nesting
            raise BotError(self.without_path(f"{FAILED_TO_LOAD}: {error}")) from error

    def _command(self, spec: str) -> tuple[str, ...]:
        program, *arguments = shlex.split(spec.removeprefix("exec:"))
        own = Path(os.path.normpath(self.folder / program))
        if own.is_relative_to(self.folder) and own.is_file():
            own.chmod(own.stat().st_mode | stat.S_IXUSR)  # archives and upload forms often lose this bit
            return str(own), *arguments
        if not (found := shutil.which(program) if not program.startswith(".") else None):
            raise InputError(f"there is no program {program}")
        return found, *arguments

    @property
    def environment(self) -> dict[str, str]:
        """Variables that keep a program's caches and temporary files in the copy."""
        here = str(self.folder)
        return {"HOME": here, "TMPDIR": here, "PWD": here, "OLDPWD": here, "PYTHONUSERBASE": site.getuserbase()}

    def without_path(self, text: str) -> str:
        """`text` with files named as their author knows them, since the copy's path differs in every seating."""
        return text.replace(f"{self.folder}/", "")

    def remove(self) -> None:
        try:
            self._temporary.cleanup()
        except RecursionError:  # the entry has nested its folders too deeply for `shutil`
            subprocess.run(["rm", "-rf", "--", self._temporary.name], check=False, capture_output=True)


def _copy_folder(source: Path, copy: Path, root: Path) -> None:
    """A link that leads out of the entry is left out: through it, the entry could read or write others' files."""
    for path in source.iterdir():
        if path.is_symlink():
            if (target := Path(os.path.realpath(path))).is_relative_to(root):
                (copy / path.name).symlink_to(os.path.relpath(target, source.resolve()))
        elif path.is_dir() and path.name not in (".git", "__pycache__"):
            (copy / path.name).mkdir()
            _copy_folder(path, copy / path.name, root)
        elif path.is_file():
            _copy_file(path, copy / path.name)


def _copy_file(source: Path, copy: Path) -> None:
    shutil.copyfile(source, copy)
    copy.chmod(source.stat().st_mode & stat.S_IRWXU | stat.S_IRUSR | stat.S_IWUSR)
