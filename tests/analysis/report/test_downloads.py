"""Each chart as an SVG file and as a CSV file."""

import csv
from xml.etree import ElementTree

import pytest

from pokerdojo.analysis.report import BarChart, Bars, HeatMap, Line, LineChart, Page, Reference, Section, write_page
from pokerdojo.bots.blocks import HandChart
from support.pages import LONG_NAME, section

pytestmark = pytest.mark.slow

FORMULA, MARKUP = '=HYPERLINK("x"),1', "</text><script>é & \x07</script>"
AS_TEXT = MARKUP.replace("\x07", r"\x07")
CUT_OFF = """() => [...document.querySelectorAll("text")].filter(text => {
    const [box, whole] = [text, document.documentElement].map(node => node.getBoundingClientRect());
    return box.left < 0 || box.top < 0 || box.right > whole.right || box.bottom > whole.bottom;
}).map(text => text.textContent)"""


def download(page, chart, kind, folder):
    with page.expect_download() as started:
        chart.get_by_role("button", name=kind, exact=True).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def csv_of(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


def texts_of(path):
    return [node.text for node in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


CHARTS = {
    "lines": (
        LineChart(
            [Line(FORMULA, [0, 100], [0, -2.5], [0, 1]), Line(MARKUP, [50], [4])],
            "hands",
            "won",
            [Reference("goal", 3)],
        ),
        ["hands", "won", "goal", "0", "100", "-4"],
        [
            ["series", "hands", "won", "half_width"],
            [f"'{FORMULA}", "0", "0", "0"],
            [f"'{FORMULA}", "100", "-2.5", "1"],
            [AS_TEXT, "50", "4", ""],
            ["goal", "", "3", ""],
        ],
    ),
    "bars": (
        BarChart([FORMULA, MARKUP], [Bars("rate", [-12.5, 40], [3, float("inf")])], "mbb"),
        ["mbb", "-20", "40", "-12.5 ± 3.0"],
        [["label", "series", "mbb", "half_width"], [f"'{FORMULA}", "rate", "-12.5", "3"], [AS_TEXT, "rate", "40", ""]],
    ),
    "heat map": (
        HeatMap([FORMULA, LONG_NAME], [MARKUP, "b"], [[7, None], [None, -1.25]]),
        ["+7", LONG_NAME],
        [["row", "column", "value"], [f"'{FORMULA}", AS_TEXT, "7"], [LONG_NAME, "b", "-1.25"]],
    ),
    "starting hands": (
        HandChart(MARKUP, [(0.25, 0.75), *[None] * 168], ("fold", FORMULA)),
        ["AA", "32o", "not seen"],
        [["hand", "fold", f"'{FORMULA}"], ["AA", "0.25", "0.75"], ["AKs", "", ""]],
    ),
}


@pytest.mark.parametrize("kind", CHARTS)
def test_a_chart_downloads_with_its_labels_and_figures(visit, tmp_path, kind):
    chart, labels, figures = CHARTS[kind]
    write_page(Page("Title", "Verdict", [Section("../A chart", [chart])]), tmp_path / "page.html")
    page = visit(tmp_path / "page.html")
    picture, table = (download(page, page.locator("figure"), kind, tmp_path) for kind in ("SVG", "CSV"))
    assert picture.name.startswith("a-chart") and (picture.suffix, table.suffix) == (".svg", ".csv")
    assert csv_of(table)[: len(figures)] == figures
    assert {FORMULA, AS_TEXT, *labels} <= set(texts_of(picture))
    assert visit(picture).evaluate(CUT_OFF) == []


def test_every_chart_of_a_league_has_both_downloads(visit, league, tmp_path):
    page = visit(league.review.report, address="#player=baker-ta&opponent=always-fold")
    charts = page.locator(".line-chart, .bar-chart, .heat-map, .hand-chart")
    assert page.locator(".downloads button").count() == 2 * charts.count() > 20
    cells = csv_of(download(page, section(page, "Cross-table").locator("figure").first, "CSV", tmp_path))[1:]
    means = {pair: rate.mean for pair, rate in league.standings.pairs.items()}
    assert {(row, column): float(value) for row, column, value, *_ in cells} == pytest.approx(means)
    points = csv_of(download(page, page.locator(".pair figure"), "CSV", tmp_path))
    _, hands, big_blinds, _ = [point for point in points if point[0] == "As played"][-1]
    assert (int(hands), 1000 * float(big_blinds) / 400) == pytest.approx((400, abs(means["baker-ta", "always-fold"])))
