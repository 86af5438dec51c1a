"""The report on a match, a league or anyone's logs."""

from collections.abc import Mapping, Sequence
from os import PathLike
from os.path import commonpath
from pathlib import Path
from typing import TYPE_CHECKING

from pokerdojo.analysis.logs import Paths
from pokerdojo.analysis.logs.reader import as_paths
from pokerdojo.analysis.report import sections
from pokerdojo.analysis.report.faults import Incident, faults_in_brief, faults_section
from pokerdojo.analysis.report.hands.browser import hand_blocks
from pokerdojo.analysis.report.hands.sample import sample_hands
from pokerdojo.analysis.report.page import Page, Section, write_page
from pokerdojo.analysis.report.pairs import pair_views
from pokerdojo.analysis.report.tournaments import tournaments_page
from pokerdojo.analysis.statistics.results import WITH_AIVAT
from pokerdojo.analysis.summary import Summary, summarise
from pokerdojo.analysis.summary.model import describe_seatings
from pokerdojo.analysis.tournaments.logs import LoggedTournaments, holds_tournaments, read_tournaments
from pokerdojo.protocol.games import GameLike
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import refuse_overwrite
from pokerdojo.runtime.progress import Listener, ignore
from pokerdojo.runtime.wording import counted
from pokerdojo.runtime.workers.pool import Workers

if TYPE_CHECKING:
    from pokerdojo.bots.loading.specs import BotLike

_SECTIONS = {
    "Results": sections.results,
    "Cross-table": sections.cross_table,
    "Bankroll": sections.bankroll,
    "Style": sections.style,
    "Leaks": sections.leaks,
    "Starting hands": sections.starting_hands,
}


def write_report(
    paths: Paths,
    out: str | PathLike[str],
    *,
    game: GameLike | None = None,
    stack: int | None = None,
    title: str | None = None,
    luck: bool = True,
    aivat: "Mapping[str, BotLike] | None" = None,
    workers: Workers | int | None = None,
    overwrite: bool = False,
    listener: Listener = ignore,
) -> Summary | LoggedTournaments:
    """Read hand histories, and write their report as one HTML page that works offline.

    Args:
        paths: Files or folders with the logs of matches, leagues or tournaments, or anyone's hand histories.
        out: The page to write. Its name must end in `.html`.
        game: The game of the ACPC logs, whatever they say: a built-in name, a game file or a `Game`.
        stack: Every player's stack in chips, in place of the game's.
        title: The page's title. By default it is made from the players' names.
        luck: Whether to add the luck-adjusted figures.
        aivat: By player's name, the bot whose strategy that player followed. With any, the AIVAT figures are added.
        workers: The number of processes that work out AIVAT, by default one for each core, or a `Workers` pool.
        overwrite: Whether to replace a file that is already at `out`.
        listener: Is told of progress.

    Returns:
        The figures behind the page. Both kinds have a `verdict`, `problems` and `to_json`.

    Raises:
        InputError: `out` is no HTML file or is in the way, or the logs cannot be read.
    """
    page = Path(out).expanduser()
    if page.suffix.lower() not in (".html", ".htm") or page.is_dir():
        raise InputError(f"a report is a file whose name ends in .html, not {page}")
    if not overwrite:
        refuse_overwrite(page)
    paths = as_paths(paths)
    if holds_tournaments(paths):
        if aivat:
            raise InputError("AIVAT is for matches and leagues, and these logs hold tournaments")
        logged = read_tournaments(paths, listener=listener)
        incidents = [Incident(path.name, note, path) for path, note in logged.findings.faults]
        write_page(tournaments_page(logged.standings, title=title, incidents=incidents, problems=logged.problems), page)
        return logged
    summary = summarise(paths, game=game, stack=stack, luck=luck, aivat=aivat, workers=workers, listener=listener)
    write_page(results_page(summary, title=title, game=game, stack=stack), page)
    return summary


def results_page(
    summary: Summary,
    *,
    title: str | None = None,
    verdict: str | None = None,
    facts: Mapping[str, str] | None = None,
    incidents: Sequence[Incident] | None = None,
    game: GameLike | None = None,
    stack: int | None = None,
) -> Page:
    """Build the page of a summary. The dealer that ran the match may know more than its logs say, and can add that.

    Args:
        summary: The figures.
        title: The page's title. By default it is made from the players' names.
        verdict: The headline, in place of the summary's.
        facts: More labelled facts for under the title, such as the seed.
        incidents: The faults, in place of those that the logs note.
        game: The game that the summary was told to assume. Its logs are read again for the hands that the page holds.
        stack: The stack that the summary was told to assume.

    Returns:
        The page, for `write_page`.
    """
    root = Path(commonpath([path.absolute().parent for path in summary.files]))
    if incidents is None:
        incidents = [Incident(str(path.absolute().relative_to(root)), note, path) for path, note in summary.faults]
    details = [f"Adjusted for luck: {summary.adjusted_verdict}"] if summary.adjusted_verdict else []
    if summary.aivat_verdict and not (verdict or "").startswith(WITH_AIVAT):
        details.append(WITH_AIVAT + summary.aivat_verdict)
    details += summary.caveats
    parts = [Section(name, blocks) for name, build in _SECTIONS.items() if (blocks := list(build(summary)))]
    sample = sample_hands(summary, game=game, stack=stack)
    parts.append(Section("Hands", hand_blocks(sample, summary.hands, root, pair_views(summary))))
    if incidents:
        details.append(faults_in_brief(incidents))
        parts.insert(0, faults_section(incidents))
    if summary.problems:
        details.append(f"Reading the logs gave {counted(len(summary.problems), 'warning')}, listed at the end.")
        parts.append(Section("Warnings", list(sections.warnings(summary))))
    return Page(
        title or _title(summary), verdict or summary.verdict, parts, details, {**_facts(summary), **(facts or {})}
    )


def _title(summary: Summary) -> str:
    names = [player.name for player in summary.players]
    if summary.is_league:
        return f"A league of {len(names)} players"
    return " vs ".join(names) if len(names) <= 3 else f"{len(names):,} players"


def _facts(summary: Summary) -> dict[str, str]:
    facts = {"Game": ", ".join(game.name for game in summary.games), "Hands": f"{summary.hands:,}"}
    if summary.seatings > 1:
        facts["Duplicate"] = describe_seatings(summary)
    if summary.repeats > 1:
        facts["Repeats"] = f"{summary.repeats:,}"
    if summary.rake:
        facts["Rake"] = f"{summary.rake:,.2f}"
    if summary.unscored:
        facts["Unscored hands"] = f"{summary.unscored:,}"
    return facts | {"Logs": f"{len(summary.files):,}"}
