"""Lets a package offer names without importing them, so that a process which needs one small module starts quickly."""

from collections.abc import Callable
from importlib import import_module


def imported_on_use(package: str, names_by_module: dict[str, list[str]]) -> Callable[[str], object]:
    """A `__getattr__` for the package."""

    def find(name: str) -> object:
        for module, names in names_by_module.items():
            if name in names:
                return getattr(import_module(f"{package}.{module}"), name)
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find
