"""Tells installed libraries, which a process loads once, from users' own code, which each bot loads for itself."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

ALWAYS_SHARED = frozenset({"pokerdojo", "__main__", "__mp_main__"})
"""Top-level modules that all bots share, wherever their files are."""

SITE_FOLDERS = ("site-packages", "dist-packages")
_STANDARD_LIBRARY = str(Path(os.__file__).parent)
_OUR_INSTALLATION = Path(__file__).parents[3]


def is_standard_folder(entry: str) -> bool:
    """Whether an entry of `sys.path` holds Python's standard library."""
    return entry == _STANDARD_LIBRARY or entry.endswith(("lib-dynload", "python{}{}.zip".format(*sys.version_info)))


class Libraries:
    """The libraries that are installed for a process whose `sys.path` is `path`.

    They are the standard library and the `site-packages` folders on that path. A virtual environment counts only by
    its `site-packages`, so it may lie inside a bot's folder, or be that folder.
    """

    def __init__(self, path: Iterable[str]) -> None:
        entries = [os.path.abspath(entry) for entry in path]  # noqa: PTH100 (`absolute` would keep "..")
        self.folders = [entry for entry in entries if is_standard_folder(entry) or _is_site_folder(entry)]
        self._prefixes = tuple(folder + os.sep for folder in (*self.folders, _STANDARD_LIBRARY))
        self._other_folders = set(entries) - set(self.folders)

    def top_level_names(self) -> set[str]:
        return {name for folder in self.folders for name in _installed_names(folder)}

    def hold(self, name: str, file: str, bot_folder: Path | None) -> bool:
        """Whether the module `name`, loaded from `file` for the bot in `bot_folder`, belongs to a library.

        Compiled libraries such as numpy cannot be loaded twice in a process. So a package with compiled code also
        counts if pip put it in any folder, or if it is on the process's own path and not beside the bot.
        """
        if file.startswith(self._prefixes):
            return True
        module = Path(file).absolute()
        levels = [module, *module.parents][module.stem == "__init__" :]
        top_level = levels[min(name.count("."), len(levels) - 1)]
        folder = top_level.parent
        on_path = folder != bot_folder and str(folder) in self._other_folders
        return (on_path or _has_package_metadata(folder)) and _has_compiled_code(top_level)


def module_names_in(folder: Path) -> set[str]:
    """The top-level names that `folder` may provide."""
    with suppress(OSError):
        return {entry.name.partition(".")[0] for entry in folder.iterdir()}
    return set()


@cache
def _installed_names(folder: str) -> set[str]:
    return module_names_in(Path(folder))


def _is_site_folder(entry: str) -> bool:
    folder = Path(entry)
    # An exported entry keeps its libraries beside pokerdojo, in a folder of another name.
    return folder.name in SITE_FOLDERS or (folder == _OUR_INSTALLATION and _has_package_metadata(folder))


@cache
def _has_package_metadata(folder: Path) -> bool:
    return any(folder.glob("*.*-info"))


@cache
def _has_compiled_code(module: Path) -> bool:
    return any(file.name.endswith(tuple(EXTENSION_SUFFIXES)) for file in (module, *module.rglob("*")))
