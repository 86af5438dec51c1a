"""The document model: plain data for paragraphs, tables and charts, with no drawing code and no heavy imports.

Bots, training runs, studies and reports all describe themselves as a sequence of blocks. `cli.display.blocks` prints
blocks in a terminal, and `analysis.report.page` writes them as HTML. Both treat all text as text, never as markup.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple

from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.runtime.errors import InputError

ACTIONS = ("fold", "call", "raise")
MOST_CHART_ACTIONS = 8
COMBINATIONS = tuple({"s": 4, "o": 12}.get(name[-1], 6) for name in HAND_CLASSES)
"""How many of the 1,326 two-card holdings belong to each of `HAND_CLASSES`."""


@dataclass(frozen=True)
class Heading:
    """The title of the blocks that follow."""

    text: str


@dataclass(frozen=True)
class Paragraph:
    """Running text. A `note` is small print, and a `warning` stands out. A bare string is a plain paragraph."""

    text: str
    style: Literal["plain", "note", "warning"] = "plain"


@dataclass(frozen=True)
class Listing:
    """Lines whose layout matters, such as rules, a program or a command."""

    text: str


class Cell(NamedTuple):
    """A table's cell, where plain text is not enough. `detail` follows the text in small print."""

    text: str
    detail: str = ""
    tone: Literal["", "good", "bad", "code"] = ""


@dataclass(frozen=True)
class Table:
    """Rows of cells. The first `text_columns` columns align left, and the others hold numbers and align right."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    title: str = ""
    caption: str = ""
    text_columns: int = 1

    def __post_init__(self) -> None:
        third_argument: object = self.title
        if isinstance(third_argument, int):  # bots written against version 0.1 give `text_columns` in that place
            object.__setattr__(self, "text_columns", third_argument)
            object.__setattr__(self, "title", "")
        check_lengths("a table's rows", self.rows, len(self.headings))

    @property
    def cells(self) -> list[list[Cell]]:
        """The rows, with each bare string made a `Cell`."""
        return [[cell if isinstance(cell, Cell) else Cell(cell) for cell in row] for row in self.rows]


@dataclass(frozen=True)
class HandChart:
    """The 13 by 13 grid of hold'em starting hands, each square split between two to eight actions.

    Every sequence but `actions` has one item for each of `HAND_CLASSES`, in that order.

    Attributes:
        title: Shown above the grid.
        probabilities: For each hand, the probability of each action, or None if the hand is not in the range.
        actions: The actions' names, from the most passive to the most aggressive. The first is drawn as the
            background, and it is left out of the legend if its name is empty.
        labels: Up to five characters for each hand. A terminal shows them in place of the hands' names, and a page
            shows them in the tooltips.
        reach: Each hand's reach probability, which weights it in `frequencies`. By default all are 1.
        notes: Longer text for each hand's tooltip on a page.
        caption: Shown below the grid.
    """

    title: str
    probabilities: Sequence[Sequence[float] | None]
    actions: Sequence[str] = ACTIONS
    labels: Sequence[str] = ()
    reach: Sequence[float] = ()
    notes: Sequence[str] = ()
    caption: str = ""

    def __post_init__(self) -> None:
        if not 2 <= len(self.actions) <= MOST_CHART_ACTIONS:
            raise InputError(f"a chart of hands shows 2 to {MOST_CHART_ACTIONS} actions, not {len(self.actions)}")
        given = [column for column in (self.labels, self.reach, self.notes) if len(column)]
        check_lengths("a chart's lists of hands", [self.probabilities, *given], len(HAND_CLASSES))
        rows = [row for row in self.probabilities if row is not None]
        check_lengths("the probabilities of a chart's hands", rows, len(self.actions))

    @property
    def frequencies(self) -> list[float]:
        """How often each action is taken overall, with each hand weighted by its combinations and its reach."""
        reach = self.reach if len(self.reach) else [1.0] * len(HAND_CLASSES)
        hands = zip(COMBINATIONS, reach, self.probabilities, strict=True)
        rows = [(count * weight, row) for count, weight, row in hands if row is not None]
        total = sum(weight for weight, _ in rows) or 1
        return [sum(weight * row[action] for weight, row in rows) / total for action in range(len(self.actions))]


class Chart(HandChart):
    """A `HandChart` with the name and the arguments that version 0.1 documents, for the bots written against it."""

    def __init__(
        self,
        title: str,
        shares: Sequence[Sequence[float] | None],
        actions: Sequence[str] = ACTIONS,
        labels: Sequence[str] = (),
        reach: Sequence[float] = (),
    ) -> None:
        super().__init__(title, shares, actions, labels, reach)


class Graphic:
    """The base of blocks that only a page can draw, such as line charts. A terminal prints their title and caption."""

    template: ClassVar[str]
    """The name of the HTML template in `analysis/report/data/templates` that draws it."""
    title: str
    caption: str


@dataclass(frozen=True)
class SideBySide:
    """Blocks in as many columns as a page has room for. A terminal prints them one below another."""

    blocks: Sequence["Block"]


Block = str | Heading | Paragraph | Listing | Table | HandChart | Graphic | SideBySide


def check_lengths(what: str, rows: Sequence[Sequence[object]], length: int) -> None:
    """Raise `InputError`, naming `what`, unless each of `rows` has `length` items."""
    for row in rows:
        if len(row) != length:
            raise InputError(f"{what} must have {length} values each, not {len(row)}")
