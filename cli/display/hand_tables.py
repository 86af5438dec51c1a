"""Writes the rows of `pokerdojo hands` as they come. `terminal.print_table` would hold them all, and is far slower."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice
from operator import attrgetter
from pathlib import Path
from typing import TextIO

from rich.cells import cell_len

from pokerdojo.analysis.hands.rows import DecisionRow, HandRow
from pokerdojo.analysis.hands.search import HandSearch
from pokerdojo.engine_c.game.notation import format_chips
from pokerdojo.protocol.acpc.log import replay_command
from pokerdojo.runtime.errors import printable
from pokerdojo.runtime.wording import counted

HANDS_FORMAT = 1
_ROWS_AT_A_TIME = 1_000
"""The first this many rows decide the widths of a table's columns."""
_HAND_COLUMNS = ("seating", "hand", "player", "position_name", "hole", "board", "chips", "pot", "betting")
_DECISION_COLUMNS = (
    *("seating", "hand", "player", "position_name", "hole", "board"),
    *("pot", "to_call", "action", "amount", "chips", "betting"),
)
_NUMBERS = {"seating", "hand", "chips", "pot", "to_call", "amount"}
_HEADINGS = {"position_name": "Position", "to_call": "To call"}

Row = HandRow | DecisionRow


def write_json(key: str, rows: Iterator[Row], search: HandSearch, output: TextIO) -> None:
    """One JSON object, with the rows under `key` and the totals after them."""
    output.write(f'{{"format": {HANDS_FORMAT}, {json.dumps(key)}: [')
    separator = ""
    while block := [row._asdict() for row in islice(rows, _ROWS_AT_A_TIME)]:
        output.write(separator + json.dumps(block, allow_nan=False)[1:-1])
        separator = ", "
    totals = {
        "matched": search.matched,
        "chips": search.chips,
        "hands_read": search.hands_read,
        "problems": search.findings.problems,
    }
    output.write(f"], {json.dumps(totals)[1:]}\n")


def write_table(rows: Iterator[Row], search: HandSearch, output: TextIO, *, limit: int | None) -> None:
    """The main columns, then the totals, and the command that replays the first row."""
    first_rows = list(islice(rows, _ROWS_AT_A_TIME))
    if not first_rows:
        what = "The players that match made no decision" if search.matched else "No hand matches"
        print(f"{what}, of {counted(search.hands_read, 'hand')} read.", file=output)
        return
    first = first_rows[0]
    columns: tuple[str, ...] = _HAND_COLUMNS if isinstance(first, HandRow) else _DECISION_COLUMNS
    if search.has_several_matches:
        columns += ("log",)  # the seating and the hand do not tell these rows apart
    shown = _write_rows(columns, first_rows, rows, output)
    totals = f"{format_chips(search.chips)} chips, or {search.big_blinds:z,.1f} big blinds"
    found = f"{counted(search.matched, 'player-hand')} in {counted(search.hands_read, 'hand')}"
    lines = ["", f"Found {found}, with a total of {totals}."]
    if shown == limit and (isinstance(first, DecisionRow) or shown < search.matched):
        lines.append(f"The list stops after {counted(shown, 'row')}; --limit 0 shows all.")
    player = first.player if Path(first.log).name.startswith("seating-") else None  # others' logs name no bot to run
    lines.append(f"To open the first: {replay_command(Path(first.log), first.hand, player)}")
    print(printable("\n".join(lines)), file=output)


def _write_rows(columns: tuple[str, ...], block: list[Row], rest: Iterator[Row], output: TextIO) -> int:
    """Write the headings, the first block of rows, and the rest. Returns the number of rows."""
    headings = {name: _HEADINGS.get(name, name.capitalize()) for name in columns}
    widths = {
        name: max(cell_len(_cell(value)) for value in {heading, *map(attrgetter(name), block)})
        for name, heading in headings.items()
    }

    def padded(name: str, values: list[str | float | None]) -> Iterator[str]:
        cells = {}  # values repeat, so each is formatted once
        for value in set(values):
            text = _cell(value)
            blanks = " " * (widths[name] - (len(text) if text.isascii() else cell_len(text)))
            cells[value] = blanks + text if name in _NUMBERS else text + blanks
        return map(cells.__getitem__, values)

    def write(cells: Iterable[Iterator[str]]) -> None:
        output.writelines("  ".join(row).rstrip() + "\n" for row in zip(*cells, strict=True))

    write(padded(name, [heading]) for name, heading in headings.items())
    written = 0
    while block:
        write(padded(name, list(map(attrgetter(name), block))) for name in columns)
        written += len(block)
        block = list(islice(rest, _ROWS_AT_A_TIME))
    return written


def _cell(value: str | float | None) -> str:
    if isinstance(value, float):
        return format_chips(value)
    return "-" if value is None or value == "" else printable(str(value))
