"""Reports, as a real browser shows them."""

import pytest

from pokerdojo.analysis.report import BarChart, Bars, HeatMap, Line, LineChart, Page, Section, write_page, write_report
from pokerdojo.analysis.statistics.results import format_rate
from pokerdojo.bots import Bot
from pokerdojo.dealer import MatchStoppedError, play_league, play_match
from pokerdojo.runtime.errors import InputError
from support.cli import refusal, run
from support.logs import LOG
from support.pages import BOXES, LAPTOP, PHONE, QUICKLY, fits_its_width, report_of, rows, section

pytestmark = pytest.mark.slow

VERDICT_PARTS = (".verdict", ".verdict small")
WIDTHS = pytest.mark.parametrize("width", [LAPTOP, PHONE], ids=["laptop", "phone"])


class Brittle(Bot):
    fails_in = 7

    def act(self, view):
        if view.hand_number == self.fails_in:
            raise ValueError("no <i>idea</i>")
        return view.bet_or_call()


@WIDTHS
def test_a_leagues_report_shows_its_results(visit, league, width):
    page, standings = visit(league.review.report, width), league.standings
    assert page.locator(".verdict").inner_text() == standings.verdict
    assert page.locator(".verdict").bounding_box()["y"] < 200
    assert fits_its_width(page)
    names, rates = standings.total_bankroll, {player.name: player.rate for player in league.players}
    assert [row[:3] for row in rows(section(page, "Results"))] == [
        [name, format_rate(rates[name]), format_rate(league.review.adjusted[name])] for name in names
    ]
    assert rows(section(page, "Cross-table")) == [
        [a, *("" if a == b else format_rate(standings.pairs[a, b], 0) for b in names)] for a in names
    ]
    assert page.locator(".heat-map").first.locator(".marked").count() == 2 * len(standings.sure_wins)
    assert all(band["height"] > 0 for band in page.locator(".band").evaluate_all(BOXES))
    assert page.locator(".hands span").count() == 4 * 169


def test_a_verdicts_warning_is_smaller_and_as_bright(visit, tmp_path):
    verdict = "ann leads. Warning: few hands."
    write_page(Page("A match", verdict, []), tmp_path / "page.html")
    page = visit(tmp_path / "page.html")
    style = "element => [parseFloat(getComputedStyle(element).fontSize), getComputedStyle(element).color]"
    (size, colour), (warning_size, warning_colour) = (page.locator(each).evaluate(style) for each in VERDICT_PARTS)
    assert page.locator(".verdict").inner_text() == verdict
    assert warning_size < size and warning_colour == colour


def test_charts_answer_the_pointer(visit, league):
    page = visit(league.review.report)
    curves = page.locator(".line-chart").first
    curves.get_by_role("button", name="baker-ta").click()
    assert curves.locator("g:not(.dimmed) title").all_text_contents() == ["baker-ta"]
    chart = page.locator(".hand-chart", has_text="always-fold")
    chart.get_by_text("72o").hover()
    assert chart.locator("output").inner_text().startswith("72o: raise 0%")


def test_names_stay_text(visit, tmp_path):
    names = ["<b>x</b>", "</script><img src=x>{{7*7}}"]
    page = visit(report_of(tmp_path, LOG.replace("José", names[0]).replace("Zoë", names[1]), title="<u>mine</u>"))
    assert page.locator("img, u, b b").count() == 0
    assert page.locator("h1").inner_text() == "<u>mine</u>"
    assert [row[0] for row in rows(section(page, "Results"))] == names
    assert sorted(page.locator(".plate b").all_inner_texts()) == sorted(names)


@pytest.mark.parametrize(("on_fault", "then"), [("stop", "stopped"), ("restart", "restarted"), ("fold", "folds")])
def test_the_report_says_what_faults_happened(visit, tmp_path, on_fault, then):
    result = play_league(["baker-ta", "baker-la", Brittle], hands=20, out=tmp_path, on_fault=on_fault, **QUICKLY)
    write_report(tmp_path, tmp_path / "again.html", luck=False)
    for report in (result.review.report, tmp_path / "again.html"):
        page = visit(report)
        assert "Brittle failed" in page.locator("header").inner_text()
        [[player, cause, consequence, where, times]] = rows(section(page, "Faults"))
        assert (player, int(times)) == ("Brittle", len(result.faults))
        assert "no <i>idea</i>" in cause and then in consequence and where.endswith("hand 7")


@pytest.mark.parametrize("hand", [0, 7])
def test_a_stopped_match_has_a_report_too(visit, tmp_path, hand):
    bot = Brittle()
    bot.fails_in = hand
    with pytest.raises(MatchStoppedError):
        play_match([bot, "always-call"], hands=20, out=tmp_path, **QUICKLY)
    page = visit(tmp_path / "report.html")
    assert "fault stopped" in page.locator(".verdict").inner_text()
    assert rows(section(page, "Faults"))[0][3].endswith(f"hand {hand}")


def test_problems_in_the_logs_are_on_the_page(visit, tmp_path):
    page = visit(report_of(tmp_path, LOG.replace("STATE:1:f:", "STATE:1:?:")))
    assert "warning" in page.locator("header").inner_text()
    assert "line 3" in section(page, "Warnings").inner_text()


def test_figures_that_cannot_be_drawn_do_not_break_a_page(visit, tmp_path):
    nan, inf = float("nan"), float("inf")
    blocks = [
        LineChart([Line("gaps", [0, 1, 2], [nan, 1, inf], [inf, 0, nan]), Line("none", [], [])], "x", "y", log_y=True),
        BarChart(["a", "b"], [Bars("bars", [nan, 0], [1, inf])], "unit"),
        HeatMap(["a"], ["a", "b"], [[None, nan]]),
    ]
    write_page(Page("Title", "Verdict", [Section("Odd", blocks)]), tmp_path / "odd.html")
    assert "nan" not in visit(tmp_path / "odd.html", 360).locator("main").inner_html()


def test_the_commands_write_reports_and_replace_nothing(tmp_path):
    run("match", "baker-ta", "random", "--hands", 50, "--in-process", "--workers", 0, "--out", "run", cwd=tmp_path)
    assert "baker-ta vs random" in (tmp_path / "run/report.html").read_text()
    assert "Wrote report.html" in run("report", "run", cwd=tmp_path).stdout
    assert "--overwrite" in refusal("report", "run", cwd=tmp_path)
    with pytest.raises(InputError, match=r"ends in \.html"):
        write_report(tmp_path / "run", tmp_path / "run/seating-1.log", overwrite=True)
    play_match(["baker-ta", "random"], hands=5, out=tmp_path / "bare", report=False, **QUICKLY)
    assert not (tmp_path / "bare/report.html").exists()


def test_a_report_that_cannot_be_written_loses_no_result(tmp_path):
    heard = []

    def block_the_report(event):
        (tmp_path / "report.html").mkdir(exist_ok=True)
        heard.append(event)

    result = play_match(["baker-ta", "random"], hands=50, out=tmp_path, listener=block_the_report, **QUICKLY)
    assert result.review.report is None and (tmp_path / "result.json").exists()
    assert any("there is no report" in getattr(event, "message", "") for event in heard)
