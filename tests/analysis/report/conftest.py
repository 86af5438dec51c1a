from shutil import which

import pytest
from playwright.sync_api import sync_playwright

from pokerdojo.dealer import play_league
from support.pages import LAPTOP, LONG_NAME, QUICKLY


@pytest.fixture(scope="session")
def league(tmp_path_factory):
    bots = ["baker-ta", "baker-la", f"{LONG_NAME}=baker-lp", "always-fold"]
    return play_league(bots, hands=200, out=tmp_path_factory.mktemp("league"), **QUICKLY)


@pytest.fixture(scope="module")
def browser():
    program = which("chromium") or which("chromium-browser") or pytest.skip("chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture(scope="module")
def tab(browser):
    return browser.new_context(offline=True).new_page()


@pytest.fixture
def visit(tab):
    """Opens a file offline. The test fails if the page asks for anything else, or its script goes wrong."""
    troubles = []
    handlers = {
        "pageerror": lambda error: troubles.append(error),
        "console": lambda message: troubles.append(message.text),
        "request": lambda request: request.is_navigation_request() or troubles.append(request.url),
    }
    for event, handler in handlers.items():
        tab.on(event, handler)

    def open_file(path, width=LAPTOP, address=""):
        tab.set_viewport_size({"width": width, "height": 800})
        tab.emulate_media(media="null")
        tab.goto("about:blank")  # or a second visit to one file would only change the address
        tab.goto(path.as_uri() + address)
        tab.wait_for_selector(".browser[hidden]", state="detached")
        return tab

    yield open_file
    for event, handler in handlers.items():
        tab.remove_listener(event, handler)
    assert not troubles
