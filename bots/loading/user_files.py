"""Loads a user's bot class from a Python file."""

import sys
from itertools import count
from pathlib import Path
from types import ModuleType

from pokerdojo.bots.bot import Bot
from pokerdojo.bots.player import BotError
from pokerdojo.runtime.errors import InputError, unknown_name

_loads = count()


def load_class(path: Path, name: str = "") -> type[Bot]:
    """The class of that name, or the file's only bot. The file runs anew each time, so no bot inherits its globals."""
    module = _run_file(path)
    bots = {
        key: value
        for key, value in vars(module).items()
        if isinstance(value, type) and issubclass(value, Bot) and not value.__module__.startswith("pokerdojo.")
    }
    if not name and len(bots) != 1:
        if not bots:
            raise InputError(f"{path.name} has no subclass of pokerdojo.bots.Bot")
        raise InputError(f"{path.name} has several bots; name one: {', '.join(f'{path.name}:{key}' for key in bots)}")
    if name and name not in bots:
        if hasattr(module, name):
            raise InputError(f"{name} is not a subclass of pokerdojo.bots.Bot")
        raise InputError(unknown_name("class", name, bots))
    return bots[name] if name else next(iter(bots.values()))


def _run_file(path: Path) -> ModuleType:
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    module = ModuleType(f"_pokerdojo_user_bot_{next(_loads)}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses and pickle look classes up there
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))  # so that it can import its neighbours
    try:
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise BotError.of(error, f"loading {path.name}") from error
    return module
