"""OpenSpiel's game strings, such as `leduc_poker(players=3)` and `universal_poker(betting=limit,...)`.

OpenSpiel need not be installed. Its short decks keep the lowest ranks and ours keep the highest, which renames the
cards and changes no result.
"""

import re
from dataclasses import replace
from typing import NamedTuple

from pokerdojo.engine_c.game.game import Game, GameError
from pokerdojo.protocol.acpc.gamedef import parse_game
from pokerdojo.runtime.errors import unknown_name

_ACPC_KEYS = {
    "numPlayers": "2",
    "numRounds": "2",
    "stack": "1200 1200",
    "blind": "100 100",
    "raiseSize": "100 100",
    "firstPlayer": "1 1",
    "maxRaises": "",
    "numSuits": "4",
    "numRanks": "6",
    "numHoleCards": "1",
    "numBoardCards": "0 1",
}
_SUBGAME_KEYS = {"potSize": "0", "boardCards": "", "handReaches": ""}
_DEFAULTS = {
    "kuhn_poker": {"players": "2"},
    "leduc_poker": {"players": "2", "starting_player": "0", "suit_isomorphism": "false", "action_mapping": "false"},
    "universal_poker": {"betting": "nolimit", "bettingAbstraction": "fcpa", "calcOddsNumSims": "0"}
    | _ACPC_KEYS
    | _SUBGAME_KEYS,
}
_CHOICES = {"betting": ("limit", "nolimit"), "bettingAbstraction": ("fc", "fcpa", "fchpa", "fullgame")}
_GAME_STRING = re.compile(rf"\s*({'|'.join(_DEFAULTS)})\s*(\(.*)?", re.DOTALL)


class GameString(NamedTuple):
    """The name of an OpenSpiel game, and the value of each of its parameters, defaults included."""

    name: str
    parameters: dict[str, str]


def is_game_string(text: str) -> bool:
    """Whether the text is meant as one of OpenSpiel's poker games."""
    return bool(_GAME_STRING.fullmatch(text))


def read_game_string(text: str) -> GameString:
    """Split a game string, and check the names of its parameters."""
    if not (found := _GAME_STRING.fullmatch(text)):
        raise GameError(f"OpenSpiel's {text[:60]!r} cannot be imported; choose from {', '.join(_DEFAULTS)}")
    name, listed = found[1], (found[2] or "()").rstrip()
    if not listed.endswith(")"):
        raise GameError(f"{name}(... must end with ')'; in a shell, put the whole string in quotes")
    parameters = dict(_DEFAULTS[name])
    for parameter in filter(str.strip, listed[1:-1].split(",")):
        key, equals, value = (part.strip() for part in parameter.partition("="))
        if not equals:
            hint = "a list of numbers is separated by spaces"
            raise GameError(f"{name}: parameters are written key=value, not {key[:40]!r}; {hint}")
        if key not in parameters:
            raise GameError(f"{name}: {unknown_name('parameter', key[:40], parameters)}")
        if key in _CHOICES and value not in _CHOICES[key]:
            raise GameError(f"{name}: {key} must be one of {', '.join(_CHOICES[key])}, not {value[:40]!r}")
        parameters[key] = " ".join(value.split())
    return GameString(name, parameters)


def parse_game_string(text: str) -> Game:
    """Read the rules of an OpenSpiel game. Its `bettingAbstraction` limits a policy, and is no part of the rules.

    Args:
        text: `kuhn_poker`, `leduc_poker` or `universal_poker`, with any parameters in brackets.

    Returns:
        The game, under OpenSpiel's name.

    Raises:
        GameError: A parameter is unknown or invalid, or the string describes a subgame.
    """
    name, parameters = read_game_string(text)
    try:
        return replace(_universal(parameters) if name == "universal_poker" else _small(name, parameters), name=name)
    except GameError as error:
        # The line numbers are those of a definition that the user never saw.
        raise GameError(f"{name}: {re.sub(r'^custom(, line [0-9]+)?: ', '', str(error))}", error.setting) from None


def _universal(parameters: dict[str, str]) -> Game:
    for key, default in _SUBGAME_KEYS.items():
        if parameters[key] != default:
            raise GameError(f"{key} starts the game in the middle of a hand, which an ACPC game cannot do")
    for key in _ACPC_KEYS:
        if not re.fullmatch("[0-9 ]*", parameters[key]):
            raise GameError(f"{key} takes whole numbers separated by spaces, not {parameters[key][:40]!r}")
    ignored = "stack" if parameters["betting"] == "limit" else "raiseSize"
    lines = [f"{key} = {parameters[key]}" for key in _ACPC_KEYS if parameters[key] and key != ignored]
    return parse_game("\n".join(["GAMEDEF", parameters["betting"], *lines, "END GAMEDEF"]))


def _small(name: str, parameters: dict[str, str]) -> Game:
    players, first = (_whole_number(key, parameters.get(key, "0")) for key in ("players", "starting_player"))
    rounds = 1 if name == "kuhn_poker" else 2
    return Game(
        players=players,
        rounds=rounds,
        blinds=(1,) * players,
        raise_sizes=(1,) if name == "kuhn_poker" else (2, 4),
        max_raises=(1,) if name == "kuhn_poker" else (2, 2),
        first_players=(first,) * rounds,
        suits=1 if name == "kuhn_poker" else 2,
        ranks=players + 1,
        hole_cards=1,
        board_cards=(0, 1)[:rounds],
    )


def _whole_number(key: str, value: str) -> int:
    if not re.fullmatch("[0-9]{1,3}", value):
        raise GameError(f"{key} must be a small whole number, not {value[:40]!r}")
    return int(value)
