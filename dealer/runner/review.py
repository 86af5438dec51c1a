"""Reads a run's logs once it is over, for the luck-adjusted results and the report."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import rate_to_json
from pokerdojo.dealer.runner.faults import Fault
from pokerdojo.runtime.errors import PokerdojoError
from pokerdojo.runtime.progress import Listener, Notice

if TYPE_CHECKING:
    from pokerdojo.analysis.summary import Summary


@dataclass(frozen=True)
class Review:
    """What was made of the logs. The adjusted figures are empty if the results were not adjusted for luck.

    Attributes:
        adjusted: By name, each player's luck-adjusted mbb per hand.
        adjusted_pairs: In a league, the luck-adjusted cross-table: what the first of each pair won from the second.
        adjusted_verdict: For a match, what the adjusted figures show, in words.
        report: The HTML report, if one was written.
    """

    adjusted: dict[str, Estimate] = field(default_factory=dict)
    adjusted_pairs: dict[tuple[str, str], Estimate] = field(default_factory=dict)
    adjusted_verdict: str | None = None
    report: Path | None = None

    def added_to(self, result: dict[str, Any]) -> dict[str, Any]:
        """A result's JSON, with an `adjusted` key in each of its players and pairs."""

        def with_adjusted(row: dict[str, Any], rate: Estimate | None) -> dict[str, Any]:
            return row | {"adjusted": rate_to_json(rate) if rate else None}

        result = result | {"players": [with_adjusted(row, self.adjusted.get(row["name"])) for row in result["players"]]}
        if pairs := result.get("pairs"):
            result["pairs"] = [with_adjusted(p, self.adjusted_pairs.get((p["name"], p["opponent"]))) for p in pairs]
        return result


def review_logs(
    logs: Sequence[Path],
    faults: Sequence[Fault],
    verdict: str,
    seed: int,
    *,
    luck: bool,
    report: Path | None,
    listener: Listener,
) -> Review:
    """Read a run's logs. The hands have been played and the result is known, so a failure here is only a warning.

    Args:
        logs: The logs that hold the hands that count.
        faults: All the run's faults, for the report.
        verdict: The report's headline.
        seed: The run's seed, for the report.
        luck: Whether to adjust the results for luck.
        report: Where to write the report, or None for no report.
        listener: Receives the progress of reading, and any warning.

    Returns:
        The adjusted results, and the path of the report.
    """
    if not (luck or report):
        return Review()
    from pokerdojo.analysis.summary import summarise

    found = Review()
    try:
        summary = summarise(logs, luck=luck, listener=listener) if logs else None
        if summary:
            found = Review(summary.adjusted, summary.adjusted_pairs, summary.adjusted_verdict)
        if report:
            _write_report(summary, faults, verdict, seed, report)
            found = replace(found, report=report)
    except PokerdojoError as error:
        listener(Notice(f"warning: there is no {'report' if report else 'luck-adjusted result'}: {error}"))
    return found


def _write_report(summary: "Summary | None", faults: Sequence[Fault], verdict: str, seed: int, path: Path) -> None:
    from pokerdojo.analysis.report import Page, results_page, write_page
    from pokerdojo.analysis.report.faults import Incident, faults_in_brief, faults_section

    incidents = [Incident(f"{' vs '.join(fault.players)}, {fault.where}", fault.note, fault.log) for fault in faults]
    facts = {"Seed": str(seed)}
    if summary:
        page = results_page(summary, verdict=verdict, facts=facts, incidents=incidents)
    else:
        page = Page("No result", verdict, [faults_section(incidents)], [faults_in_brief(incidents)], facts)
    write_page(page, path)
