"""Writes CSV in which a user's text stays text when a spreadsheet opens it."""

import csv
import io
from collections.abc import Iterable, Mapping

from pokerdojo.runtime.errors import printable

Cell = str | float | None
_STARTS_A_FORMULA = ("=", "+", "-", "@")


def format_csv(rows: Iterable[Mapping[str, Cell]]) -> str:
    """A column for each key, in order of first appearance. A missing value and None are both left empty."""
    table = [{_as_text(key): _cell(value) for key, value in row.items()} for row in rows]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in table for key in row)), lineterminator="\n")
    writer.writeheader()
    writer.writerows(table)
    return text.getvalue()


def _cell(value: Cell) -> Cell:
    return _as_text(value) if isinstance(value, str) else value


def _as_text(text: str) -> str:
    """Spreadsheets take a leading apostrophe to mean that the rest is text."""
    return f"'{printable(text)}" if text.lstrip().startswith(_STARTS_A_FORMULA) else printable(text)
