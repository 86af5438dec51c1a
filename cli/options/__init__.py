"""Options that mean the same in every command that has them."""

from pathlib import Path
from typing import Annotated

from typer import Option

BOT_HELP = "[LABEL=]SPEC: a built-in bot with :key=value options, a trained file, or mybot.py:Class."

GameOption = Annotated[
    str,
    Option("--game", metavar="GAME", help="A game file, a name from `pokerdojo games`, or 'universal_poker(...)'."),
]
StackOption = Annotated[
    int | None, Option("--stack", metavar="CHIPS", help="Every player's chips at the start of each hand.")
]
BlindsOption = Annotated[
    str | None, Option("--blinds", metavar="SMALL/BIG", help="Such as 5/10. Limit bets are scaled with the big blind.")
]
AnteOption = Annotated[
    int | None, Option("--ante", metavar="CHIPS", help="Dead money that every player pays in each hand.")
]
SeedOption = Annotated[int | None, Option("--seed", help="Repeats a run exactly. By default, 128 random bits.")]
JsonOption = Annotated[bool, Option("--json", help="Print one JSON object, and nothing else, on standard output.")]
OverwriteOption = Annotated[bool, Option("--overwrite", help="Replace earlier results at the output path.")]
ResumeOption = Annotated[bool, Option("--resume", help="Go on with the run that the same command left at --out.")]
DeadlineOption = Annotated[
    float | None,
    Option("--deadline", metavar="SECONDS", help="Check or fold for a bot that takes longer over a state."),
]
LogOption = Annotated[
    Path | None, Option("--log", metavar="FILE", help="Where to log the hands. By default, a dated file here.")
]
NoLogOption = Annotated[bool, Option("--no-log", help="Keep no log.")]
WorkersOption = Annotated[
    int | None,
    Option("--workers", min=0, help="Worker processes, by default one per core. 0 uses this process, for debuggers."),
]
