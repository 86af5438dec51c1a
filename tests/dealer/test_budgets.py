"""The limits on starting, on the mean time for a hand and on memory, and the thinking times."""

import sys

import pytest

from pokerdojo.dealer import MatchStoppedError, play_match
from pokerdojo.dealer.budgets import parse_memory
from pokerdojo.runtime import InputError

pytestmark = pytest.mark.slow

BOTS = """
import os, time
from pokerdojo.bots import Bot

class Slow(Bot):
    adapts = False

    def __init__(self, start=0.0, think=0.0, until=10**9):
        self.pause, self.think, self.until = start, think, until

    def start(self):
        time.sleep(self.pause)

    def act(self, view):
        assert view.hand_number < self.until or os.path.exists(__file__ + ".fixed")
        time.sleep(self.think)
        return view.check_or_fold()

class Thrifty(Bot):
    def act(self, view):
        left, each = self.seconds_left(), self.seconds_per_hand()
        print(left / each, left)
        time.sleep(0.1)
        return view.check_or_fold()

class Hog(Bot):
    def __init__(self, children=0):
        self.children = children

    def act(self, view):
        if view.hand_number == 1:
            for _ in range(self.children):
                if not os.fork():
                    held = b"x" * 40_000_000
                    time.sleep(100)
            time.sleep(100) if self.children else b"x" * 130_000_000
        return view.check_or_fold()
"""
both_ways = pytest.mark.parametrize("in_process", [False, True])


@pytest.fixture
def play(tmp_path):
    (tmp_path / "bots.py").write_text(BOTS)

    def play(bot, **options):
        """Against `always-raise`, each of these bots makes one decision a hand."""
        usual = {"hands": 4, "duplicate": False, "workers": 1, "seed": 1, "luck": False, "report": False}
        return play_match([f"bot={tmp_path / 'bots.py'}:{bot}", "always-raise"], **usual | options)

    return play


@both_ways
def test_starting_has_a_limit_of_its_own(play, in_process):
    assert not play("Slow:start=2.2", timeout=2, startup_timeout=60, in_process=in_process).faults
    with pytest.raises(MatchStoppedError, match="--startup-timeout") as stopped:
        play("Slow:start=100", timeout=100, startup_timeout=1, in_process=in_process)
    assert stopped.value.fault.player == "bot"


@both_ways
def test_a_bot_that_spends_its_time_is_not_restarted(play, in_process):
    result = play("Slow:think=0.6", hands=10, time_per_hand=0.1, on_fault="restart", in_process=in_process)
    [fault] = result.faults
    assert (fault.hand, fault.then) == (1, "fold") and "--time-per-hand" in fault.cause


@both_ways
def test_a_bot_is_told_its_bank_and_is_timed(play, tmp_path, in_process):
    result = play("Thrifty", time_per_hand=5, in_process=in_process, out=tmp_path / "run", report=True)
    [output] = (tmp_path / "run" / "output").iterdir()
    told = [list(map(float, line.split())) for line in output.read_text().splitlines()]
    assert [round(hands) for hands, _ in told] == [4, 3, 2, 1]
    assert all(15 < left <= 20 - 0.1 * hand for hand, (_, left) in enumerate(told))
    time = result.thinking["bot"]
    assert time.decisions == 4 and 0.1 <= time.mean <= time.longest < 5
    assert result.to_json()["thinking"]["bot"]["max_seconds"] == time.longest
    assert f"{1000 * time.longest:,.3f}" in result.review.report.read_text()


def test_every_reply_over_a_socket_is_timed(play):
    time = play("Slow:think=0.01", hands=20).thinking["bot"]
    assert time.decisions == 20 and 0.01 <= time.mean <= time.longest


def test_a_resumed_bot_does_not_get_its_time_back(play, tmp_path):
    options = {"hands": 4, "time_per_hand": 0.35, "out": tmp_path / "run", "in_process": True}
    with pytest.raises(MatchStoppedError, match="AssertionError"):
        play("Slow:think=0.4,until=2", **options)
    (tmp_path / "bots.py.fixed").touch()
    with pytest.raises(MatchStoppedError, match="ran out of time"):
        play("Slow:think=0.4,until=2", resume=True, **options)


@pytest.mark.skipif(sys.platform != "linux", reason="--memory reads /proc")
@pytest.mark.parametrize("bot", ["Hog", "Hog:children=4"])
def test_memory_counts_a_brief_peak_and_all_of_a_bots_processes(play, bot):
    [fault] = play(bot, hands=3, memory="120MB", on_fault="fold").faults
    assert fault.player == "bot" and "--memory" in fault.cause


def test_sizes_of_memory():
    assert list(map(parse_memory, ["500MB", "2g", "1.5 GiB", 64, "64"])) == [5e8, 2e9, 1.5 * 2**30, 64e6, 64e6]
    for wrong in ("", "lots", "-1G", "0", "5kB", 2**30):
        with pytest.raises(InputError, match="--memory"):
            parse_memory(wrong)


@pytest.mark.parametrize(
    "options", [{"time_per_hand": 0}, {"startup_timeout": float("nan")}, {"memory": 100, "in_process": True}]
)
def test_impossible_budgets_are_refused(options):
    with pytest.raises(InputError, match=r"above zero|--memory"):
        play_match(["random", "random"], **options)
