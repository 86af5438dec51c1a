from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from pokerdojo.cli import options
from pokerdojo.cli.display.terminal import progress_display, say
from pokerdojo.dealer.export.entry import export_bot
from pokerdojo.dealer.export.submission import UNANSWERED, game_of_folder


def command(
    bot: Annotated[str, Argument(help=options.BOT_HELP)],
    folder: Annotated[
        Path | None,
        Argument(metavar="[DIR]", help="A new or empty folder. By default, the ACPC's name, such as submission_2pl."),
    ] = None,
    game: Annotated[
        str | None,
        Option("--game", metavar="GAME", help="By default, the game of the ACPC's folder name or the .bot file."),
    ] = None,
    include: Annotated[
        list[Path] | None, Option(metavar="PATH", help="Another file or folder that the bot needs. May be repeated.")
    ] = None,
    deadline: options.DeadlineOption = None,
    team: Annotated[str, Option(metavar="NAME", help="The team's name, for the README.")] = "",
    member: Annotated[
        list[str] | None,
        Option(metavar="TEXT", help="Name, whether leader, e-mail, position, affiliation, location. May be repeated."),
    ] = None,
    class_project: Annotated[str, Option(metavar="TEXT", help="No, or the level of the class, for the README.")] = "",
    overwrite: options.OverwriteOption = False,
) -> None:
    """Write a competition entry, which runs without pokerdojo installed."""
    with progress_display() as listener:
        entry = export_bot(
            bot,
            folder,
            game=game,
            include=include or (),
            deadline=deadline,
            team=team,
            members=member or (),
            class_project=class_project,
            overwrite=overwrite,
            listener=listener,
        )
    say(f"Wrote {entry.folder} ({entry.size / 1e6:.0f} MB), and played a few hands with it. It fits {entry.fits}.")
    say(f"Start it with: {entry.folder / 'startme.sh'} HOST PORT", "bold")
    readme = entry.folder / "README"
    if game_of_folder(entry.folder) is None:
        say("The ACPC's validator needs a folder name such as submission_2pl; leave out DIR to get it.", "dim")
    elif unanswered := readme.read_text("utf-8").count(UNANSWERED):
        say(f"Before you submit it, answer what is marked {UNANSWERED} in {readme}: {unanswered} in all.", "yellow")
