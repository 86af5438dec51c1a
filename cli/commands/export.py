from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from pokerdojo.cli import options
from pokerdojo.cli.display.terminal import progress_display, say
from pokerdojo.dealer.export.entry import export_bot


def command(
    bot: Annotated[str, Argument(help=options.BOT_HELP)],
    folder: Annotated[Path, Argument(metavar="DIR", help="A new or empty folder.")],
    game: Annotated[
        str | None,
        Option("--game", metavar="GAME", help="By default, the game that a .bot file was trained for."),
    ] = None,
    include: Annotated[
        list[Path] | None, Option(metavar="PATH", help="Another file or folder that the bot needs. May be repeated.")
    ] = None,
    deadline: options.DeadlineOption = None,
    overwrite: options.OverwriteOption = False,
) -> None:
    """Write a competition entry, which runs without pokerdojo installed."""
    with progress_display() as listener:
        entry = export_bot(
            bot, folder, game=game, include=include or (), deadline=deadline, overwrite=overwrite, listener=listener
        )
    say(f"Wrote {entry.folder} ({entry.size / 1e6:.0f} MB), and played a few hands with it. It fits {entry.fits}.")
    say(f"Start it with: {entry.folder / 'startme.sh'} HOST PORT", "bold")
