"""Pages on a phone and on paper."""

import subprocess
from itertools import combinations
from shutil import which

import pytest

from pokerdojo.analysis.report import HeatMap, Line, LineChart, Page, Section, write_page
from pokerdojo.bots.blocks import HandChart, Table
from support.logs import LOG, random_log
from support.pages import BOXES, LAPTOP, LONG_NAME, PHONE, fits_its_width, report_of

pytestmark = pytest.mark.slow

CUT_OFF = """all => all.filter(node => {
    const box = node.getBoundingClientRect();
    return node.scrollWidth > node.clientWidth + 1 || box.left < 0 || box.right > innerWidth;
}).map(node => node.textContent)"""


def printed_pages(page, folder):
    """The lines of text on each sheet of A4."""
    program = which("pdftotext") or pytest.skip("pdftotext is not installed")
    page.pdf(path=folder / "page.pdf", format="A4")
    text = subprocess.run([program, "-layout", folder / "page.pdf", "-"], capture_output=True, text=True, check=True)
    return [[line.strip() for line in sheet.splitlines() if line.strip()] for sheet in text.stdout.split("\f")[:-1]]


def test_nothing_is_cut_off_on_a_phone(visit, league):
    page = visit(league.review.report, PHONE, f"#player={LONG_NAME}&opponent=baker-la")
    page.locator(".story button", has_text="raises to").first.click()
    assert fits_its_width(page)
    assert LONG_NAME in page.locator(".plate b").all_inner_texts()
    parts = "nav .column, nav a, .plate > *, .bet, .story button, .controls button, .hand-list, .legend > *, .pair > *"
    assert page.locator(parts).evaluate_all(CUT_OFF) == []


@pytest.mark.parametrize(("game", "seats"), [("kuhn.limit.3p", 3), ("holdem.nolimit.6p", 6), ("holdem.limit.10p", 10)])
def test_no_seat_covers_another_or_leaves_the_screen(visit, tmp_path, game, seats):
    page = visit(report_of(tmp_path, random_log(game, 3, [f"player-number-{seat}" for seat in range(seats)])))
    for width in (LAPTOP, PHONE):
        page.set_viewport_size({"width": width, "height": 800})
        boxes = page.locator(".seat, .board").evaluate_all(BOXES)
        assert len(boxes) == seats + 1
        assert fits_its_width(page) and page.locator(".seat").evaluate_all(BOXES)[0]["left"] >= 0
        assert page.locator(".plate, .plate > *").evaluate_all(CUT_OFF) == []
        for a, b in combinations(boxes, 2):
            across = min(a["right"], b["right"]) - max(a["left"], b["left"])
            assert min(across, min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])) <= 1


def test_a_wide_table_prints_every_column(visit, tmp_path):
    names = [LONG_NAME, *(f"player{number}" for number in range(15))]
    table = Table(names, [[LONG_NAME, *(f"{7_000_000 + column:,}" for column in range(15))]])
    heat_map = HeatMap(names[:1], names, [[8_000 + column for column in range(16)]], [[1_234] * 16])
    write_page(Page("Title", "Verdict", [Section("Wide", [table, heat_map])]), tmp_path / "page.html")
    page = visit(tmp_path / "page.html", 700)  # the width of A4 between its margins
    page.emulate_media(media="print")
    assert page.locator(".scrolls").evaluate_all(CUT_OFF) == []
    [sheet] = printed_pages(page, tmp_path)
    assert "7,000,014" in " ".join(sheet) and "+8,015" in " ".join(sheet)


def test_no_printed_page_ends_with_a_heading(visit, tmp_path):
    """The sections grow, so that their headings fall at every height of a page."""
    chart = LineChart([Line("line", [0, 1], [0, 1])], "x", "y")
    hands = HandChart("hands", [(1, 0, 0)] * 169)
    sections = [
        Section(f"Heading {size}", ["Introduction", *([hands] * 3 if size % 3 else [chart]), *["text"] * size])
        for size in range(7)
    ]
    write_page(Page("Title", "Verdict", sections), tmp_path / "page.html")
    sheets = printed_pages(visit(tmp_path / "page.html"), tmp_path)
    assert len(sheets) > 3
    assert [sheet[-1] for sheet in sheets if sheet[-1].startswith(("Heading", "Introduction"))] == []


def test_a_starting_hand_that_was_never_seen_does_not_look_like_a_fold(visit, tmp_path):
    page = visit(report_of(tmp_path, LOG))
    chart = page.locator(".hand-chart", has_text="José")
    folded, unseen = chart.get_by_text("93o"), chart.get_by_text("94o")
    assert "fold 100%" in folded.get_attribute("title") and unseen.get_attribute("title") == "94o: not seen"
    fill = "square => getComputedStyle(square).backgroundImage"
    assert unseen.evaluate(fill).startswith("repeating-") and folded.evaluate(fill).startswith("linear-")
    assert chart.locator(".legend span").all_inner_texts() == ["raise", "call or check", "fold", "not seen"]
