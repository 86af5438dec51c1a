"""Draws the blocks of `bots.blocks` in a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from rich.text import Text

from pokerdojo.bots.blocks import Block, Cell, Graphic, HandChart, Heading, Listing, Paragraph, SideBySide, Table
from pokerdojo.cli.display.terminal import console, print_table, say
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.runtime.errors import printable

_CELL = 5
_SIDE = 13
_RANKS = [name[0] for name in HAND_CLASSES[:: _SIDE + 1]]
_STYLES = {"plain": "", "note": "dim", "warning": "yellow", "": "", "good": "green", "bad": "red", "code": "cyan"}
# These colours stay distinct for readers who confuse red and green.
_BLUE, _YELLOW, _PURPLE, _ORANGE = "#a9c7e8", "#f3e79b", "#c9a7e0", "#f0876a"
_ACTION_COLOURS = {2: (_BLUE, _ORANGE), 3: (_BLUE, _YELLOW, _ORANGE), 4: (_BLUE, _YELLOW, _PURPLE, _ORANGE)}


def print_blocks(blocks: Iterable[Block]) -> None:
    """Print the blocks on standard output, with a blank line between them but none after a heading."""
    spaced = True
    for block in _flattened(blocks):
        if not spaced and block != "":
            say()
        spaced = isinstance(block, Heading)
        if isinstance(block, Heading):
            say(block.text, "bold")
        elif isinstance(block, Paragraph):
            say(block.text, _STYLES[block.style])
        elif isinstance(block, Listing):
            console().print(Text(printable(block.text.rstrip("\n")), _STYLES["code"]), soft_wrap=True)
        elif isinstance(block, Table | HandChart | Graphic):
            _print_figure(block)
        else:
            say(str(block))


def _flattened(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, SideBySide):
            yield from _flattened(block.blocks)
        else:
            yield block


def _print_figure(figure: Table | HandChart | Graphic) -> None:
    if figure.title:
        say(figure.title, "bold")
    if isinstance(figure, Table):
        rows = [[_cell_text(cell) for cell in row] for row in figure.cells]
        print_table(figure.headings, rows, text_columns=figure.text_columns)
    elif isinstance(figure, HandChart):
        _print_chart(figure)
    if figure.caption:
        say(figure.caption, _STYLES["note"])


def _cell_text(cell: Cell) -> Text:
    return Text(printable(f"{cell.text} {cell.detail}" if cell.detail else cell.text), _STYLES[cell.tone])


def _print_chart(chart: HandChart) -> None:
    output = console()
    coloured = output.color_system is not None and not output.no_color
    colours = _ACTION_COLOURS[len(chart.actions)]
    if not coloured:
        say(("  " + " ".join(rank.center(_CELL) for rank in _RANKS)).rstrip())
    for row, rank in enumerate(_RANKS):
        hands = range(row * _SIDE, (row + 1) * _SIDE)
        if coloured:
            output.print(Text(" ").join(_painted(chart, hand, colours) for hand in hands), soft_wrap=True)
        else:
            say(f"{rank} {' '.join(_lettered(chart, hand).center(_CELL) for hand in hands)}".rstrip())
    legend = Text()
    for action, total, colour in zip(chart.actions, chart.frequencies, colours, strict=True):
        if not action:
            continue
        legend.append("  " if coloured else f"{action[0]}:", f"on {colour}")
        legend.append(printable(f" {action} {total:.1%}   "))
    if not coloured:
        legend.append("(suited above the diagonal; a number is a percentage)")
    output.print(legend)


def _painted(chart: HandChart, hand: int, colours: Sequence[str]) -> Text:
    """One hand's square, as a bar that is split between the actions' colours."""
    label, probabilities = printable((chart.labels or HAND_CLASSES)[hand]).center(_CELL), chart.probabilities[hand]
    if probabilities is None:
        return Text(label, "dim")
    cell, edges = Text(label), [0, *(round(_CELL * total) for total in accumulate(probabilities))]
    for colour, start, end in zip(colours, edges, edges[1:], strict=False):
        cell.stylize(f"#000000 on {colour}", start, end)
    return cell


def _lettered(chart: HandChart, hand: int) -> str:
    """The likeliest action's initial, and its percentage unless it is certain."""
    probabilities = chart.probabilities[hand]
    if chart.labels or probabilities is None:
        return chart.labels[hand] if chart.labels else "."
    probability, action = max(zip(probabilities, chart.actions, strict=True))
    if not action:
        return "."
    return action[0] if probability >= 0.995 else f"{action[0]}{100 * probability:.0f}"
