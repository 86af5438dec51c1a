"""The list of hands: its filters, its addresses, and the view of a league's pair."""

import pytest

from pokerdojo.analysis import HandFilter, read_hands
from pokerdojo.analysis.statistics.results import format_rate
from pokerdojo.engine_c.cards.range_notation import BEST_FIRST, HOLDING_NAMES, parse_range
from support.logs import HANDS, LOG, random_log
from support.pages import LONG_NAME, report_of, rows, section, story

pytestmark = pytest.mark.slow

EVERY_ROW = """() => {
    const later = document.querySelector('[data-page="1"]'), found = [];
    for (;; later.click()) {
        for (const {cells} of document.querySelectorAll(".hand-list tbody tr")) {
            const [hand, player, chips] = [0, 1, 7].map(column => cells[column].firstChild.textContent);
            found.push([+hand, player, +chips]);
        }
        if (later.disabled) return found;
    }
}"""
FILTERS = [
    ("", {}),
    ("player=a&result=lost&last-round=3", {"player": "a", "result": "lost", "last_round": "river"}),
    ("opponent=b&position=BTN", {"opponent": "b", "position": "BTN"}),
    ("position=BB&showdown=yes", {"position": "BB", "showdown": True}),
    ("result=tied&showdown=no", {"result": "tied", "showdown": False}),
    ("min-pot=60&max-pot=20bb", {"min_pot": 60, "max_pot": "20bb"}),
    ("made-hand=two+pair", {"made_hand": "two pair"}),
    ("hole=22%2B,A2s%2B,KTo%2B", {"hole": "22+,A2s+,KTo+"}),
]


def shown_hand(page):
    """The hand that the list marks, and the one on the table."""
    marked = set(page.locator('.hand-list [aria-current="true"] a').all_inner_texts())
    return marked, page.locator(".replay h3 a").inner_text().removeprefix("Hand ")


def test_the_filters_keep_the_rows_that_the_hands_command_does(visit, tmp_path):
    page = visit(report_of(tmp_path, random_log("holdem.limit.3p", 40, "abc")))
    for address, conditions in FILTERS:
        page.evaluate("address => location.hash = address", f"{address}&sort=hand")
        expected = [
            [row.hand, row.player, row.chips] for row in read_hands(tmp_path / "match.log", HandFilter(**conditions))
        ]
        assert page.evaluate(EVERY_ROW) == expected != [], address


def test_ranges_are_read_as_the_engine_reads_them(visit, tmp_path):
    page = visit(report_of(tmp_path, LOG))
    kept = "([text, ranking, holes]) => holes.split(' ').map(parseRange(text, ranking))"
    ranges = [
        "qq+, AKs",
        "A5s-A2s;T9s-65s",
        "KTo+ 54s+ J8",
        "TT - 22",
        "AhKh,2c7d",
        "15%",
        "5-12.5%",
        "any two,AA:0",
        "KA:50%",
    ]
    for text in ranges:
        assert page.evaluate(kept, [text, BEST_FIRST, " ".join(HOLDING_NAMES)]) == [
            weight > 0 for weight in parse_range(text)
        ]


def test_the_form_filters_and_sorts_and_says_what_it_cannot_read(visit, tmp_path):
    page = visit(report_of(tmp_path, LOG))
    page.locator("[name=player]").select_option("Zoë")
    page.locator("[name=sort]").select_option(label="biggest loss")
    assert [row[-1] for row in rows(page.locator(".hand-list"))] == ["-70", "-30", "-30", "+5"]
    for name, text, problem in [
        ("hole", "A10s", "A ten is written T"),
        ("hole", "AAs", "pair"),
        ("min-pot", "big", "20bb"),
    ]:
        page.locator(f"[name={name}]").fill(text)
        page.keyboard.press("Enter")
        assert problem in page.get_by_role("alert").inner_text()
    page.get_by_role("button", name="Clear filters").click()
    assert page.locator(".list-head output").inner_text() == "1 to 8 of 8 rows, from 4 hands"


def test_back_and_forward_keep_the_list_the_filters_and_the_table_together(visit, tmp_path):
    page = visit(report_of(tmp_path, LOG))
    page.locator("[name=player]").select_option("José")
    page.locator(".hand-list").get_by_role("link", name="1").click()
    assert page.url.endswith("&hand=match.log:1") and shown_hand(page) == ({"1"}, "1")
    page.get_by_role("link", name="Results").click()
    page.locator(".hand-list").get_by_role("link", name="2").click()
    page.goto("about:blank")
    for hand, player in [("2", "José"), ("1", "José"), ("1", "José"), ("3", "José"), ("3", "")]:
        page.go_back()
        page.get_by_role("link", name=f"Hand {hand}").wait_for()
        assert (shown_hand(page), page.locator("[name=player]").input_value()) == (({hand}, hand), player)
    page.go_forward()
    assert page.locator("[name=player]").input_value() == "José"


def test_an_address_opens_its_hand_or_says_that_it_is_not_held(visit, tmp_path):
    report = report_of(tmp_path, LOG + HANDS.replace("As", "Ah").splitlines()[0] + "\n")
    page = visit(report, address="#hand=match.log:2")
    assert shown_hand(page) == ({"2"}, "2") and story(page)[-1] == "José collects 60"
    assert 0 <= page.locator(".stage").bounding_box()["y"] < 800
    twice_numbered = visit(report, address="#hand=match.log:0:7")
    assert twice_numbered.get_by_role("img", name="Ah").count() == 1
    missing = visit(report, address="#hand=<b>9")
    assert missing.get_by_role("alert").inner_text() == "This page does not hold the hand <b>9."
    assert missing.locator(".replay").is_hidden()


@pytest.mark.parametrize("pair", [("baker-ta", LONG_NAME), ("always-fold", "baker-la")])
def test_a_cell_of_the_cross_table_opens_its_pair(visit, league, pair):
    page, standings = visit(league.review.report), league.standings
    row, column = map(standings.total_bankroll.index, pair)
    section(page, "Cross-table").locator("tbody tr").nth(row).locator("td").nth(column).click()
    leader, other = pair if standings.pairs[pair].mean > 0 else pair[::-1]
    verb = "beats" if (leader, other) in standings.sure_wins else "leads"
    amount = format_rate(standings.pairs[leader, other], signed=False)
    assert page.locator(".pair p").first.inner_text().startswith(f"{leader} {verb} {other} by {amount} mbb")
    assert 0 <= page.locator(".pair .plot").bounding_box()["y"] < 800
    assert page.locator(".list-head output").inner_text() == "1 to 8 of 400 rows, from 400 hands"
    assert {row[1] for row in rows(page.locator(".hand-list"))} == {" vs ".join(pair)}
    page.go_back()
    assert page.locator(".pair").inner_html() == ""
