"""Draws in the terminal what a bot or a run says of itself."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

from rich.text import Text

from pokerdojo.analysis.charts import chart_colours, chart_totals
from pokerdojo.bots.blocks import Block, Chart, Heading, Listing, Table
from pokerdojo.cli.display.terminal import console, print_table, say
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.runtime.errors import printable

_CELL = 5
_SIDE = 13
_RANKS = [name[0] for name in HAND_CLASSES[:: _SIDE + 1]]


def print_blocks(blocks: Iterable[Block]) -> None:
    spaced = True
    for block in blocks:
        if not spaced and block != "":
            say()
        spaced = isinstance(block, Heading)
        if isinstance(block, Heading):
            say(block.text, "bold")
        elif isinstance(block, Listing):
            console().print(Text(printable(block.text.rstrip("\n")), "cyan"), soft_wrap=True)
        elif isinstance(block, Table):
            print_table(block.headings, block.rows, text_columns=block.text_columns)
        elif isinstance(block, Chart):
            _print_chart(block)
        else:
            say(block)


def _print_chart(chart: Chart) -> None:
    output = console()
    coloured = output.color_system is not None and not output.no_color
    colours = chart_colours(chart)
    say(chart.title, "bold")
    if not coloured:
        say(("  " + " ".join(rank.center(_CELL) for rank in _RANKS)).rstrip())
    for row, rank in enumerate(_RANKS):
        hands = range(row * _SIDE, (row + 1) * _SIDE)
        if coloured:
            output.print(Text(" ").join(_painted(chart, hand, colours) for hand in hands), soft_wrap=True)
        else:
            say(f"{rank} {' '.join(_lettered(chart, hand).center(_CELL) for hand in hands)}".rstrip())
    legend = Text()
    for action, total, colour in zip(chart.actions, chart_totals(chart), colours, strict=True):
        legend.append("  " if coloured else f"{action[0]}:", f"on {colour}")
        legend.append(printable(f" {action} {total:.1%}   "))
    if not coloured:
        legend.append("(suited above the diagonal; a number is a percentage)")
    output.print(legend)


def _painted(chart: Chart, hand: int, colours: Sequence[str]) -> Text:
    """A cell is a bar, split between the actions."""
    label, shares = printable((chart.labels or HAND_CLASSES)[hand]).center(_CELL), chart.shares[hand]
    if shares is None:
        return Text(label, "dim")
    cell, edges = Text(label), [0, *(round(_CELL * total) for total in accumulate(shares))]
    for colour, start, end in zip(colours, edges, edges[1:], strict=False):
        cell.stylize(f"#000000 on {colour}", start, end)
    return cell


def _lettered(chart: Chart, hand: int) -> str:
    """The likeliest action's initial, and its percentage unless it is certain."""
    shares = chart.shares[hand]
    if chart.labels or shares is None:
        return chart.labels[hand] if chart.labels else "."
    share, action = max(zip(shares, chart.actions, strict=True))
    return action[0] if share >= 0.995 else f"{action[0]}{100 * share:.0f}"
