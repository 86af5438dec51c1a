"""Reads a run's logs once it is over, for the results with less variance and the report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import rate_to_json
from pokerdojo.bots.blocks import Table
from pokerdojo.dealer.runner.faults import Fault
from pokerdojo.runtime.errors import PokerdojoError
from pokerdojo.runtime.progress import Listener, Notice

if TYPE_CHECKING:
    from pokerdojo.analysis.summary import Summary
    from pokerdojo.analysis.variance_reduction.aivat.reducer import Aivat


@dataclass(frozen=True)
class Review:
    """What was made of the logs. The adjusted figures are empty if the results were not adjusted for luck.

    Attributes:
        adjusted: By name, each player's luck-adjusted mbb per hand.
        adjusted_pairs: In a league, the luck-adjusted cross-table: what the first of each pair won from the second.
        adjusted_verdict: For a match, what the adjusted figures show, in words.
        report: The HTML report, if one was written.
        aivat: By name, each player's mbb per hand by AIVAT. It is empty unless AIVAT was asked for.
        aivat_pairs: In a league, the cross-table by AIVAT.
        aivat_verdict: For a match, what the AIVAT figures show, in words.
    """

    adjusted: dict[str, Estimate] = field(default_factory=dict)
    adjusted_pairs: dict[tuple[str, str], Estimate] = field(default_factory=dict)
    adjusted_verdict: str | None = None
    report: Path | None = None
    aivat: dict[str, Estimate] = field(default_factory=dict)
    aivat_pairs: dict[tuple[str, str], Estimate] = field(default_factory=dict)
    aivat_verdict: str | None = None

    def added_to(self, result: dict[str, Any]) -> dict[str, Any]:
        """A result's JSON, with the keys `adjusted` and `aivat` in each of its players and pairs."""

        def with_rates(row: dict[str, Any], key: Any, *measures: dict[Any, Estimate]) -> dict[str, Any]:
            adjusted, aivat = (rate_to_json(rates[key]) if key in rates else None for rates in measures)
            return row | {"adjusted": adjusted, "aivat": aivat}

        result = result | {"players": [with_rates(p, p["name"], self.adjusted, self.aivat) for p in result["players"]]}
        if pairs := result.get("pairs"):
            measures = self.adjusted_pairs, self.aivat_pairs
            result["pairs"] = [with_rates(pair, (pair["name"], pair["opponent"]), *measures) for pair in pairs]
        return result


def review_logs(
    logs: Sequence[Path],
    faults: Sequence[Fault],
    verdict: str,
    seed: int,
    tables: Mapping[str, Table],
    *,
    luck: bool,
    aivat: "Aivat | None",
    report: Path | None,
    listener: Listener,
) -> Review:
    """Read a run's logs. The hands have been played and the result is known, so a failure here is only a warning.

    Args:
        logs: The logs that hold the hands that count.
        faults: All the run's faults, for the report.
        verdict: The report's headline.
        seed: The run's seed, for the report.
        tables: By title, what the report should show that the logs do not hold.
        luck: Whether to adjust the results for luck.
        aivat: The reducer for the AIVAT results, if they are wanted.
        report: Where to write the report, or None for no report.
        listener: Receives the progress of reading, and any warning.

    Returns:
        The adjusted results, and the path of the report.
    """
    if not (luck or aivat or report):
        return Review()
    found = Review()
    try:
        summary = _summarise(list(logs), faults, luck, aivat, listener) if logs else None
        if summary:
            found = Review(summary.adjusted, summary.adjusted_pairs, summary.adjusted_verdict)
            found = replace(found, aivat=summary.aivat, aivat_pairs=summary.aivat_pairs)
            found = replace(found, aivat_verdict=summary.aivat_verdict)
        if report:
            _write_report(summary, faults, verdict, seed, tables, report)
            found = replace(found, report=report)
    except PokerdojoError as error:
        listener(Notice(f"warning: there is no {'report' if report else 'luck-adjusted result'}: {error}"))
    return found


def _summarise(
    logs: list[Path], faults: Sequence[Fault], luck: bool, aivat: "Aivat | None", listener: Listener
) -> "Summary":
    """If AIVAT fails, the summary is made without it."""
    from pokerdojo.analysis.summary.summarise import summarise, summarise_with
    from pokerdojo.analysis.variance_reduction.control_variates.reducer import ControlVariates

    if aivat:
        aivat.listener = listener
        for fault in faults:
            if fault.then != "stop" and fault.player in aivat.strategies:
                del aivat.strategies[fault.player]
                listener(Notice(f"warning: AIVAT treats {fault.player} as unknown, because it failed during play"))
    if aivat and aivat.strategies:
        try:
            return summarise_with(ControlVariates(logs) if luck else None, logs, aivat=aivat, listener=listener)
        except PokerdojoError as error:
            listener(Notice(f"warning: there is no AIVAT result: {error}"))
    return summarise(logs, luck=luck, listener=listener)


def _write_report(
    summary: "Summary | None", faults: Sequence[Fault], verdict: str, seed: int, tables: Mapping[str, Table], path: Path
) -> None:
    from pokerdojo.analysis.report import Page, Section, results_page, write_page
    from pokerdojo.analysis.report.faults import Incident, faults_in_brief, faults_section

    incidents = [Incident(f"{' vs '.join(fault.players)}, {fault.where}", fault.note, fault.log) for fault in faults]
    facts = {"Seed": str(seed)}
    if summary:
        page = results_page(summary, verdict=verdict, facts=facts, incidents=incidents)
    else:
        page = Page("No result", verdict, [faults_section(incidents)], [faults_in_brief(incidents)], facts)
    added = [Section(title, [table]) for title, table in tables.items() if table.rows]
    place = 1 + next((index for index, section in enumerate(page.sections) if section.title == "Results"), 0)
    write_page(replace(page, sections=[*page.sections[:place], *added, *page.sections[place:]]), path)
