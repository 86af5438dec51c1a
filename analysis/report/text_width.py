"""Estimates how wide text will be, for layouts that are fixed before the font is known: SVG files and print."""

from collections.abc import Iterable
from unicodedata import east_asian_width

from pokerdojo.runtime.errors import printable

_NARROW, _WIDE_LETTERS = frozenset(" .,:;'!|()ijltfrI"), frozenset("mwMW@%")
_LONGEST_UNBROKEN = 12.0
"""In em. A printed table breaks a longer word, as `print.css` says."""
_CELL_PADDING = 1.0


def text_width(texts: Iterable[str]) -> float:
    """The width in em of the widest of `texts`. It errs on the wide side, so that nothing is cut off."""
    return round(max((sum(map(_character_width, printable(text))) for text in texts), default=0.0), 2)


def table_width(columns: Iterable[Iterable[str]]) -> float:
    """The least width in em of a printed table, given the texts in each column. Cells wrap at spaces."""
    words = ({word for text in column for word in text.split(" ")} for column in columns)
    return round(sum(min(text_width(column), _LONGEST_UNBROKEN) + _CELL_PADDING for column in words), 1)


def _character_width(character: str) -> float:
    if character in _NARROW:
        return 0.42
    if character in _WIDE_LETTERS or east_asian_width(character) in "WF":
        return 1.05
    return 0.7 if character.islower() or character.isdigit() else 0.84
