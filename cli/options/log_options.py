"""The arguments of the commands that read logs."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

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
