"""Options declared once, as a dataclass. Flags, TOML keys, Python arguments and their checks all follow from it."""

import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, dataclass, field, fields
from numbers import Integral, Real
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Self, Union, dataclass_transform, get_args, get_origin, get_type_hints

from pokerdojo.bots.loading.specs import BotSpec, parse_spec
from pokerdojo.engine_c.game.game import Game
from pokerdojo.protocol.games import load_game
from pokerdojo.runtime.errors import InputError, unknown_name
from pokerdojo.runtime.files.reading import read_text
from pokerdojo.runtime.files.toml import parse_toml

REQUIRED: Any = MISSING
_IN_WORDS = {bool: "true or false", int: "a whole number", float: "a number", Path: "a path", Game: "a game"}


def option(
    default: Any, help: str, *, least: float | None = None, most: float | None = None, positional: bool = False
) -> Any:
    """Declare a field of `Options`.

    Args:
        default: The value if none is given, or `REQUIRED`. The default of a `Game` or a `BotSpec` is its name.
        help: The flag's help text.
        least: The smallest value allowed.
        most: The largest value allowed.
        positional: Take it as a command-line argument rather than a flag.
    """
    return field(default=default, metadata={"help": help, "least": least, "most": most, "positional": positional})


@dataclass(frozen=True)
class OptionSpec:
    """One option. `kind` is the type of its value, or of each value if it takes `many`."""

    name: str
    kind: Any
    default: Any
    help: str
    least: float | None = None
    most: float | None = None
    positional: bool = False
    many: bool = False

    @property
    def flag(self) -> str:
        return self.name.upper() if self.positional else "--" + self.name.replace("_", "-")

    @property
    def choices(self) -> tuple[str, ...]:
        return get_args(self.kind) if get_origin(self.kind) is Literal else ()

    def checked(self, value: Any) -> Any:
        """`value` converted to this option's type. Raises `InputError` if it has the wrong type or is out of range."""
        if value is None and self.default is None:
            return None
        if self.many:
            return tuple(map(self._checked_one, value if isinstance(value, list | tuple) else [value]))
        return self._checked_one(value)

    def _checked_one(self, value: Any) -> Any:
        named = isinstance(value, str | os.PathLike)
        if self.choices:
            if value not in self.choices:
                raise InputError(f"{self.flag}: {unknown_name('choice', str(value), self.choices)}")
            return value
        if self.kind is BotSpec:
            return parse_spec(value)
        if self.kind is Game and (named or isinstance(value, Game)):
            return load_game(value)
        if self.kind is Path and named:
            return Path(value).expanduser()
        if self.kind in (bool, str) and isinstance(value, self.kind):
            return value
        if self.kind in (int, float) and isinstance(value, Real) and not isinstance(value, bool):
            whole = isinstance(value, Integral)
            if whole or (math.isfinite(value) and (self.kind is float or float(value).is_integer())):
                return self._in_range(self.kind(value))
        raise InputError(f"{self.flag} must be {_IN_WORDS.get(self.kind, 'text')}, not {value!r:.60}")

    def _in_range(self, number: float) -> float:
        if self.least is not None and number < self.least:
            raise InputError(f"{self.flag} must be at least {self.least:,}, not {number:,}")
        if self.most is not None and number > self.most:
            raise InputError(f"{self.flag} must be at most {self.most:,}, not {number:,}")
        return number


@dataclass_transform(frozen_default=True, kw_only_default=True)
@dataclass(frozen=True, kw_only=True)
class Options:
    """A subclass is a frozen dataclass, with no decorator needed, whose fields are made by `option`.

    A field is a bool, int, float, str, Path, Game, BotSpec or Literal of strings; or `X | None`; or `tuple[X, ...]`.
    """

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, kw_only=True)(cls)

    def __post_init__(self) -> None:
        for declared in self.declared():
            object.__setattr__(self, declared.name, declared.checked(getattr(self, declared.name)))
        self.check()

    def check(self) -> None:
        """Raise `InputError` if options that are each valid contradict one another."""

    @property
    def game_before_stakes(self) -> Game | None:
        """The game that `--stack`, `--blinds` and `--ante` change, for a method that has the option `game`."""
        return getattr(self, "game", None)

    @classmethod
    def declared(cls) -> list[OptionSpec]:
        found, hints = [], get_type_hints(cls)
        for entry in fields(cls):
            kind = hints[entry.name]
            if get_origin(kind) in (Union, UnionType):
                (kind,) = set(get_args(kind)) - {NoneType}
            many = get_origin(kind) is tuple
            kind = get_args(kind)[0] if many else kind
            found.append(OptionSpec(entry.name, kind, entry.default, many=many, **entry.metadata))
        return found

    @classmethod
    def preset(cls, given: Mapping[str, Any]) -> Mapping[str, Any]:
        """The defaults that change because of what was given, for an option that stands for a set of others."""
        return {}

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        """Options from a user's names and values, with a clear error for an unknown or a missing name."""
        known = {declared.name: declared for declared in cls.declared()}
        for name in given:
            if name not in known:
                raise InputError(unknown_name("option", name, known))
        for name, declared in known.items():
            if declared.default is REQUIRED and name not in given:
                raise InputError(f"{declared.flag} is needed. {declared.help}")
        return cls(**{**cls.preset(given), **given})

    def plain(self) -> dict[str, Any]:
        """The options as JSON values, by name."""
        return {entry.name: plain(getattr(self, entry.name)) for entry in fields(self)}

    def arguments(self) -> Iterator[str]:
        """The words of a command line that gives these options."""
        values = self.plain()
        preset = self.preset(values)
        for declared in sorted(self.declared(), key=lambda declared: not declared.positional):
            value = values[declared.name]
            if value == plain(preset.get(declared.name, declared.default)):
                continue
            if declared.kind is bool:
                yield declared.flag if value else declared.flag.replace("--", "--no-", 1)
                continue
            if not declared.positional:
                yield declared.flag
            yield from map(str, value if declared.many else [value])


def plain(value: Any) -> Any:
    """An option's value as JSON: a game or a bot becomes its name, and a path a string."""
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    if isinstance(value, Game):
        return value.name
    if isinstance(value, BotSpec):
        return value.text
    return str(value) if isinstance(value, Path) else value


def read_config(path: Path, declared: list[OptionSpec]) -> dict[str, Any]:
    """The checked options in a TOML file. Its keys are the flags without their leading dashes."""
    known = {entry.name: entry for entry in declared}
    text = read_text(path)
    try:
        given = {key.replace("-", "_").lower(): value for key, value in parse_toml(text).items()}
        for name in given:
            if name not in known:
                raise InputError(unknown_name("option", name, known))
        return {name: known[name].checked(value) for name, value in given.items()}
    except ValueError as error:
        raise InputError(f"{path}: {error}") from error
