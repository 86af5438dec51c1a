"""Loads a user's bot class from a Python file, into the bot's own `ModuleScope`."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType

from pokerdojo.bots.bot import Bot
from pokerdojo.bots.loading.libraries import ALWAYS_SHARED
from pokerdojo.bots.loading.module_scope import active_scope, compile_source
from pokerdojo.bots.loading.options import construct
from pokerdojo.runtime.errors import InputError, unknown_name

_FALLBACK_MODULE = "_pokerdojo_user_bot"
_FALLBACK_PACKAGE = "_pokerdojo_user_folder"


class LoadError(Exception):
    """Running a user's file raised the exception that is this one's `__cause__`."""


@dataclass(frozen=True)
class FileFactory:
    """Makes the bot of a Python file. `class_name` is empty if the file has only one. Call it in the bot's scope."""

    file: Path
    class_name: str
    options: Mapping[str, str]

    def __call__(self) -> Bot:
        return construct(_find_class(run_file(self.file), self.file, self.class_name), self.options)


def run_file(file: Path) -> ModuleType:
    """Run a bot's main file in the active scope."""
    try:
        source = file.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from error
    module = ModuleType(_module_name(file))
    module.__file__, module.__package__ = str(file), _package_of(file.parent)
    # Python 3.15 warns in tracebacks and relative imports unless a spec gives the module's loader and package.
    full_name = f"{module.__package__}.{module.__name__}"
    module.__loader__ = loader = SourceFileLoader(full_name, str(file))
    module.__spec__ = ModuleSpec(full_name, loader, origin=str(file))
    active_scope().add(module)
    try:
        exec(compile_source(source, str(file)), vars(module))
    except (Exception, SystemExit) as error:
        raise LoadError from error
    return module


def _module_name(file: Path) -> str:
    """The name under which its helpers and its pickles know it, unless that name belongs to another module."""
    name = file.stem
    if name.isidentifier() and name not in sys.stdlib_module_names | ALWAYS_SHARED and name not in sys.modules:
        found = PathFinder.find_spec(name)
        if found and found.origin == str(file):
            return name
    return _FALLBACK_MODULE


def _package_of(folder: Path) -> str:
    """Make the folder importable as a package, so that the main file can use relative imports. Returns its name."""
    root = folder
    while root.name.isidentifier() and (root / "__init__.py").is_file():
        root = root.parent
    parts = folder.relative_to(root).parts
    if parts and parts[0] not in sys.modules:
        sys.path.append(str(root))
        found = PathFinder.find_spec(parts[0])
        if found and found.origin == str(root / parts[0] / "__init__.py"):
            return ".".join(parts)
        sys.path.pop()
    spec = ModuleSpec(_FALLBACK_PACKAGE, None, is_package=True)
    spec.submodule_search_locations = [str(folder)]
    active_scope().add(module_from_spec(spec))
    return _FALLBACK_PACKAGE


def _find_class(module: ModuleType, file: Path, name: str) -> type[Bot]:
    bots = {
        key: value
        for key, value in vars(module).items()
        if isinstance(value, type) and issubclass(value, Bot) and not value.__module__.startswith("pokerdojo.")
    }
    if name:
        if name in bots:
            return bots[name]
        if hasattr(module, name):
            raise InputError(f"{name} is not a subclass of pokerdojo.bots.Bot")
        raise InputError(unknown_name("class", name, bots))
    # A base class that the file imports from a helper does not make the choice ambiguous.
    candidates = [bot for bot in bots.values() if bot.__module__ == module.__name__] or list(bots.values())
    if not candidates:
        raise InputError(f"{file.name} has no subclass of pokerdojo.bots.Bot")
    if len(candidates) > 1:
        raise InputError(f"{file.name} has several bots; name one: {', '.join(f'{file.name}:{key}' for key in bots)}")
    return candidates[0]
