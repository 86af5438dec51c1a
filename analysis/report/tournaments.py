"""The report on a series of tournaments."""

from collections.abc import Mapping, Sequence

from pokerdojo.analysis.report.charts.axis import Reference
from pokerdojo.analysis.report.charts.bar_chart import BarChart, Bars
from pokerdojo.analysis.report.charts.heat_map import HeatMap
from pokerdojo.analysis.report.faults import Incident, faults_in_brief, faults_section
from pokerdojo.analysis.report.page import Page, Section
from pokerdojo.analysis.statistics.estimates import too_few_samples
from pokerdojo.analysis.statistics.results import shown_ci95
from pokerdojo.analysis.tournaments.standings import TournamentStandings
from pokerdojo.bots.blocks import Block, Paragraph, Table
from pokerdojo.protocol.structure import describe_structure
from pokerdojo.runtime.wording import counted


def tournaments_page(
    standings: TournamentStandings,
    *,
    title: str | None = None,
    incidents: Sequence[Incident] = (),
    problems: Sequence[str] = (),
    facts: Mapping[str, str] | None = None,
) -> Page:
    """Build the page of a series of tournaments.

    Args:
        standings: The results.
        title: The page's title. By default it gives the number of seats.
        incidents: The bots' faults.
        problems: What was wrong with the logs, in sentences.
        facts: More labelled facts for under the title, such as the seed.

    Returns:
        The page, for `write_page`.
    """
    sections = [faults_section(incidents)] if incidents else []
    details = standings.caveats + ([faults_in_brief(incidents)] if incidents else [])
    if standings.tournaments:
        sections += [Section("Results", _results(standings)), Section("Places", [_places(standings)])]
    sections.append(Section("Structure", _structure(standings)))
    if problems:
        details.append(f"Reading the logs gave {counted(len(problems), 'warning')}, listed at the end.")
        sections.append(Section("Warnings", [Paragraph(problem, "warning") for problem in problems]))
    title = title or f"Sit-and-go tournaments of {standings.structure.seats} players"
    return Page(title, standings.verdict, sections, details, {"Played": standings.size, **(facts or {})})


def _results(standings: TournamentStandings) -> list[Block]:
    players, table = standings.ranked, standings.table()
    errors = [100 * shown_ci95(player.rate) for player in players]
    rates = Bars("win rate", [100 * player.win_rate for player in players], errors)
    even = Reference("an even share", 100 / len(players))
    caption = "Intervals are 95%, with one sample for each set of tournaments that shared its cards."
    if too_few_samples(players[0].rate):
        caption = "There are too few sets of cards for intervals, so any of these differences may be luck."
    return [
        Table([heading.capitalize() for heading in table.headings], table.rows, caption=caption),
        BarChart([player.name for player in players], [rates], "% of tournaments won", [even]),
    ]


def _places(standings: TournamentStandings) -> Block:
    players = standings.ranked
    return HeatMap(
        [player.name for player in players],
        [str(place) for place in range(1, len(players) + 1)],
        [[100 * count / player.tournaments for count in player.places] for player in players],
        caption="The percentage of tournaments that ended in each place. Blue is more often than an even share.",
        centre=100 / len(players),
        number_format=".1f",
    )


def _structure(standings: TournamentStandings) -> list[Block | str]:
    levels = standings.structure.levels
    rows = [
        [
            *(f"{amount:,}" for amount in (number, *level[:3])),
            f"{level.hands:,}" if number < len(levels) else "the rest",
        ]
        for number, level in enumerate(levels, 1)
    ]
    headings = ["Level", "Small blind", "Big blind", "Ante", "Hands"]
    return [f"{describe_structure(standings.structure)}.", Table(headings, rows, text_columns=0)]
