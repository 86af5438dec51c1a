"""One document, drawn by both renderers."""

import pytest

from pokerdojo.analysis.report import HeatMap
from pokerdojo.analysis.report.page import Page, sections_of
from pokerdojo.bots.blocks import Cell, Chart, HandChart, Heading, Listing, Paragraph, SideBySide, Table
from pokerdojo.cli.display.blocks import print_blocks
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.runtime.errors import InputError

RAISES_PAIRS = [(0, 1) if len(name) == 2 else (1, 0) for name in HAND_CLASSES]


def test_the_terminal_and_the_page_draw_every_kind_of_block(capsys):
    blocks = [
        Heading("text-0"),
        "text-1 <b>",
        Paragraph("text-2", "warning"),
        Listing("text-3\n"),
        Table(["text-4"], [[Cell("text-5", "text-6", "good")]], "text-7", "text-8"),
        SideBySide([Heading("text-9"), HandChart("text-10", RAISES_PAIRS, ("", "text-11"), caption="text-12")]),
        HeatMap(["a"], ["b"], [[1.0]], title="text-13"),
    ]
    print_blocks(blocks)
    printed, html = capsys.readouterr().out, Page("", "", sections_of(blocks)).html()
    for number in range(14):
        assert f"text-{number}" in printed
        assert f"text-{number}" in html
    assert "text-1 <b>" in printed
    assert "text-1 &lt;b&gt;" in html


def test_blocks_with_the_arguments_of_version_0_1_are_drawn(capsys):
    table = Table(["a", "b"], [["c", "d"]], 2)
    assert table == Table(["a", "b"], [["c", "d"]], text_columns=2)
    blocks = [table, Chart("pairs only", shares=RAISES_PAIRS, actions=("fold", "raise"))]
    print_blocks(blocks)
    assert "pairs only" in capsys.readouterr().out
    assert "pairs only" in Page("", "", sections_of(blocks)).html()


def test_a_chart_weights_hands_by_their_combinations_and_reach():
    assert HandChart("", RAISES_PAIRS, ("fold", "raise")).frequencies == pytest.approx([16 / 17, 1 / 17])
    reach = [{"AA": 1, "AKo": 0.5}.get(name, 0) for name in HAND_CLASSES]
    assert HandChart("", RAISES_PAIRS, ("fold", "raise"), reach=reach).frequencies == [0.5, 0.5]


def test_a_chart_of_the_wrong_shape_is_refused():
    with pytest.raises(InputError, match="169 values each, not 168"):
        HandChart("", RAISES_PAIRS[1:], ("fold", "raise"))
    with pytest.raises(InputError, match="3 values each, not 2"):
        HandChart("", RAISES_PAIRS)
