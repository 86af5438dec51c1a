"""Draws the blocks of `bots.blocks` in a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from rich.text import Text

from pokerdojo.bots.blocks import Block, Cell, Graphic, HandChart, Heading, Listing, Paragraph, SideBySide, Table
from pokerdojo.cli.display.terminal import console, print_table, say
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.runtime.errors import printable

_SQUARE_WIDTH = 5
_GRID_SIDE = 13
_RANKS = [name[0] for name in HAND_CLASSES[:: _GRID_SIDE + 1]]
_STYLES = {"plain": "", "note": "dim", "warning": "yellow", "": "", "good": "green", "bad": "red", "code": "cyan"}
# These colours stay distinct for readers who confuse red and green.
_BLUE, _YELLOW, _PURPLE, _ORANGE = "#a9c7e8", "#f3e79b", "#c9a7e0", "#f0876a"
_MIDDLE_COLOURS = (_YELLOW, _PURPLE, "#d9d9d9", "#4f9fd8", "#d9ae2b", "#9a72c9")
# A terminal with 16 colours would round several of those to white.
_BASIC_COLOURS = ("cyan", "bright_yellow", "magenta", "white", "bright_blue", "yellow", "green", "bright_red")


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
    palette = _BASIC_COLOURS if output.color_system == "standard" else (_BLUE, *_MIDDLE_COLOURS, _ORANGE)
    colours = (*palette[: len(chart.actions) - 1], palette[-1])
    if not coloured:
        say(("  " + " ".join(rank.center(_SQUARE_WIDTH) for rank in _RANKS)).rstrip())
    for row, rank in enumerate(_RANKS):
        hands = range(row * _GRID_SIDE, (row + 1) * _GRID_SIDE)
        if coloured:
            output.print(Text(" ").join(_coloured_square(chart, hand, colours) for hand in hands), soft_wrap=True)
        else:
            say(f"{rank} {' '.join(_plain_square(chart, hand).center(_SQUARE_WIDTH) for hand in hands)}".rstrip())
    legend = Text()
    for action, letter, total, colour in zip(chart.actions, _letters(chart), chart.frequencies, colours, strict=True):
        if not action:
            continue
        legend.append("  " if coloured else f"{letter}:", f"on {colour}")
        legend.append(printable(f" {action} {total:.1%}   "))
    if not coloured:
        legend.append("(suited above the diagonal; a number is a percentage)")
    output.print(legend)


def _coloured_square(chart: HandChart, hand: int, colours: Sequence[str]) -> Text:
    """One hand's square, as a bar that is split between the actions' colours."""
    label, probabilities = (
        printable((chart.labels or HAND_CLASSES)[hand]).center(_SQUARE_WIDTH),
        chart.probabilities[hand],
    )
    if probabilities is None:
        return Text(label, "dim")
    cell, edges = Text(label), [0, *(round(_SQUARE_WIDTH * total) for total in accumulate(probabilities))]
    for colour, start, end in zip(colours, edges, edges[1:], strict=False):
        cell.stylize(f"#000000 on {colour}", start, end)
    return cell


def _letters(chart: HandChart) -> list[str]:
    """A different letter for each named action: its initial, unless an earlier action such as a smaller bet has it."""
    letters: list[str] = []
    for action in chart.actions:
        candidates = (action[0], action[0].upper(), *"STUVWXYZ") if action else ()
        letters.append(next((letter for letter in candidates if letter not in letters), ""))
    return letters


def _plain_square(chart: HandChart, hand: int) -> str:
    """One hand's square without colour: the most probable action's letter, and its percentage if below 100."""
    probabilities = chart.probabilities[hand]
    if chart.labels or probabilities is None:
        return chart.labels[hand] if chart.labels else "."
    probability, letter = max(zip(probabilities, _letters(chart), strict=True))
    if not letter:
        return "."
    return letter if round(100 * probability) == 100 else f"{letter}{100 * probability:.0f}"
