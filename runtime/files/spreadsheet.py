"""Writes CSV in which a user's text stays text when a spreadsheet opens it."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import TextIO

from pokerdojo.runtime.errors import printable

Cell = str | float | None
_STARTS_A_FORMULA = ("=", "+", "-", "@")
_NEEDS_QUOTES = re.compile('[",\n\r]')
_ROWS_AT_A_TIME = 2_000


def format_csv(rows: Iterable[Mapping[str, Cell]]) -> str:
    """A column for each key, in order of first appearance. A missing value and None are both left empty."""
    table = [{_as_text(key): _cell(value) for key, value in row.items()} for row in rows]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in table for key in row)), lineterminator="\n")
    writer.writeheader()
    writer.writerows(table)
    return text.getvalue()


def write_csv(headings: Sequence[str], rows: Iterable[Sequence[Cell]], file: TextIO) -> None:
    """Write rows as they come, for a table that may not fit in memory.

    A long table repeats its values, so each column of a block has its distinct values encoded only once. That is
    several times as fast as checking every cell and passing it to `csv.writer`.
    """
    unwritten = iter(rows)
    file.write(",".join(map(_encoded, headings)) + "\n")
    while block := list(islice(unwritten, _ROWS_AT_A_TIME)):
        columns = []
        for column in zip(*block, strict=True):
            encoded = {value: _encoded(value) for value in set(column)}
            columns.append(map(encoded.__getitem__, column))
        file.write("\n".join(map(",".join, zip(*columns, strict=True))) + "\n")


def _encoded(value: Cell) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value)
    if value.isalnum():
        return value
    text = _as_text(value)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _cell(value: Cell) -> Cell:
    return _as_text(value) if isinstance(value, str) else value


def _as_text(text: str) -> str:
    """Spreadsheets take a leading apostrophe to mean that the rest is text."""
    return f"'{printable(text)}" if text.lstrip().startswith(_STARTS_A_FORMULA) else printable(text)
