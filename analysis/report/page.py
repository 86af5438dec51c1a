"""Draws blocks as one HTML file that needs no network. All text is escaped, so users' names are safe in it."""

from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from importlib.resources import files
from itertools import groupby
from os import PathLike
from pathlib import Path

from jinja2 import Environment, FunctionLoader, StrictUndefined

from pokerdojo.analysis.report.attachments import Attachments
from pokerdojo.analysis.report.charts import hand_chart, palette
from pokerdojo.analysis.report.text_width import table_width, text_width
from pokerdojo.bots.blocks import Block, Chart, Graphic, HandChart, Heading, Listing, Paragraph, SideBySide, Table
from pokerdojo.runtime.errors import InputError, printable
from pokerdojo.runtime.files.spreadsheet import format_csv
from pokerdojo.runtime.files.writing import write_atomically

_FOLDERS = {".html": "templates", ".css": "styles", ".js": "scripts", ".svg": "svg"}
_STYLES = ("page", "charts", "hand_browser", "replayer", "explorer", "print", "card")
"""In order, since a later sheet overrides an earlier one."""
_SCRIPTS = (
    *("dom", "attachments", "downloads", "charts", "explorer"),
    *("address", "pair_links", "range", "hand_filters", "hand_list"),
    *("hand_steps", "poker_table", "replayer", "hand_browser"),
)
"""They are joined into one script, so each may use what the earlier ones define."""
_TEMPLATES: dict[type, str] = {
    str: "paragraph",
    Paragraph: "paragraph",
    Heading: "heading",
    Listing: "listing",
    Table: "table",
    HandChart: "hand_chart",
    Chart: "hand_chart",
    SideBySide: "side_by_side",
}


@dataclass(frozen=True)
class Section:
    """A titled part of a page, with an entry in the page's navigation bar."""

    title: str
    blocks: Sequence[Block]

    @property
    def content(self) -> list[Block]:
        """The blocks as they are laid out: hand charts that follow one another stand side by side."""
        content: list[Block] = []
        for are_charts, run in groupby(self.blocks, lambda block: isinstance(block, HandChart)):
            blocks = list(run)
            content += [SideBySide(blocks)] if are_charts else blocks
        return content


def sections_of(blocks: Iterable[Block]) -> list[Section]:
    """Split a flat document at its headings. Blocks before the first heading form a section with no title."""
    sections: list[tuple[str, list[Block]]] = [("", [])]
    for block in blocks:
        if isinstance(block, Heading):
            sections.append((block.text, []))
        else:
            sections[-1][1].append(block)
    return [Section(title, content) for title, content in sections if content]


@dataclass(frozen=True)
class Page:
    """One HTML page.

    Attributes:
        title: The page's heading.
        verdict: The main result, in a sentence or two under the title.
        sections: The body.
        details: Further sentences under the verdict.
        facts: Labelled values in the header, such as the game and the seed.
    """

    title: str
    verdict: str
    sections: Sequence[Section]
    details: Sequence[str] = ()
    facts: Mapping[str, str] = field(default_factory=dict)
    card: bool = False
    """Use a compact layout that prints on one sheet."""

    def html(self) -> str:
        """The whole file."""
        script = "\n".join(['"use strict";', *(_asset(f"{name}.js") for name in _SCRIPTS)])
        template = _templates().get_template("page.html")
        return template.render(
            page=self,
            attachments=Attachments(),
            style="\n".join(_asset(f"{name}.css") for name in _STYLES),
            script=script,
            script_hash=b64encode(sha256(script.encode()).digest()).decode(),
            version=version("pokerdojo"),
        )


def write_page(page: Page, path: str | PathLike[str]) -> None:
    """Write a page as one HTML file, whole or not at all.

    Args:
        page: The page.
        path: Where to write it. Any file that is there is replaced.
    """
    write_atomically(Path(path), page.html())


def _template_of(block: Block) -> str:
    if isinstance(block, Graphic):
        return block.template
    for kind, template in _TEMPLATES.items():
        if isinstance(block, kind):
            return template
    raise InputError(f"a page cannot draw {block!r:.60}: it is not a block")


def _printed_width(table: Table) -> float:
    # A cell's detail, such as an interval, may go on a line of its own but is never broken.
    rows = [[f"{cell.text} {cell.detail.replace(' ', '_')}" for cell in row] for row in table.cells]
    return table_width(zip(table.headings, *rows, strict=True))


def _asset(name: str) -> str:
    folder = _FOLDERS[Path(name).suffix]
    return (files(__package__) / "data" / folder / name).read_text("utf-8")


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=FunctionLoader(_asset),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        # Escaping leaves control characters, which could reverse or hide the text around a name.
        finalize=lambda value: printable(value) if type(value) is str and not value.isprintable() else value,
    )
    environment.globals.update(
        template_of=_template_of,
        printed_width=_printed_width,
        text_width=text_width,
        format_csv=format_csv,
        hand_chart=hand_chart,
        palette=palette,
    )
    environment.filters["printable"] = printable
    return environment
