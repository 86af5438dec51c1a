"""Which hands a report holds."""

from collections import Counter
from itertools import combinations, cycle

import pytest

from pokerdojo.analysis import summarise
from pokerdojo.analysis.report import results_page
from pokerdojo.analysis.report.hands import browser, sample
from support.logs import HANDS, HEADER, LOG, random_log, saved

pytestmark = pytest.mark.slow


@pytest.fixture
def little_room(monkeypatch):
    monkeypatch.setattr(sample, "MOST_HANDS", 240)
    monkeypatch.setattr(sample, "BIGGEST_POTS", 24)


def test_a_short_log_is_held_whole_and_its_copy_is_not(tmp_path):
    summary = summarise([saved(tmp_path, LOG, name) for name in ("a.log", "b.log")])
    assert [held.label for held in sample.sample_hands(summary).hands] == ["0", "1", "2", "3"]
    assert "This page holds all 4 hands." in results_page(summary).html()


@pytest.mark.usefixtures("little_room")
def test_a_long_league_keeps_its_biggest_pots_and_whole_deals_of_every_pair(league):
    summary = summarise(league.review.report.parent)
    held = sample.sample_hands(summary)
    assert 200 < len(held.hands) < 260
    assert [each.pot for each in held.biggest[:20]] == [pot.pot for pot in summary.biggest_pots]
    biggest_by_pair = Counter(frozenset(each.names) for each in held.biggest)
    assert len(biggest_by_pair) == 6 and min(biggest_by_pair.values()) >= 4
    hands_by_deal = Counter(each.hand.number for each in held.spread)
    assert set(hands_by_deal.values()) == {12} and max(hands_by_deal) > 180
    assert f"This page holds {len(held.hands)} of the 2,400 hands" in results_page(summary).html()


def test_hands_are_left_out_until_they_fit(tmp_path, monkeypatch):
    summary = summarise(saved(tmp_path, random_log("holdem.nolimit.6p", 200, "abcdef")))
    monkeypatch.setattr(browser, "MOST_BYTES", 15_000)
    words, block = browser.hand_blocks(sample.sample_hands(summary), summary.hands, tmp_path, {})
    assert 5_000 < len(browser.pack(block.content)) <= 15_000
    assert words.text.startswith(f"This page holds {len(block.content['hands'])} of the 200 hands")
    assert max(hand["pot"] for hand in block.content["hands"]) == summary.biggest_pots[0].pot


def test_the_largest_cross_table_leaves_room_for_the_hands(tmp_path):
    """A hundred players are the most that are ranked."""
    names = [f"bot-with-a-long-name-{number}" for number in range(100)]
    hands = cycle(line.split(":")[2:5] for line in HANDS.splitlines())
    lines = (f"STATE:{n}:{':'.join(next(hands))}:{a}|{b}\n" for n, (a, b) in enumerate(combinations(names, 2)))
    summary = summarise(saved(tmp_path, HEADER + "".join(lines)))
    assert summary.is_league
    assert len(results_page(summary).html().encode()) + browser.MOST_BYTES < 5_000_000
