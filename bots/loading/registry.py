"""Finds the built-in bots, in `strategies`."""

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from pokerdojo.bots import strategies
from pokerdojo.bots.bot import Bot
from pokerdojo.runtime.errors import InputError, unknown_name


def strategy_module(name: str) -> ModuleType | None:
    path = f"{strategies.__name__}.{name}"
    exists = name.isascii() and name.isidentifier() and not name.startswith("_") and find_spec(path)
    return import_module(path) if exists else None


def built_in_bots() -> dict[str, type[Bot]]:
    from pkgutil import iter_modules

    modules = [strategy_module(module.name) for module in iter_modules(strategies.__path__)]
    return {name: bot for module in modules for name, bot in getattr(module, "BOTS", {}).items()}


def built_in_bot(name: str) -> type[Bot]:
    for module in (name.replace("-", "_"), name.partition("-")[0]):
        bots: dict[str, type[Bot]] = getattr(strategy_module(module), "BOTS", {})
        if name in bots:
            return bots[name]
    raise InputError(unknown_name("bot", name, built_in_bots()))


def file_opener(suffix: str) -> Callable[..., Bot] | None:
    """The function that makes a bot of a file with this suffix, such as `.fft`."""
    return getattr(strategy_module(suffix.lower().removeprefix(".")), "from_file", None)
