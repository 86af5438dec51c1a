"""Range notation against hands listed one by one, and what a range can do."""

import pickle
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from pokerdojo.engine_c import Range, equity
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.cards.range_notation import BEST_FIRST
from pokerdojo.protocol import NotationError, to_cards
from pokerdojo.runtime import InputError


def starting_hands(hands):
    def name(high, low):
        return str(high)[0] + str(low)[0] + ("" if high.rank == low.rank else "s" if high.suit == low.suit else "o")

    return {name(*holding) for holding in hands}


@pytest.mark.parametrize(
    ("text", "listed", "combinations"),
    [
        ("QQ+", "QQ KK AA", 18),
        ("AK", "AKs AKo", 16),
        ("KAo", "AKo", 12),
        ("96s+", "96s 97s 98s", 12),
        ("KJ+", "KJs KJo KQs KQo", 32),
        ("QJs+", "QJs KQs AKs", 12),
        ("44-22", "22 33 44", 18),
        ("A2s-A4s", "A2s A3s A4s", 12),
        ("T9s-76s", "T9s 98s 87s 76s", 16),
        ("64o-86o", "64o 75o 86o", 36),
        ("AhKh", "AKs", 1),
        ("A5s:0.5", "A5s", 2),
        ("A5s:25%", "A5s", 1),
        ("KK+,AA:0", "KK", 6),
        ("1%", "AA KK", 12),
        ("0.5%-1%", "KK", 6),
        ("22 33", "22 33", 12),
        ("none", "", 0),
    ],
)
def test_each_form_of_item(text, listed, combinations):
    assert starting_hands(Range(text)) == set(listed.split())
    assert Range(text).combinations == combinations


@pytest.mark.parametrize(
    "text",
    [
        "qq+,aks,a5s:0.5,t9s-65s,ahkd",
        "QQ+,AKS,A5S:.5,T9S-65S,AHKD",
        " QQ + , AK s,\tA5s : 50 %\n T9s - 65s ; Kd Ah, ",
        "QQ+ AKs\u00a0A5s:0.5 65s\u2013T9s AhKd",
    ],
)
def test_letter_case_and_spacing_are_free(text):
    assert str(Range(text)) == "QQ+,AKs,A5s:0.5,T9s,98s,87s,76s,65s,AhKd"


def test_percentages_follow_equity_against_three_hands():
    assert Range("15%") == Range("77+,A7s+,K9s+,QTs+,JTs,ATo+,KTo+,QJo")  # as PokerStove has it
    assert Range("100%") == Range("all") == Range("30%") | Range("30%-100%")
    assert sorted(BEST_FIRST) == sorted(HAND_CLASSES)
    holes = [f"{name[0]}s{name[1]}{'s' if name[-1] == 's' else 'h'}" for name in BEST_FIRST]
    equities = [equity(hole, opponents=3, samples=20_000) for hole in holes]
    assert all(better > worse - 0.02 for better, worse in pairwise(equities))


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("QQ+,AKx", "'AKx' at character 5", "not a hand"),
        ("AKQ", "'AKQ' at character 1", "not a hand"),
        ("AA, A10s", "'A10s' at character 5", "a ten is written T"),
        ("AAs", "'AAs'", "neither suited nor offsuit"),
        ("KK,AhAh", "'AhAh' at character 4", "Ah appears twice"),
        ("AKs:1.5", "'AKs:1.5'", "from 0 to 1"),
        ("AKs:-1", "'AKs:-1'", "from 0 to 1"),
        ("AKs:nan", "'AKs:nan'", "from 0 to 1"),
        ("AKs:0,55", "'AKs:0'", "with a point"),
        ("AKs-72s", "'AKs-72s'", "same gap"),
        ("AKs-AQo", "'AKs-AQo'", "one kind"),
        ("TT-", "'TT-'", "each end"),
        ("AhKh+", "'AhKh+'", "exact cards"),
        ("150%", "'150%'", "0 to 100"),
        (" , ", "", "empty"),
    ],
)
def test_a_mistake_is_shown_with_its_place_and_cause(text, place, cause):
    with pytest.raises(NotationError, match=cause) as raised:
        Range(text)
    assert place in str(raised.value)


@settings(max_examples=300)
@given(st.text("AKQT9521soh+-:.,%e \u0663\u017f", max_size=12))
def test_any_text_gives_a_range_or_our_own_error(text):
    try:
        hands = Range(text)
    except NotationError:
        return
    assert Range(str(hands)) == hands


@pytest.mark.parametrize("seed", range(10))
def test_printed_text_reads_back_exactly(seed):
    rng = np.random.default_rng(seed)
    by_class = Range(",".join(f"{name}:{rng.choice([0, 1, 1, 1, 0.25])}" for name in HAND_CLASSES))
    hands = Range(np.where(rng.random(1326) < 0.03, rng.random(1326) ** 9, by_class.weights))
    assert Range(str(hands)) == hands == pickle.loads(pickle.dumps(hands))
    assert hash(Range(str(hands))) == hash(hands)


def test_ranges_combine():
    first, second = Range("QQ+,AKs:0.5"), Range("KK-JJ,AKs:0.75")
    assert str(first | second) == "JJ+,AKs:0.75"
    assert str(first & second) == "KK-QQ,AKs:0.5"
    assert str(second - first) == "JJ,AKs:0.25"
    assert str(np.float64(0.5) * first) == "QQ+:0.5,AKs:0.25"
    with pytest.raises(InputError, match="from 0 to 1, not 2"):
        first * 2
    with pytest.raises(ValueError, match="read-only"):
        first.weights[0] = 1


def test_blocked_holdings_are_removed():
    left = Range("AA,AKs").without("As Kd 2c")
    assert sorted(f"{high}{low}" for high, low in left) == ["AcKc", "AdAc", "AhAc", "AhAd", "AhKh"]
    assert to_cards("KhAh") in left and "AsKs" not in left
    assert left["AKs"] == 0.5


def test_an_update_follows_bayes_rule():
    # Six combinations of aces always raise, and twelve of 72o do so a quarter of the time.
    after = Range("AA,72o").updated(lambda holding: 1 if holding[0].rank == 14 else 0.25)
    assert (after & "AA").combinations / after.combinations == pytest.approx(6 / 9)
    assert after == Range("AA,72o").updated("QQ+,72o:0.25")
    with pytest.raises(InputError, match="probability 0"):
        after.updated("KK")
    with pytest.raises(InputError, match="1,326 numbers"):
        after.updated([1, 0])


def test_the_chart_has_suited_hands_above_the_diagonal():
    rows = [line.split() for line in Range("AA,AKs:0.5,AKo,22").chart().splitlines()]
    assert [len(row) for row in rows] == [13] * 13
    assert (rows[0][:3], rows[1][:2], rows[12][12]) == (["AA", "AKs:50", "."], ["AKo", "."], "22")
