"""The results of tournaments, in the terminal."""

from collections import Counter
from pathlib import Path

from pokerdojo.analysis.tournaments.logs import read_tournaments
from pokerdojo.analysis.tournaments.standings import TournamentStandings
from pokerdojo.cli.display.blocks import print_blocks
from pokerdojo.cli.display.faults import print_reproduction
from pokerdojo.cli.display.terminal import print_json, progress_display, say
from pokerdojo.protocol.structure import describe_structure
from pokerdojo.runtime.files.spreadsheet import format_csv
from pokerdojo.runtime.wording import counted


def print_standings(standings: TournamentStandings, source: str) -> None:
    """`source` says where they came from, such as the seed."""
    say(f"{describe_structure(standings.structure)}\n{standings.size}; {source}\n", "dim")
    print_blocks([standings.table()])
    for caveat in standings.caveats:
        say(caveat, "dim")
    say()


def print_logged_tournaments(logs: list[Path], *, as_json: bool, as_csv: bool) -> None:
    with progress_display() as listener:
        logged = read_tournaments(logs, listener=listener)
    if as_json:
        print_json(logged.to_json())
    elif as_csv:
        print(format_csv(logged.standings.to_rows()), end="")
    else:
        print_standings(logged.standings, f"{logged.hands:,} hands checked against the rules")
        for name, count in Counter(fault.note.player for fault in logged.findings.faults).items():
            say(f"The logs note {counted(count, 'fault')} of {name}.", "yellow")
            path, note = next(fault for fault in logged.findings.faults if fault.note.player == name)
            print_reproduction(note, path)
        say(logged.verdict, "bold")
    for problem in logged.problems:
        say(f"warning: {problem}", "yellow", errors=True)
