"""The ACPC's game definition format.

The format has no antes. pokerdojo adds them as a comment, `#pokerdojo antes = 5 5`, which other programs skip.
"""

import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from pokerdojo.engine_c.game.game import UNBOUNDED, Game, GameError, check_setting
from pokerdojo.runtime.errors import InputWarning, unknown_name


class _Key(NamedTuple):
    name: str
    setting: str
    one_for_each: str = ""
    default: int | None = None
    counted_from: int = 0


_KEYS = (
    _Key("numPlayers", "players"),
    _Key("numRounds", "rounds"),
    _Key("stack", "stacks", "players", UNBOUNDED),
    _Key("blind", "blinds", "players"),
    _Key("raiseSize", "raise_sizes", "rounds"),
    _Key("firstPlayer", "first_players", "rounds", default=1, counted_from=1),
    _Key("maxRaises", "max_raises", "rounds", 255),
    _Key("numSuits", "suits"),
    _Key("numRanks", "ranks"),
    _Key("numHoleCards", "hole_cards"),
    _Key("numBoardCards", "board_cards", "rounds"),
)
_ANTES = _Key("#pokerdojo antes", "antes", "players")
_BY_NAME = {key.name.lower(): key for key in _KEYS}
# As in the reference dealer, a line's key is whichever known word it starts with.
_LINE = re.compile(rf"(end\s*gamedef|gamedef|no[- ]?limit|limit|{'|'.join(_BY_NAME)})[\s=]*(.*)", re.I | re.ASCII)
_NUMBER = re.compile(r"[+-]?[0-9]{1,18}")


class _Entry(NamedTuple):
    line: int
    word: str
    rest: str


def parse_game(text: str, name: str = "custom", *, source: str | None = None) -> Game:
    """Read an ACPC game definition. An unknown key is skipped with an `InputWarning`.

    Args:
        text: The definition, usually from `GAMEDEF` to `END GAMEDEF`.
        name: The name to give the game.
        source: Where the text came from, for errors and warnings. By default they use `name`.

    Returns:
        The game.

    Raises:
        GameError: A setting is missing or invalid. The message gives the line.
    """
    where = source or name
    settings: dict[str, Any] = {"name": name}
    entries: dict[str, _Entry] = {}
    for entry in _entries(text, where):
        if entry.word.endswith("limit"):
            settings["no_limit"] = entry.word != "limit"
        else:
            entries[_BY_NAME[entry.word].setting] = entry
    if not entries:
        raise GameError(f"{where} is not a game definition: it has no line such as 'numPlayers = 2'")
    try:
        for key in _KEYS:
            if key.setting != "raise_sizes" or not settings.get("no_limit"):
                settings[key.setting] = _value(key, entries.get(key.setting), settings)
        for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
            if line.lstrip().startswith(_ANTES.name):
                entries["antes"] = _Entry(number, _ANTES.name, line.lstrip().removeprefix(_ANTES.name))
                settings["antes"] = _value(_ANTES, entries["antes"], settings)
        game = Game(**settings)
        for position, (blind, stack) in enumerate(zip(game.blinds, game.stacks, strict=True), 1):
            if blind > stack:
                raise GameError(f"player {position}'s blind of {blind} is more than the stack of {stack}", "blinds")
    except GameError as error:
        line = f", line {entries[error.setting].line}" if error.setting in entries else ""
        raise GameError(f"{where}{line}: {error}", error.setting) from None
    return game


def _entries(text: str, where: str) -> Iterator[_Entry]:
    lines = [line.partition("#")[0].strip("\ufeff").strip() for line in re.split(r"\r\n?|\n", text)]
    opening = next((number for number, line in enumerate(lines, 1) if line.lower() == "gamedef"), 0)
    for number, line in enumerate(lines, 1):
        found = _LINE.match(line)
        word = found[1].lower() if found else ""
        if word.startswith("end"):
            return
        # Above the block, a title such as "Limit hold'em for two" is not a setting.
        if found and word != "gamedef" and (number > opening or not found[2].strip(" \t0123456789")):
            yield _Entry(number, word, found[2])
        elif line and not found and 0 < opening < number:
            problem = unknown_name("key", re.split(r"[\s=]", line)[0][:40], [key.name for key in _KEYS])
            warnings.warn(f"{where}, line {number} is skipped: {problem}", InputWarning, stacklevel=3)


def _value(key: _Key, entry: _Entry | None, earlier: dict[str, Any]) -> int | tuple[int, ...]:
    if entry is None:
        if key.default is None:
            raise GameError(f"there is no {key.name} line", key.setting)
        return ()
    wanted = earlier[key.one_for_each] if key.one_for_each else 1
    words = entry.rest.replace("=", " ").split()[:wanted]
    for word in words:
        if not _NUMBER.fullmatch(word):
            raise GameError(f"{key.name} takes whole numbers separated by spaces, not {word[:40]!r}", key.setting)
    numbers = [int(word) for word in words]
    if not numbers:
        raise GameError(f"{key.name} has no value", key.setting)
    if not key.one_for_each:
        check_setting(key.setting, numbers[0])
        return numbers[0]
    if key.default is not None and key.one_for_each == "rounds":
        numbers += [key.default] * (wanted - len(numbers))
    if key.counted_from and not all(1 <= number <= earlier["players"] for number in numbers):
        raise GameError(f"{key.name} must be 1 to {earlier['players']}", key.setting)
    return tuple(number - key.counted_from for number in numbers)


def format_game(game: Game) -> str:
    """Write a game as an ACPC game definition.

    Args:
        game: The game to write.

    Returns:
        The text that `parse_game` and the reference dealer read as this game.

    Raises:
        GameError: The game has antes, which the format cannot state.
    """
    if any(game.antes):
        raise GameError("an ACPC game definition cannot hold antes; it writes them as equal blinds", "antes")
    lines = ["GAMEDEF", "nolimit" if game.no_limit else "limit"]
    for key in _KEYS:
        value = getattr(game, key.setting)
        numbers = [number + key.counted_from for number in value] if key.one_for_each else [value]
        unused = key.setting == "raise_sizes" and game.no_limit
        # The reference dealer misreads a game of five or more players that has no stack line.
        implied = set(numbers) == {key.default} and (key.setting != "stacks" or game.players < 5)
        if not unused and not implied:
            lines.append(f"{key.name} = {' '.join(map(str, numbers))}")
    return "\n".join([*lines, "END GAMEDEF", ""])


def format_game_with_antes(game: Game) -> str:
    """Like `format_game`, for text that pokerdojo will read. Another program would play the game without its antes."""
    if not any(game.antes):
        return format_game(game)
    antes = f"{_ANTES.name} = {' '.join(map(str, game.antes))}\n"
    return format_game(replace(game, antes=())).replace("END GAMEDEF", f"{antes}END GAMEDEF")
