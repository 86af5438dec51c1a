"""Ways to make reports and to read them in a browser."""

from pokerdojo.analysis.report import write_report
from support.logs import saved

LAPTOP, PHONE = 1280, 360
QUICKLY = {"in_process": True, "workers": 0, "seed": 1}
ROWS = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent.trim()))"
BOXES = "all => all.map(one => one.getBoundingClientRect().toJSON())"
LONG_NAME = "a-name-with-no-end-in-sight_2016_final_v2"


def report_of(folder, log, name="match.log", **options):
    write_report(saved(folder, log, name), folder / "report.html", **{"luck": False, **options})
    return folder / "report.html"


def section(page, title):
    return page.locator("section", has=page.get_by_role("heading", name=title, exact=True))


def rows(part):
    return part.locator("table").first.locator("tbody tr").evaluate_all(ROWS)


def fits_its_width(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def story(page):
    """The text of each step of the hand in the replayer."""
    return page.locator(".story li").all_text_contents()
