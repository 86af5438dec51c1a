"""What a bot says of its strategy, drawn for a page, and as a card to print."""

from collections.abc import Iterable
from itertools import groupby

from pokerdojo.analysis.report.grids import HandChart
from pokerdojo.analysis.report.page import Block, Page, Paragraph, Section, SideBySide, Table
from pokerdojo.bots import blocks
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES


def strategy_card(title: str, game: str, strategy: Iterable[blocks.Block]) -> Page:
    """Each heading starts a section."""
    sections: list[tuple[str, list[blocks.Block]]] = [("", [])]
    for block in strategy:
        if isinstance(block, blocks.Heading):
            sections.append((block.text, []))
        else:
            sections[-1][1].append(block)
    return Page(title, game, [Section(name, page_blocks(content)) for name, content in sections if content], card=True)


def page_blocks(strategy: Iterable[blocks.Block]) -> list[Block]:
    """Charts that follow one another stand side by side."""
    drawn: list[Block] = []
    for charts, run in groupby(strategy, lambda block: isinstance(block, blocks.Chart)):
        together = [_page_block(block) for block in run]
        drawn += [SideBySide(together)] if charts else together
    return drawn


def _page_block(block: blocks.Block) -> Block:
    if isinstance(block, blocks.Chart):
        timid, *bolder = block.actions
        hands = zip(HAND_CLASSES, block.shares, strict=True)
        shares = {name: row[:0:-1] for name, row in hands if row is not None}
        notes = dict(zip(HAND_CLASSES, block.labels, strict=False))
        return HandChart(shares, bolder[::-1], timid, notes, block.title)
    if isinstance(block, blocks.Table):
        return Table(block.headings, block.rows, text_columns=block.text_columns)
    if isinstance(block, blocks.Listing):
        return Paragraph(block.text.rstrip("\n"), "code")
    return Paragraph(block if isinstance(block, str) else block.text)
