"""The part of a report that says which bots failed, how, and what was done about it."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pokerdojo.analysis.report.page import Section
from pokerdojo.bots.blocks import Block, Listing, Paragraph, Table
from pokerdojo.protocol.acpc.log import FaultNote
from pokerdojo.runtime.wording import counted

_LISTED_FOR_A_PLAYER = 10


class Incident(NamedTuple):
    """`where` names the log or the seating. With `log`, the report gives the command that replays the fault."""

    where: str
    note: FaultNote
    log: Path | None = None


def faults_in_brief(incidents: Sequence[Incident]) -> str:
    counts = Counter(incident.note.player for incident in incidents)
    return f"Faults: {', '.join(f'{name} failed {_times(count)}' for name, count in counts.items())}."


def faults_section(incidents: Sequence[Incident]) -> Section:
    alike: dict[tuple[str, str, str], list[str]] = {}
    outputs: dict[str, str] = {}
    reproductions: dict[str, list[str]] = {}
    for where, note, log in incidents:
        alike.setdefault((note.player, note.cause, note.consequence), []).append(f"{where}, hand {note.hand}")
        if note.player not in reproductions:
            reproductions[note.player] = note.how_to_reproduce(log)
        if note.output:
            outputs.setdefault(note.player, note.output)
    rows, kinds, unlisted = [], Counter[str](), 0
    for (player, cause, consequence), places in alike.items():
        kinds[player] += 1
        if kinds[player] <= _LISTED_FOR_A_PLAYER:
            rows.append([player, cause, consequence, places[0], f"{len(places):,}"])
        else:
            unlisted += len(places)
    caption = f"The logs note {counted(unlisted, 'more fault')}." if unlisted else ""
    headings = ["Player", "What happened", "Then", "First in", "Times"]
    blocks: list[Block] = [Table(headings, rows, caption=caption, text_columns=4)]
    if any(incident.note.then != "stop" for incident in incidents):
        blocks.insert(0, Paragraph("Hands that a bot gave up through a fault count against it below.", "warning"))
    for name, output in outputs.items():
        blocks += [Paragraph(f"What {name} printed before it first failed:", "note"), Listing(output)]
    for name, lines in reproductions.items():
        if lines:
            blocks += [Paragraph(f"Where {name} first failed:", "note"), Listing("\n".join(lines))]
    return Section("Faults", blocks)


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"
