"""Gives each user's bot its own modules, although several bots share one process.

Python finds modules through two globals, `sys.modules` and `sys.path`. A `ModuleScope` holds one bot's part of them:
every module that is not an installed library, and a search path. Exactly one scope is active at a time, and
activating a scope swaps its part in. Modules keep their real names, so `import`, `importlib`, `pickle` and
`dataclasses` all work as they do in a process of the bot's own. The calling program has a scope too, `CALLER`.

A swap costs one dictionary operation for each of the bot's modules. New modules are looked for only when the size of
`sys.modules` has changed, or when the import system has been asked for one.
"""

import sys
import threading
from collections.abc import Sequence
from functools import lru_cache
from importlib.machinery import ExtensionFileLoader, ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from pokerdojo.bots.loading.libraries import ALWAYS_SHARED, Libraries, is_standard_folder, module_names_in

_UNKNOWN_SIZE = -1
_COMPILED_FILES_KEPT = 1024

_shared: dict[str, Any] = {}
"""The modules that are known to be libraries."""
_known_size = _UNKNOWN_SIZE
"""The size of `sys.modules` when every module in it was last known to be shared, or to be the active scope's."""
_entered: list["ModuleScope"] = []
"""The scopes of the open `with` blocks, innermost last."""
_lock = threading.RLock()


class ModuleScope:
    """One bot's modules and search path. Code in a `with` block of the scope sees them, and no other bot's."""

    def __init__(self, path: list[str], folder: Path | None = None) -> None:
        self.path, self.folder = path, folder
        self.modules: dict[str, Any] = {}
        self._libraries = Libraries(path)
        self._own_names: set[str] = set()
        self._shadowed: set[str] = set()
        self.is_active = False
        # How to change `sys.modules` when this scope follows the one whose modules are `_replaces`.
        self._replaces: dict[str, Any] | None = None
        self._removed: tuple[str, ...] = ()
        self._added: dict[str, Any] = {}

    @staticmethod
    def for_bot(file: Path | None = None) -> "ModuleScope":
        """An empty scope, which searches the caller's path.

        The folder of the bot's `file` comes after the standard library and before everything else. If the file itself
        is named after an installed library, it probably imports that library, so its folder comes last.
        """
        if _FreshSourceFinder not in sys.meta_path:
            sys.meta_path.insert(sys.meta_path.index(PathFinder), _FreshSourceFinder)
        path = list(sys.path if CALLER.is_active else CALLER.path)
        scope = ModuleScope(path, file and file.parent)
        if file:
            folder, installed = str(file.parent), scope._libraries.top_level_names() - sys.stdlib_module_names
            standard = [entry for entry in path if is_standard_folder(entry)]
            others = [entry for entry in path if entry not in standard and entry != folder]
            if file.stem in installed:
                scope.path = [*standard, *others, folder]
            else:
                scope.path = [*standard, folder, *others]
                scope._shadowed = set(filter(scope._provides, installed & module_names_in(file.parent) - ALWAYS_SHARED))
            sys.path_importer_cache.pop(folder, None)  # its listing may be older than the bot's files
        return scope

    def _provides(self, name: str) -> bool:
        spec = PathFinder.find_spec(name, [str(self.folder)])
        return bool(spec and spec.origin and not self._libraries.hold(name, spec.origin, self.folder))

    def add(self, module: ModuleType) -> None:
        """Register a module that was made by hand. The scope must be active."""
        self._own_names.add(module.__name__)
        sys.modules[module.__name__] = module

    def owns(self, module_name: str) -> bool:
        """Whether a class that was defined in this module exists for this scope alone."""
        return self is not CALLER and (module_name in self.modules or module_name == "__main__")

    def own_files(self) -> set[str]:
        """The files of the modules that it had loaded when it was last active."""
        return {file for module in self.modules.values() if (file := _file_of(module))}

    def activate(self) -> None:
        """Swap this scope in, until another is activated or a `with` block ends.

        A table of bots calls this before each decision, which is half the work of entering and leaving a scope.
        """
        global _active, _known_size
        modules, leaving = sys.modules, _active
        if len(modules) != _known_size:
            leaving._find_own_modules()
        if self._replaces is not leaving.modules:
            self._plan_swap(leaving)
        for name in self._removed:
            try:  # noqa: SIM105 - this is the fastest form
                del modules[name]
            except KeyError:
                pass
        modules |= self._added
        leaving.path = sys.path
        sys.path = self.path
        leaving.is_active = False
        self.is_active = True
        _known_size = len(modules)
        _active = self

    def _plan_swap(self, leaving: "ModuleScope") -> None:
        """The plan holds until either scope's modules change. Bots that take turns use the same plan many times."""
        before = leaving.modules | self._shadowed_libraries()
        self._added = {**leaving._shadowed_libraries(), **self.modules}
        for name in self._shadowed_libraries().keys() - self.modules.keys():
            self._added.pop(name, None)
        self._removed = tuple(before.keys() - self._added.keys())
        # Libraries may be loaded at any time, so a plan that involves them is not kept.
        self._replaces = None if self._shadowed or leaving._shadowed else leaving.modules

    def __enter__(self) -> None:
        with _lock:
            _entered.append(self)
            if not self.is_active:
                self.activate()

    def __exit__(self, *error: object) -> None:
        with _lock:
            # Threads may leave their blocks in any order, so this scope need not be the last.
            del _entered[-1 if _entered[-1] is self else -1 - _entered[::-1].index(self)]
            outer = _entered[-1] if _entered else CALLER
            if not outer.is_active:
                outer.activate()

    def _shadowed_libraries(self) -> dict[str, Any]:
        """The loaded libraries that have the name of a module in the bot's folder."""
        names = self._shadowed
        return {name: module for name, module in _shared.items() if name.partition(".")[0] in names} if names else {}

    def _find_own_modules(self) -> None:
        """Sort the modules in `sys.modules` into libraries and this scope's own. The scope is the active one."""
        if self is CALLER:
            self._libraries = Libraries(sys.path)
        unsorted = {name: module for name, module in sys.modules.copy().items() if _shared.get(name) is not module}
        own: dict[str, Any] = {}
        for name in sorted(unsorted):  # a package comes before its modules
            if name in self.modules or self._is_own(name, unsorted[name], own):
                own[name] = unsorted[name]
            else:
                _shared[name] = unsorted[name]
        self.modules, self._replaces = own, None

    def _is_own(self, name: str, module: object, own: dict[str, Any]) -> bool:
        if name in self._own_names:
            return True
        if name.partition(".")[0] in ALWAYS_SHARED:
            return False
        if file := _file_of(module):
            return not self._libraries.hold(name, file, self.folder)
        if portions := _namespace_portions(module):
            return not any(self._libraries.hold(name, portion, self.folder) for portion in portions)
        return name.rpartition(".")[0] in own  # a built-in module, or one that some code made


def _attributes(module: object) -> dict[str, Any]:
    """A module's attributes, read without setting off a lazy module's import."""
    try:
        attributes: dict[str, Any] = object.__getattribute__(module, "__dict__")
    except AttributeError:
        return {}
    return attributes


def _file_of(module: object) -> str | None:
    file = _attributes(module).get("__file__")
    return file if isinstance(file, str) and "/" in file else None


def _namespace_portions(module: object) -> list[str]:
    try:
        return list(_attributes(module)["__spec__"].submodule_search_locations)
    except (AttributeError, KeyError, TypeError):
        return []


class _FreshSourceFinder:
    """Finds a bot's own modules where Python would, and gives them the loaders below."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None = None, target: ModuleType | None = None) -> ModuleSpec | None:
        global _known_size
        _known_size, scope = _UNKNOWN_SIZE, _active
        if scope is CALLER or name.partition(".")[0] in ALWAYS_SHARED:
            return None
        spec = PathFinder.find_spec(name, path, target)
        if spec and spec.origin and not scope._libraries.hold(name, spec.origin, scope.folder):
            scope._own_names.add(name)
            if type(spec.loader) is SourceFileLoader:
                spec.loader = _SourceLoader(name, spec.origin)
            elif type(spec.loader) is ExtensionFileLoader:
                spec.loader = _ExtensionLoader(name, spec.origin)
        return spec


class _SourceLoader(SourceFileLoader):
    """Ignores `.pyc` files. Python trusts one even if its source was edited within the second and kept its size."""

    def get_code(self, fullname: str) -> CodeType:
        return compile_source(self.get_data(self.path), self.path)


@lru_cache(_COMPILED_FILES_KEPT)
def compile_source(source: bytes, file: str) -> CodeType:
    """Code objects hold no state, so all the bots of one file can share them."""
    return compile(source, file, "exec", dont_inherit=True)


_extensions: dict[str, ModuleType] = {}


class _ExtensionLoader(ExtensionFileLoader):
    """Initialises each compiled file once, since many extension modules refuse a second time."""

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _extensions.get(self.path) or super().create_module(spec)

    def exec_module(self, module: ModuleType) -> None:
        if self.path not in _extensions:
            super().exec_module(module)
            _extensions[self.path] = module


CALLER = ModuleScope(sys.path)
"""The scope of the program that uses pokerdojo. Built-in bots run in it."""
CALLER.is_active = True
_active = CALLER


def active_scope() -> ModuleScope:
    return _active
