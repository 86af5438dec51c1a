"""A page of sections, written as one HTML file that needs no network. All text given here stays text."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import ClassVar, Literal, NamedTuple

from jinja2 import Environment, FunctionLoader, StrictUndefined

from pokerdojo.runtime.errors import InputError, printable
from pokerdojo.runtime.files.writing import write_atomically


class Block:
    """A part of a section. `data/<template>.html` draws it."""

    template: ClassVar[str]


@dataclass(frozen=True)
class Paragraph(Block):
    """A `note` is small print, a `warning` stands out, and `code` keeps its spacing."""

    template = "paragraph"
    text: str
    style: Literal["plain", "note", "warning", "code"] = "plain"


class Cell(NamedTuple):
    """A table's cell, where plain text is not enough. `detail` follows the text in small print."""

    text: str
    detail: str = ""
    tone: Literal["", "good", "bad", "code"] = ""


@dataclass(frozen=True)
class Table(Block):
    """The first `text_columns` columns align left, and the rest are figures."""

    template = "table"
    headings: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    title: str = ""
    caption: str = ""
    text_columns: int = 1

    def __post_init__(self) -> None:
        check_lengths("a table's rows", self.rows, len(self.headings))

    @property
    def cells(self) -> list[list[Cell]]:
        return [[cell if isinstance(cell, Cell) else Cell(cell) for cell in row] for row in self.rows]


@dataclass(frozen=True)
class SideBySide(Block):
    """Blocks in as many columns as the screen has room for."""

    template = "side_by_side"
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Section:
    """A string among the blocks is a paragraph."""

    title: str
    blocks: Sequence[Block | str]

    @property
    def content(self) -> list[Block]:
        return [Paragraph(block) if isinstance(block, str) else block for block in self.blocks]


@dataclass(frozen=True)
class Page:
    """`details` are further sentences under the verdict, and `facts` labelled figures, such as the game and seed."""

    title: str
    verdict: str
    sections: Sequence[Section]
    details: Sequence[str] = ()
    facts: Mapping[str, str] = field(default_factory=dict)
    card: bool = False
    """Set tight, to print on one sheet."""

    def html(self) -> str:
        script = _asset("page.js") + _asset("replayer.js")
        return (
            _templates()
            .get_template("page.html")
            .render(
                page=self,
                style=_asset("page.css") + _asset("charts.css") + _asset("replayer.css"),
                script=script,
                script_hash=b64encode(sha256(script.encode()).digest()).decode(),
                version=version("pokerdojo"),
            )
        )


def write_page(page: Page, path: str | PathLike[str]) -> None:
    """Write the page whole or not at all, replacing any file at `path`."""
    write_atomically(Path(path), page.html())


def check_lengths(what: str, rows: Sequence[Sequence[object]], length: int) -> None:
    for row in rows:
        if len(row) != length:
            raise InputError(f"{what} must have {length} values each, not {len(row)}")


def _asset(name: str) -> str:
    return (files(__package__) / "data" / name).read_text("utf-8")


@cache
def _templates() -> Environment:
    return Environment(
        loader=FunctionLoader(_asset),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        # Escaping leaves control characters, which could reverse or hide the text around a name.
        finalize=lambda value: printable(value) if type(value) is str and not value.isprintable() else value,
    )
