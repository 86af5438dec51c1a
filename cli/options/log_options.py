"""The arguments of the commands that read logs."""

import re
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from pokerdojo.runtime.errors import InputError

LogsArgument = Annotated[
    list[Path],
    Argument(metavar="LOG...", help="ACPC logs, PHH or PokerStars histories, or folders of them, compressed or not."),
]
LogGameOption = Annotated[
    str | None,
    Option("--game", metavar="GAME", help="The game of the ACPC logs, as a file or a name. By default, their own."),
]
StackOption = Annotated[
    int | None, Option("--stack", metavar="CHIPS", help="Every player's stack, in place of the game's.")
]
LuckOption = Annotated[
    bool, Option("--luck/--no-luck", help="Also give results adjusted for luck. Reading is much faster without.")
]
KnownPlayersOption = Annotated[
    list[str] | None,
    Option(
        "--aivat",
        metavar="PLAYER=BOT",
        help="Also estimate by AIVAT, given that this player followed this bot's strategy. It may be repeated.",
    ),
]
_PLAYER_AND_BOT = re.compile(r"((?:\([^()]*\)|[^=])++)=(.+)", re.DOTALL)
"""A bot's default label may have an equals sign in brackets, as `baker-ta(alpha=0.7)` does."""


def known_players(given: list[str] | None) -> dict[str, str]:
    """The bot of each player in the values of `--aivat`."""
    bots: dict[str, str] = {}
    for text in given or ():
        if not (found := _PLAYER_AND_BOT.fullmatch(text)):
            raise InputError(f"--aivat takes a player's name in the log and its bot, such as alice=cfr, not {text!r}")
        if bots.setdefault(found[1], found[2]) != found[2]:
            raise InputError(f"--aivat gives two bots for {found[1]}")
    return bots
