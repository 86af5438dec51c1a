"""Copies pokerdojo, and the installed packages that an entry needs."""

import re
import shutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from importlib import metadata
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path

from pokerdojo.bots.loading.trained import SHIPPED

_LAYERS = ("analysis", "bots", "cli", "dealer", "engine_c", "protocol", "runtime")
_FOR_CONNECT = ("cffi", "numpy", "typer", "rich", "aiomqtt")
_REQUIREMENT = re.compile(r"[\w.-]+")
NOT_COPIED = shutil.ignore_patterns("__pycache__", ".*")


def copy_pokerdojo(target: Path, files_read: Iterable[Path]) -> None:
    """Copy pokerdojo itself. Of the trained bots that ship with it, only those among `files_read` are copied."""
    installed = SHIPPED.parent.parent
    leave_out = shutil.ignore_patterns("__pycache__", "src", "*.bot")
    for layer in _LAYERS:
        shutil.copytree(installed / layer, target / "pokerdojo" / layer, ignore=leave_out)
    for file in files_read:
        if file.parent == SHIPPED:
            copy_file(file, target / "pokerdojo" / file.relative_to(installed))
    ours = metadata.distribution("pokerdojo")
    _copy_distribution(ours, target, only=".dist-info", but={"direct_url.json", "RECORD"})


def copy_packages(target: Path, modules: Iterable[str], added_folders: Iterable[str] = ()) -> None:
    """Copy what `connect` needs, the packages that hold these top-level modules, and all that those require.

    `added_folders` are those that the bot puts on its search path.
    """
    owners = metadata.packages_distributions()
    wanted = {name for name in modules if name not in sys.stdlib_module_names and name != "pokerdojo"}
    pending, seen = [*_FOR_CONNECT, *(owner for name in wanted for owner in owners.get(name, ()))], {"pokerdojo"}
    while pending:
        with suppress(metadata.PackageNotFoundError):  # required only on another platform
            distribution = metadata.distribution(pending.pop())
            if distribution.name not in seen:
                seen.add(distribution.name)
                _copy_distribution(distribution, target)
                required = (line for line in distribution.requires or () if "extra" not in line.partition(";")[2])
                pending += [found[0] for line in required if (found := _REQUIREMENT.match(line))]
    for name in sorted(wanted | {"_cffi_backend", *_FOR_CONNECT}):
        _copy_unlisted(name, target, sorted(added_folders))


def _copy_distribution(
    distribution: metadata.Distribution, target: Path, only: str = "", but: Iterable[str] = ()
) -> None:
    for file in distribution.files or ():
        source = Path(str(distribution.locate_file(file)))
        useless = {"..", "__pycache__", *but} & set(file.parts) or (file.parts[0] == "numpy" and "tests" in file.parts)
        if file.parts[0].endswith(only) and not useless and not file.is_absolute() and source.is_file():
            copy_file(source, target / file)


def _copy_unlisted(name: str, target: Path, added_folders: list[str]) -> None:
    """Copy a module that no package lists, such as one on PYTHONPATH, an editable one, or one of the system's."""
    try:
        spec = find_spec(name) or PathFinder.find_spec(name, added_folders)
    except (ImportError, ValueError):
        return
    if spec and spec.submodule_search_locations and not (target / name).exists():
        for place in spec.submodule_search_locations:
            shutil.copytree(place, target / name, ignore=NOT_COPIED, dirs_exist_ok=True)
    elif spec and spec.submodule_search_locations is None and spec.has_location and spec.origin:
        copy_file(Path(spec.origin), target / Path(spec.origin).name)


def copy_file(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(source, target)
