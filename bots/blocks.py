"""The plain data in which a strategy describes itself. The command line and the HTML pages draw it.

A bot may define `describe(self)`, for its strategy, and `explain(self, view)`, for one decision. Both yield blocks;
`explain` may instead return one string.
"""

from collections.abc import Sequence
from typing import NamedTuple

ACTIONS = ("fold", "call", "raise")


class Heading(NamedTuple):
    text: str


class Listing(NamedTuple):
    """Lines whose layout matters, such as rules, a program or a command."""

    text: str


class Table(NamedTuple):
    """The first `text_columns` columns are words, and the rest figures."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1


class Chart(NamedTuple):
    """The 13 by 13 starting hands, in the order of `HAND_CLASSES`.

    Each hand has a share for each of two or three `actions`, the most timid first, or None if it never gets here.
    `labels`, of at most five characters each, take the place of the hands' names. `reach` is how likely each
    hand is to get here, and weighs it in the totals.
    """

    title: str
    shares: Sequence[Sequence[float] | None]
    actions: Sequence[str] = ACTIONS
    labels: Sequence[str] = ()
    reach: Sequence[float] = ()


Block = str | Heading | Listing | Table | Chart
"""A string is a paragraph."""
