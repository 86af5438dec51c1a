from pathlib import Path
from typing import Annotated

from typer import Option

from pokerdojo.cli.display.terminal import progress_display, say
from pokerdojo.cli.options import OverwriteOption, WorkersOption
from pokerdojo.cli.options.log_options import (
    KnownPlayersOption,
    LogGameOption,
    LogsArgument,
    LuckOption,
    StackOption,
    known_players,
)


def command(
    logs: LogsArgument,
    out: Annotated[Path, Option("--out", metavar="FILE.html", help="Where to write the page.")] = Path("report.html"),
    game: LogGameOption = None,
    stack: StackOption = None,
    title: Annotated[str | None, Option(help="The page's title. By default, the players' names.")] = None,
    luck: LuckOption = True,
    aivat: KnownPlayersOption = None,
    workers: WorkersOption = None,
    overwrite: OverwriteOption = False,
) -> None:
    """Write one HTML page on a match, a league or anyone's logs. It works offline."""
    from pokerdojo.analysis.report import write_report

    with progress_display() as listener:
        summary = write_report(
            logs,
            out,
            game=game,
            stack=stack,
            title=title,
            luck=luck,
            aivat=known_players(aivat),
            workers=workers,
            overwrite=overwrite,
            listener=listener,
        )
    for problem in summary.problems:
        say(f"warning: {problem}", "yellow", errors=True)
    say(summary.verdict, "bold")
    say(f"Wrote {out}.")
