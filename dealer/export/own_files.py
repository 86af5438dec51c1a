"""Copies a bot's own files: its code or trained file, the modules beside it, and the data that it reads."""

import os
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from pokerdojo.bots.loading.dependencies import dependencies, modules_imported
from pokerdojo.bots.loading.options import option_parameters, split_options
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.loading.trained import SHIPPED
from pokerdojo.dealer.export.dry_run import Needs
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
    spec: BotSpec, game: Game, needs: Needs, include: Iterable[Path], target: Path, listener: Listener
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
    sources, modules = _sources(spec.file, needs.modules) if spec.file and spec.file.suffix == ".py" else (set(), set())
    read = {
        path
        for path in needs.files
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
    name, _, rest = spec.text.partition(":")
    if spec.file is None:
        return name, split_options(rest)
    rest = spec.text.partition(spec.file.name)[2].removeprefix(":")
    name, _, options = ("", "", rest) if "=" in rest.partition(":")[0] else rest.partition(":")
    return f":{name}" if name else "", split_options(options)


def _paths_in(spec: BotSpec, game: Game, options: dict[str, str]) -> dict[str, Path]:
    """Options that name a file or folder, and any that a built-in bot took from the user's settings."""
    given = {key: Path(value).expanduser() for key, value in options.items() if {"/", "."} & set(value)}
    bot = spec.create(game)
    held = {key: value for key in option_parameters(type(bot)) if isinstance(value := getattr(bot, key, None), Path)}
    held = {key: path for key, path in held.items() if (spec.built_in or key in options) and path != spec.file}
    return {key: path.absolute() for key, path in (given | held).items() if os.access(path, os.R_OK)}


def _sources(script: Path, imported: set[str]) -> tuple[set[Path], set[str]]:
    """What it imports or names beside it, and the other modules, those that only rare hands import included."""
    beside = (script.parent / f"{name}{suffix}" for name in imported - {"pokerdojo"} for suffix in ("", ".py"))
    own = dependencies([script, *filter(Path.exists, beside)])
    return set(own), (imported | modules_imported(own)) - {
        path.stem for path in own if path.is_dir() or path.suffix == ".py"
    }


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
