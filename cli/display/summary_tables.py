"""A summary of logs, as tables for the terminal."""

from collections.abc import Sequence

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import WITH_AIVAT, format_rate, format_totals
from pokerdojo.analysis.statistics.standings import Standings
from pokerdojo.analysis.summary import Summary
from pokerdojo.analysis.summary.leak_tables import busiest_players, leak_tables
from pokerdojo.analysis.summary.model import describe_seatings
from pokerdojo.analysis.summary.style import POSITION_ORDER, STYLE_HEADINGS, style_cells
from pokerdojo.cli.display.blocks import print_blocks
from pokerdojo.cli.display.faults import print_reproduction
from pokerdojo.cli.display.terminal import print_table, say
from pokerdojo.runtime.wording import counted

_WIDEST_GRID = 4
"""With more columns of intervals than this, a table does not fit a terminal, and becomes a list."""
_MOST_FAULTS = 10
_MOST_WITH_LEAKS, _LEAK_COLUMNS = 6, 3


def print_summary(summary: Summary, players: Sequence[str] = ()) -> None:
    """`players` are those whose leaks are shown. By default they are the few with the most hands."""
    say(_scope(summary))
    say()
    _print_winnings(summary)
    _heading("By position, in mbb per hand")
    _print_grid("Position", {name: {at.name: at.rate for at in results} for name, results in summary.positions.items()})
    _heading("Style")
    _print_styles(summary)
    _print_leaks(summary, players or busiest_players(summary, _MOST_WITH_LEAKS))
    if summary.standings and summary.is_league:
        _print_standings(summary.standings)
    if summary.faults:
        _print_faults(summary)
    say()
    say(summary.verdict, "bold")
    if summary.adjusted_verdict and summary.adjusted_verdict != summary.verdict:
        say(f"Adjusted for luck: {summary.adjusted_verdict}")
    if summary.aivat_verdict:
        say(WITH_AIVAT + summary.aivat_verdict)
    for caveat in summary.caveats:
        say(caveat, "yellow")


def _heading(text: str) -> None:
    say()
    say(text, "bold")


def _scope(summary: Summary) -> str:
    games = summary.game.name if len(summary.games) == 1 else f"{len(summary.games)} games"
    scope = f"{counted(summary.hands, 'hand')} of {games} in {counted(len(summary.files), 'file')}"
    if summary.seatings > 1:
        scope += f", in duplicate: {describe_seatings(summary)}"
    return scope + (f"; {summary.repeats:,} repeats" if summary.repeats > 1 else "")


def _print_winnings(summary: Summary) -> None:
    reduced = {name: rates for name, rates in (("Luck-adjusted", summary.adjusted), ("AIVAT", summary.aivat)) if rates}
    rows = [
        [player.name, f"{player.hands:,}", chips, format_rate(player.rate)]
        + [format_rate(rates[player.name]) for rates in reduced.values()]
        for player, chips in zip(summary.players, format_totals(summary.players), strict=True)
    ]
    print_table(["Player", "Hands", "Chips", "mbb/hand (95%)", *reduced], rows)
    if summary.rake:
        say(f"Rake: {summary.rake:,.2f} in all. The results are net of it.")
    if summary.unscored:
        say(f"Left out: {counted(summary.unscored, 'hand')} that could not be scored.", "yellow")


def _print_grid(what: str, rates: dict[str, dict[str, Estimate]]) -> None:
    met = {column for row in rates.values() for column in row}
    columns = [column for column in (POSITION_ORDER if what == "Position" else rates) if column in met]
    if len(columns) <= _WIDEST_GRID:
        cells = [[name, *(format_rate(row[at]) if at in row else "" for at in columns)] for name, row in rates.items()]
        print_table(["Player", *columns], cells)
        return
    listed = [
        ["" if index else name, column, format_rate(rate)]
        for name, row in rates.items()
        for index, (column, rate) in enumerate(row.items())
    ]
    print_table(["Player", what, "mbb/hand (95%)"], listed, text_columns=2)


def _print_styles(summary: Summary) -> None:
    print_table(["Player", *STYLE_HEADINGS], [[name, *style_cells(style)] for name, style in summary.styles.items()])


def _print_leaks(summary: Summary, names: Sequence[str]) -> None:
    say()
    print_blocks(leak_tables(summary, names, _LEAK_COLUMNS))
    if len(names) < len(summary.players):
        say(
            f"Leaks are shown for {len(names)} of {len(summary.players):,} players; --player chooses them.",
            "dim",
        )


def _print_standings(standings: Standings) -> None:
    rates: dict[str, dict[str, Estimate]] = {player.name: {} for player in standings.players}
    for (name, opponent), rate in standings.pairs.items():
        rates[name][opponent] = rate
    _heading("Against each opponent, in mbb per hand")
    _print_grid("Opponent", rates)
    say()
    say(f"Total bankroll: {', '.join(standings.total_bankroll)}")
    say(f"Instant run-off: {', '.join(' = '.join(place) for place in standings.instant_run_off)}")
    for cycle in standings.cycles:
        say(f"Cycle: {' beats '.join([*cycle, cycle[0]])}")


def _print_faults(summary: Summary) -> None:
    _heading("Faults")
    for path, note in summary.faults[:_MOST_FAULTS]:
        say(f"{path}, hand {note.hand}: {note.player}: {note.cause}; {note.consequence}")
        print_reproduction(note, path)
    if len(summary.faults) > _MOST_FAULTS:
        say(f"and {len(summary.faults) - _MOST_FAULTS:,} more, which --json lists")
