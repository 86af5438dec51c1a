"""Bots that are given as a Python class or instance, and bots that are handed back to the caller as one."""

import pickle
from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass
from functools import wraps
from inspect import isfunction, isgeneratorfunction
from io import BytesIO
from pathlib import Path
from typing import Any, SupportsIndex

from pokerdojo.bots.bot import Bot
from pokerdojo.bots.loading.module_scope import CALLER, ModuleScope, active_scope
from pokerdojo.bots.loading.user_files import run_file

_ORIGIN = "_pokerdojo_origin"


@dataclass(frozen=True)
class ObjectFactory:
    """Makes bots of the caller's own class, or copies of its instance. In another process it is a `PickleFactory`."""

    original: Bot | type[Bot]

    def __call__(self) -> Bot:
        return self.original() if isinstance(self.original, type) else deepcopy(self.original)

    def __reduce__(self) -> tuple[object, ...]:
        pickled = PickleFactory.of(self.original)
        return PickleFactory, (pickled.data, pickled.paths, pickled.file)


@dataclass(frozen=True)
class PickleFactory:
    """Unpickles a class or an instance for each bot. Call it in the bot's scope, which gets its own copy of the class.

    `paths` are the `Path` objects in the pickle, kept outside it so that a cluster sees them and sends their files.
    `file` is the main file of a bot that was first loaded from one.
    """

    data: bytes
    paths: list[Path]
    file: Path | None

    @staticmethod
    def of(original: Bot | type[Bot]) -> "PickleFactory":
        import cloudpickle

        output, paths = BytesIO(), list[Path]()

        class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
            def persistent_id(self, value: object) -> int | None:
                if not isinstance(value, Path):
                    return None
                paths.append(value)
                return len(paths) - 1

            def reducer_override(self, value: object) -> Any:
                reduced = super().reducer_override(value)
                return _untracked(reduced) if isinstance(value, type) else reduced

        scope, file = origin_of(original) or (active_scope(), None)
        with scope:
            Pickler(output).dump(original)
        return PickleFactory(output.getvalue(), paths, file)

    def __call__(self) -> Bot:
        paths = self.paths

        class Unpickler(pickle.Unpickler):
            def persistent_load(self, index: int) -> Path:
                return paths[index]

        if self.file:
            run_file(self.file)
        original: Bot | type[Bot] = Unpickler(BytesIO(self.data)).load()
        return original() if isinstance(original, type) else original


def _untracked(reduced: Any) -> Any:
    """cloudpickle gives a class that it pickles by value an id, so that all loads share one class. Remove that id."""
    if reduced is NotImplemented or len(reduced[1]) < 2 or not isinstance(reduced[1][-2], str):
        return reduced
    make_class, (*arguments, _, extra), *state = reduced
    return make_class, (*arguments, None, extra), *state


def origin_of(bot: Bot | type[Bot]) -> tuple[ModuleScope, Path] | None:
    """The scope and the main file of a bot, or of its class, that `bind_to_scope` was given."""
    origin: tuple[ModuleScope, Path] | None = vars(bot if isinstance(bot, type) else type(bot)).get(_ORIGIN)
    return origin


def scope_of(bot: Bot) -> ModuleScope:
    return (origin_of(bot) or (CALLER,))[0]


def bind_to_scope(bot: Bot, scope: ModuleScope, file: Path | None) -> Bot:
    """Make the bot's public methods enter its scope, so that any code can call them. Returns the bot.

    The class was loaded for this bot alone, so changing it affects no other.
    """
    kind = type(bot)
    if not scope.owns(kind.__module__):
        return bot
    members = {name: (base, member) for base in reversed(kind.__mro__) for name, member in vars(base).items()}
    for name, (base, member) in members.items():
        if isfunction(member) and not name.startswith("_") and scope.owns(base.__module__):
            setattr(kind, name, _in_scope(member, scope))
    if file:
        setattr(kind, _ORIGIN, (scope, file))
        reduce = kind.__reduce_ex__

        def reduce_anywhere(self: Bot, protocol: SupportsIndex) -> object:
            """Outside the scope the class cannot be imported, so a copy or a pickle loads the file for itself."""
            return reduce(self, protocol) if scope.is_active else (_restore, (PickleFactory.of(self),))

        kind.__reduce_ex__ = reduce_anywhere  # type: ignore[assignment, method-assign]
    return bot


def _restore(factory: PickleFactory) -> Bot:
    scope = ModuleScope.for_bot(factory.file)
    with scope:
        bot = factory()
    return bind_to_scope(bot, scope, factory.file)


def _in_scope(method: Callable[..., Any], scope: ModuleScope) -> Callable[..., Any]:
    is_generator = isgeneratorfunction(method)

    @wraps(method)
    def call(*arguments: object, **keywords: object) -> Any:
        if scope.is_active:
            return method(*arguments, **keywords)
        with scope:
            result = method(*arguments, **keywords)
        return _steps_in_scope(result, scope) if is_generator else result

    return call


def _steps_in_scope(generator: Iterator[object], scope: ModuleScope) -> Iterator[object]:
    end = object()
    while True:
        with scope:
            value = next(generator, end)
        if value is end:
            return
        yield value
