"""Changes a game's stacks, blinds and antes, as `--stack`, `--blinds` and `--ante` do.

A changed game is named `GAME:stack=2000,blinds=5-10,ante=1`, and `load_game` reads such a name back.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pokerdojo.engine_c.game.game import Game, GameError, check_setting

BlindsLike = str | int | Sequence[int]
"""The small and the big blind, such as `"5/10"` or `(5, 10)`, or the big blind alone."""

_SETTING = r"(?:stack=\d{1,18}|ante=\d{1,18}|blinds=\d{1,18}(?:-\d{1,18})?)"
_NAME = re.compile(rf"(.+):({_SETTING}(?:,{_SETTING})*)", re.ASCII | re.DOTALL)
_BLINDS = re.compile(r"\s*([0-9]{1,18})\s*(?:[-/,]\s*([0-9]{1,18})\s*)?")


def split_stakes(name: str) -> tuple[str, dict[str, Any]]:
    """The name of the game that was changed, and the arguments of `with_stakes` that changed it, if any."""
    if not (found := _NAME.fullmatch(name)):
        return name, {}
    pairs = (setting.split("=") for setting in found[2].split(","))
    return found[1], {key: value if key == "blinds" else int(value) for key, value in pairs}


def with_stakes(
    game: Game, *, stack: int | None = None, blinds: BlindsLike | None = None, ante: int | None = None
) -> Game:
    """The same game at other stakes. What is not given stays as it is.

    Args:
        game: The game to change.
        stack: The chips with which every player starts each hand.
        blinds: The small and the big blind. In a limit game, the bets are scaled with the big blind.
        ante: The dead money that every player pays.

    Returns:
        The changed game, under a name that gives the changes, or `game` itself if nothing changes.

    Raises:
        GameError: An amount is invalid, or the stacks do not cover the blinds and antes.
    """
    name, settings = split_stakes(game.name)
    changed = game
    if stack is not None:
        changed, settings["stack"] = replace(changed, stacks=(stack,) * game.players), stack
    if blinds is not None:
        amounts = _read_blinds(blinds)
        changed, settings["blinds"] = _with_blinds(changed, amounts), "-".join(map(str, amounts))
    if ante is not None:
        changed, settings["ante"] = replace(changed, antes=(ante,) * game.players), ante
    if changed == game:
        return game
    for chips, blind, dead in zip(changed.stacks, changed.blinds, changed.antes, strict=True):
        if chips < blind + dead:
            owed = f"a blind of {blind:,}" + (f" and an ante of {dead:,}" if dead else "")
            raise GameError(f"a stack of {chips:,} chips does not cover {owed}; --stack counts chips", "stacks")
    return replace(changed, name=f"{name}:{','.join(f'{key}={value}' for key, value in settings.items())}")


def _read_blinds(blinds: BlindsLike) -> list[int]:
    text = "/".join(map(str, blinds)) if isinstance(blinds, list | tuple) else str(blinds)
    if not (found := _BLINDS.fullmatch(text)):
        raise GameError(f"--blinds takes SMALL/BIG in whole chips, such as 5/10, not {text!r:.40}", "blinds")
    amounts = [int(amount) for amount in found.groups() if amount]
    for amount in amounts:
        check_setting("blinds", amount)
    if not amounts[-1] or amounts[0] > amounts[-1]:
        raise GameError(f"the big blind comes last, and must be the larger and above zero; {text} is not so", "blinds")
    return amounts


def _with_blinds(game: Game, amounts: list[int]) -> Game:
    posted, small, big = sorted(set(game.blinds) - {0}), amounts[0], amounts[-1]
    if not posted:
        raise GameError(f"{game.name} has no blinds to change; add them to its game file", "blinds")
    if len(amounts) == 1:
        blinds = _scaled(game.blinds, big, game)
    elif len(posted) == 2 or (len(posted) == 1 and small == big):
        blinds = tuple({0: 0, posted[0]: small, posted[-1]: big}[blind] for blind in game.blinds)
    else:
        raise GameError(f"{game.name} does not have a small and a big blind; give --blinds one amount", "blinds")
    return replace(game, blinds=blinds, raise_sizes=_scaled(game.raise_sizes, big, game))


def _scaled(amounts: tuple[int, ...], big_blind: int, game: Game) -> tuple[int, ...]:
    """The amounts that stand to `big_blind` as these do to the game's own."""
    for amount in amounts:
        if amount * big_blind % game.big_blind:
            fraction = f"{amount * big_blind / game.big_blind:g} chips"
            raise GameError(
                f"a big blind of {big_blind} would make a blind or bet of {amount} into {fraction}", "blinds"
            )
    return tuple(amount * big_blind // game.big_blind for amount in amounts)
