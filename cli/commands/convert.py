from pathlib import Path
from typing import Annotated

from typer import Option

from pokerdojo.cli.display.terminal import print_json, progress_display, say
from pokerdojo.cli.options import JsonOption, OverwriteOption
from pokerdojo.cli.options.log_options import LogGameOption, LogsArgument, StackOption

_OUT_HELP = "The file to write: .phhs, .phh (one hand) or .log, with .gz, .bz2 or .xz after it to compress."


def command(
    logs: LogsArgument,
    out: Annotated[Path, Option("--out", "-o", metavar="FILE", help=_OUT_HELP)],
    game: LogGameOption = None,
    stack: StackOption = None,
    overwrite: OverwriteOption = False,
    as_json: JsonOption = False,
) -> None:
    """Convert ACPC logs, PHH or PokerStars histories to PHH or to an ACPC log."""
    from pokerdojo.analysis.logs.conversion import convert
    from pokerdojo.runtime.wording import counted

    with progress_display() as listener:
        done = convert(logs, out, game=game, stack=stack, overwrite=overwrite, listener=listener)
    for problem in done.problems:
        say(f"warning: {problem}", "yellow", errors=True)
    game_files = list(map(str, done.game_files))
    if as_json:
        print_json({"out": str(out), **done._asdict(), "game_files": game_files})
    else:
        rules = f", and its rules to {', '.join(game_files)}" if game_files else ""
        say(f"Wrote {counted(done.hands, 'hand')} to {out}{rules}.")
