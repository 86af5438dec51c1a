"""A league's rankings and cross-table, in the terminal."""

from collections.abc import Mapping, Sequence

from rich.text import Text

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import PlayerResult, format_rate
from pokerdojo.analysis.statistics.standings import Standings
from pokerdojo.cli.display.terminal import console, print_table, say

_CELL_WIDTH = 17


def print_standings(standings: Standings, reduced: Mapping[str, Mapping[str, Estimate]]) -> None:
    """`reduced` has, by heading, any further column of win rates."""
    names = standings.total_bankroll
    players = {player.name: player for player in standings.players}
    run_off = standings.run_off_places
    print_table(
        ["", "bot", "hands", "mbb per hand (95%)", *reduced, "instant run-off"],
        [[*_row(place, players[name], reduced), run_off[name]] for place, name in enumerate(names, 1)],
        text_columns=2,
    )
    _print_cross_table(standings, names)
    for cycle in standings.cycles:
        say(f"\nA cycle: {' beats '.join([*cycle, cycle[0]])}.")


def print_versions(
    standings: Standings, opponents: Sequence[str], reduced: Mapping[str, Mapping[str, Estimate]]
) -> None:
    """The standings of a league with `--against`. The versions do not meet, so there is no run-off."""
    players = {player.name: player for player in standings.players}
    print_table(
        ["", "bot", "hands", "mbb per hand (95%)", *reduced],
        [_row(place, players[name], reduced) for place, name in enumerate(standings.total_bankroll, 1)],
        text_columns=2,
    )
    _print_cross_table(standings, opponents)


def _row(place: int, player: PlayerResult, reduced: Mapping[str, Mapping[str, Estimate]]) -> list[str]:
    rates = [player.rate, *(by_name[player.name] for by_name in reduced.values())]
    return [str(place), player.name, f"{player.hands:,}", *map(format_rate, rates)]


def _print_cross_table(standings: Standings, opponents: Sequence[str]) -> None:
    names, pairs = standings.total_bankroll, len(standings.pairs) // 2
    allowing = f", allowing for {pairs:,} comparisons" if pairs > 1 else ""
    say(f"\nWhat the row wins from the column, in mbb per hand. * marks a significant result{allowing}.")
    columns = max((console().width - max(map(len, names), default=0)) // _CELL_WIDTH, 1)
    for start in range(0, len(opponents), columns):
        shown = opponents[start : start + columns]
        say()
        print_table(["", *shown], [[name, *(_cell(standings, name, other) for other in shown)] for name in names])


def _cell(standings: Standings, name: str, opponent: str) -> Text:
    if (name, opponent) not in standings.pairs:
        return Text("")
    won, lost = (name, opponent) in standings.sure_wins, (opponent, name) in standings.sure_wins
    figure = format_rate(standings.pairs[name, opponent], 0)
    return Text(f"{figure}*", "green" if won else "red") if won or lost else Text(f"{figure}\N{NO-BREAK SPACE}")
