"""A tournament's structure as people write it: in options, or in a small TOML file with the same names."""

import re
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from pokerdojo.engine_c.game.game import check_setting
from pokerdojo.engine_c.play.tournament import Level, Structure
from pokerdojo.runtime.errors import InputError, unknown_name
from pokerdojo.runtime.files.reading import read_text
from pokerdojo.runtime.files.toml import parse_toml

StructureLike = Structure | Mapping[str, Any] | str | PathLike[str]
"""A structure, its settings, or the path of a TOML file of them."""

# Carter and Levine's tournament. They do not give their blinds, so these are chosen here, in the style of the
# online sit-and-gos of their day.
DEFAULTS: Mapping[str, Any] = {
    "seats": 10,
    "stacks": 1000,
    "levels": "10/20,15/30,25/50,50/100,75/150,100/200,150/300,200/400,300/600,400/800,500/1000",
    "antes": None,
    "hands_per_level": 10,
    "payouts": 100,
    "most_hands": 10_000,
}
_LEVEL = re.compile(r"(\d{1,10})/(\d{1,10})(?:/(\d{1,10}))?")
_THOUSANDS = re.compile(r"\d,0\d\d")


def load_structure(source: StructureLike | None = None, *, usual_seats: int = 10, **settings: Any) -> Structure:
    """Build a tournament's structure.

    Args:
        source: A structure, a mapping of settings, or the path of a TOML file of them. None gives the defaults.
        usual_seats: The number of seats, if no setting gives it.
        **settings: Any of the keys of `DEFAULTS`. Those that are not None override the ones in `source`.

    Returns:
        The structure.

    Raises:
        InputError: A setting is unknown or invalid, or the file cannot be read.
    """
    given = {name: value for name, value in settings.items() if value is not None}
    if isinstance(source, Structure):
        source = structure_settings(source)
    if source is None or isinstance(source, Mapping):
        return _build({**(source or {}), **given}, usual_seats)
    text = read_text(Path(source).expanduser())
    try:
        in_file = {key.replace("-", "_").lower(): value for key, value in parse_toml(text).items()}
        if not in_file:
            raise InputError(f"it has none of the settings {', '.join(DEFAULTS).replace('_', '-')}")
        return _build(in_file | given, usual_seats)
    except ValueError as error:
        raise InputError(f"{source}: {error}") from error


def structure_settings(structure: Structure) -> dict[str, Any]:
    """JSON values from which `load_structure` makes the same structure."""
    return {
        "stacks": _shortest(structure.stacks) if len(set(structure.stacks)) == 1 else list(structure.stacks),
        "seats": structure.seats,
        "levels": [str(level) for level in structure.levels],
        "hands_per_level": _shortest([level.hands for level in structure.levels]),
        "payouts": list(structure.payouts),
        "most_hands": structure.most_hands,
    }


def describe_structure(structure: Structure) -> str:
    stacks = ", ".join(f"{stack:,}" for stack in structure_settings(structure)["stacks"])
    first, last, count = structure.levels[0], structure.levels[-1], len(structure.levels)
    blinds = f"blinds {first} to {last} in {count} levels" if count > 1 else f"blinds {first}"
    payouts = "/".join(f"{prize:,.10g}" for prize in structure.payouts)
    paid = f"payouts {payouts}" if len(structure.payouts) > 1 else f"the winner takes {payouts}"
    return f"{structure.seats} players, {stacks} chips, {blinds}, {paid}"


def _shortest(values: Sequence[int]) -> list[int]:
    return list(values[:1] if len(set(values)) == 1 else values)


def _build(given: Mapping[str, Any], usual_seats: int) -> Structure:
    for name in given:
        if name not in DEFAULTS:
            raise InputError(unknown_name("setting", name, DEFAULTS))
    settings = {**DEFAULTS, **given}
    stacks = _numbers("stacks", settings["stacks"], int)
    seats = _one("seats", given.get("seats", len(stacks) if len(stacks) > 1 else usual_seats))
    check_setting("players", seats)
    if len(stacks) not in (1, seats):
        raise InputError(f"give one stack for all, or one for each of the {seats} seats, not {len(stacks)}")
    return Structure(
        stacks=tuple(stacks * (seats // len(stacks))),
        levels=_levels(settings),
        payouts=tuple(_numbers("payouts", settings["payouts"], float)),
        most_hands=_one("most-hands", settings["most_hands"]),
    )


def _levels(settings: Mapping[str, Any]) -> tuple[Level, ...]:
    levels = []
    for item in _items("levels", settings["levels"]):
        written = "/".join(map(str, item)) if isinstance(item, list | tuple) else str(item)
        if not (found := _LEVEL.fullmatch(written.replace(" ", ""))):
            raise InputError(f"a level is written SMALL/BIG or SMALL/BIG/ANTE, such as 25/50, not {written!r:.40}")
        levels.append(Level(*map(int, found.groups("0"))))
    for field, name in (("hands", "hands_per_level"), ("ante", "antes")):
        if settings[name] is not None:
            values = _numbers(name.replace("_", "-"), settings[name], int)
            if len(values) > len(levels):
                raise InputError(f"{name.replace('_', '-')} has {len(values)} values, for {len(levels)} levels")
            values += values[-1:] * (len(levels) - len(values))
            levels = [level._replace(**{field: value}) for level, value in zip(levels, values, strict=True)]
    return tuple(levels)


def _items(name: str, value: Any) -> list[Any]:
    if isinstance(value, str):
        if _THOUSANDS.search(value):
            raise InputError(f"commas separate the values of {name}, so write 1000, not 1,000, in {value!r:.60}")
        value = re.sub(r"\s*/\s*", "/", value).replace(",", " ").split()
    items = list(value) if isinstance(value, list | tuple) else [value]
    if not items:
        raise InputError(f"{name} needs a value")
    return items


def _numbers(name: str, value: Any, kind: type[int] | type[float]) -> list[Any]:
    numbers = []
    for item in _items(name, value):
        try:
            numbers.append(kind(str(item).removesuffix(".0")))
        except ValueError:
            raise InputError(f"{name} takes {'whole ' if kind is int else ''}numbers, not {item!r:.40}") from None
    return numbers


def _one(name: str, value: Any) -> int:
    first, *more = _numbers(name, value, int)
    if more:
        raise InputError(f"{name} is one number, not {value!r:.40}")
    return int(first)
