"""Reads a run's logs once it is over, for the luck-adjusted results and the report."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import rate_to_json
from pokerdojo.dealer.runner.run import Fault
from pokerdojo.runtime.errors import PokerdojoError
from pokerdojo.runtime.progress import Listener, Notice

if TYPE_CHECKING:
    from pokerdojo.analysis.summary import Summary

REPORT = "report.html"


@dataclass(frozen=True)
class Review:
    """`adjusted` is each player's luck-adjusted mbb per hand, and `adjusted_pairs` a league's cross-table of them."""

    adjusted: dict[str, Estimate] = field(default_factory=dict)
    adjusted_pairs: dict[tuple[str, str], Estimate] = field(default_factory=dict)
    adjusted_verdict: str | None = None
    report: Path | None = None

    def added_to(self, result: dict[str, Any]) -> dict[str, Any]:
        def with_adjusted(row: dict[str, Any], rate: Estimate | None) -> dict[str, Any]:
            return row | {"adjusted": rate_to_json(rate) if rate else None}

        result = result | {"players": [with_adjusted(row, self.adjusted.get(row["name"])) for row in result["players"]]}
        if pairs := result.get("pairs"):
            result["pairs"] = [with_adjusted(p, self.adjusted_pairs.get((p["name"], p["opponent"]))) for p in pairs]
        return result


@contextmanager
def place_for_logs(out: Path | None, *, needed: bool) -> Iterator[Path | None]:
    """The run's own folder, or else one that lasts until the logs have been reviewed."""
    if out or not needed:
        yield out
        return
    with TemporaryDirectory(prefix="pokerdojo-") as folder:
        yield Path(folder)


def review(
    logs: Sequence[Path],
    faults: Sequence[Fault],
    verdict: str,
    seed: int,
    *,
    luck: bool | None,
    report_in: Path | None,
    listener: Listener,
) -> Review:
    """The hands are played and the result is known, so a failure here is only a warning."""
    luck = bool(report_in) if luck is None else luck
    if not (luck or report_in):
        return Review()
    from pokerdojo.analysis.summary import summarise

    found = Review()
    try:
        summary = summarise(logs, luck=luck, listener=listener) if logs else None
        if summary:
            found = Review(summary.adjusted, summary.adjusted_pairs, summary.adjusted_verdict)
        if report_in:
            _write_report(summary, faults, verdict, seed, report_in / REPORT)
            found = replace(found, report=report_in / REPORT)
    except PokerdojoError as error:
        listener(Notice(f"warning: there is no {'report' if report_in else 'luck-adjusted result'}: {error}"))
    return found


def _write_report(summary: "Summary | None", faults: Sequence[Fault], verdict: str, seed: int, path: Path) -> None:
    from pokerdojo.analysis.report import Page, results_page, write_page
    from pokerdojo.analysis.report.faults import Incident, faults_in_brief, faults_section

    incidents = [Incident(f"{' vs '.join(fault.players)}, seating {fault.seating}", fault.note) for fault in faults]
    facts = {"Seed": str(seed)}
    if summary:
        page = results_page(summary, verdict=verdict, facts=facts, incidents=incidents)
    else:
        page = Page("No result", verdict, [faults_section(incidents)], [faults_in_brief(incidents)], facts)
    write_page(page, path)
