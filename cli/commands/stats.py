from typing import Annotated

from typer import Option

from pokerdojo.cli.display.terminal import print_json, progress_display, say
from pokerdojo.cli.options import JsonOption, WorkersOption
from pokerdojo.cli.options.log_options import (
    KnownPlayersOption,
    LogGameOption,
    LogsArgument,
    LuckOption,
    StackOption,
    known_players,
)
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.spreadsheet import format_csv

_PLAYER_HELP = "Whose leaks to print; it may be repeated. By default, the six with the most hands."


def command(
    logs: LogsArgument,
    game: LogGameOption = None,
    stack: StackOption = None,
    luck: LuckOption = True,
    aivat: KnownPlayersOption = None,
    workers: WorkersOption = None,
    players: Annotated[list[str] | None, Option("--player", metavar="LABEL", help=_PLAYER_HELP)] = None,
    as_json: JsonOption = False,
    as_csv: Annotated[bool, Option("--csv", help="Print CSV, a row for each player, on standard output.")] = False,
) -> None:
    """Who won, by how much, how sure that is, and how each played. Every hand is checked against the rules."""
    from pokerdojo.analysis.hands.search import unknown_player
    from pokerdojo.analysis.logs.batch import clean_name
    from pokerdojo.analysis.summary import summarise
    from pokerdojo.analysis.tournaments import holds_tournaments
    from pokerdojo.cli.display.summary_tables import print_summary
    from pokerdojo.cli.display.tournament_tables import print_logged_tournaments

    if as_json and as_csv:
        raise InputError("choose --json or --csv, not both")
    if holds_tournaments(logs):
        if aivat:
            raise InputError("AIVAT is for matches and leagues, and these logs hold tournaments")
        print_logged_tournaments(logs, as_json=as_json, as_csv=as_csv)
        return
    with progress_display() as listener:
        summary = summarise(
            logs, game=game, stack=stack, luck=luck, aivat=known_players(aivat), workers=workers, listener=listener
        )
    shown = list(dict.fromkeys(map(clean_name, players or ())))
    if unknown := [name for name in shown if name not in summary.leaks]:
        raise InputError(unknown_player(unknown[0], list(summary.leaks)))
    if as_json:
        print_json(summary.to_json())
    elif as_csv:
        print(format_csv(summary.to_rows()), end="")
    else:
        print_summary(summary, shown)
    for problem in summary.problems:
        say(f"warning: {problem}", "yellow", errors=True)
