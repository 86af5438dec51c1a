"""Copies a bot's own files: its code or trained file, the modules beside it, and the data that it reads."""

import os
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from pokerdojo.bots.loading.dependencies import dependencies, modules_imported
from pokerdojo.bots.loading.options import option_parameters, split_options
from pokerdojo.bots.loading.spec_text import split_class, split_file
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.loading.trained import SHIPPED
from pokerdojo.dealer.export.dry_run import UsedInDryRun
from pokerdojo.dealer.export.libraries import NOT_COPIED, copy_file
from pokerdojo.engine_c.game.game import Game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Listener, Notice

_SYSTEM = ("/proc", "/sys", "/dev", "/etc", "/usr")


class ExportedFiles(NamedTuple):
    """`spec` names the bot from within the entry, `modules` are those that it imports from elsewhere."""

    spec: str
    modules: set[str]


def copy_own_files(
    spec: BotSpec, game: Game, used: UsedInDryRun, include: Iterable[Path], target: Path, listener: Listener
) -> ExportedFiles:
    """The entry runs in `target`, so files keep their paths from the current folder, or else from the bot's."""
    roots = [Path.cwd(), *([spec.file.parent] if spec.file else [])]
    home = roots[-1] if spec.file and not spec.file.is_relative_to(roots[0]) else roots[0]

    def place(path: Path) -> Path | None:
        path = Path(os.path.normpath(path.absolute()))
        return next((path.relative_to(root) for root in (home, *roots) if path.is_relative_to(root)), None)

    head, options = _split(spec)
    in_options = _paths_in(spec, game, options)
    for key, path in in_options.items():
        options[key] = f"options/{key}/{path.name.replace(',', '_')}"
        _copy(path, target / options[key])
    sources, modules = _sources(spec.file, used) if spec.file and spec.file.suffix == ".py" else (set(), set())
    sources = {path for path in sources if place(path) is not None}  # the others are copied as libraries
    read = {
        path
        for path in used.files
        if not _is_installed(path) and not any(path.absolute().is_relative_to(given) for given in in_options.values())
    }
    for path in sorted({*sources, *include, *([spec.file] if spec.file else []), *(() if spec.built_in else read)}):
        if not path.exists():
            raise InputError(f"there is no file {path}")
        if (inside := place(path)) is not None:
            _copy(path, target / inside)
        elif path in read:
            listener(Notice(f"warning: {spec.label} reads {path}, which is outside its folder and is not copied"))
        else:
            raise InputError(f"{path} is in neither the current folder nor the bot's, so it has no place in the entry")
    if spec.file:
        head = f"./{place(spec.file)}{head}"
    written = ",".join(f"{key}={value}" for key, value in options.items())
    return ExportedFiles(f"{head}:{written}" if written else head, modules)


def _split(spec: BotSpec) -> tuple[str, dict[str, str]]:
    """The built-in name or the `:Class`, and the options."""
    found = split_file(spec.text)
    if found is None:
        name, _, options = spec.text.partition(":")
        return name, split_options(options)
    name, options = split_class(found[1])
    return f":{name}" if name else "", split_options(options)


def _paths_in(spec: BotSpec, game: Game, options: dict[str, str]) -> dict[str, Path]:
    """Options that name a file or folder, and any that a built-in bot took from the user's settings."""
    given = {key: Path(value).expanduser() for key, value in options.items() if {"/", "."} & set(value)}
    bot = spec.create(game)
    held = {key: value for key in option_parameters(type(bot)) if isinstance(value := getattr(bot, key, None), Path)}
    held = {key: path for key, path in held.items() if (spec.built_in or key in options) and path != spec.file}
    return {key: path.absolute() for key, path in (given | held).items() if os.access(path, os.R_OK)}


def _sources(script: Path, used: UsedInDryRun) -> tuple[set[Path], set[str]]:
    """The bot's own files, and the top-level modules that it needs from outside its folder.

    Both include what the code imports only in rare hands, which the dry run may not have reached.
    """
    imported, search_path = (sorted(map(Path, paths)) for paths in (used.imports.files, used.imports.folders))
    own = dependencies([script, *imported], search_path)
    inside = [path for path in own if path.is_relative_to(script.parent)]
    provided = {path.name.partition(".")[0] for path in inside if path.is_dir() or path.suffix in (".py", ".so")}
    return set(own), (used.modules | modules_imported(own)) - provided


def _is_installed(path: Path) -> bool:
    places = (sys.prefix, sys.base_prefix, SHIPPED.parent.parent, *_SYSTEM)
    library = {"site-packages", "dist-packages", "__pycache__"} & set(path.parts) or path.suffix == ".py"
    return bool(library) or (path.is_absolute() and any(path.is_relative_to(place) for place in places))


def _copy(source: Path, target: Path) -> None:
    if not source.is_dir():
        copy_file(source, target)
    elif target.absolute().is_relative_to(source.absolute()):
        raise InputError(f"the entry cannot be written inside {source}, which is to be copied into it")
    else:
        shutil.copytree(source, target, ignore=NOT_COPIED, dirs_exist_ok=True)
