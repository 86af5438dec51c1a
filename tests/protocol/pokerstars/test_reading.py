"""PokerStars histories. The hands are written here, and their values are worked out by arithmetic."""

import gzip

import pytest
from hypothesis import given, settings, strategies as st

from pokerdojo.analysis import convert, summarise, write_report
from pokerdojo.runtime.errors import InputError
from support.cli import refusal, run_json
from support.logs import chips, figures, saved

CASH = """\
PokerStars Hand #240000000001:  Hold'em No Limit (€0.50/€1.00 EUR) - 2023/03/04 20:00:00 CET [2023/03/04 14:00:00 ET]
Table 'Seat #1' 6-max Seat #5 is the button
Seat 1: zoë: folds (€1,200.50 in chips)
Seat 2: a (1) [b] (€20 in chips)
Seat 3: idle (€50 in chips) is sitting out
Seat 4: zoë (€100 in chips)
Seat 5: seat 9 (€60 in chips)
zoë: folds: posts small blind €0.50
a (1) [b]: posts big blind €1
idle: sits out
zoë: posts small & big blinds €1.50
*** HOLE CARDS ***
Dealt to zoë [7c 2d]
zoë: checks
seat 9: raises €3 to €4
zoë said, "seat 9: folds"
zoë said, "seat 9 collected €9 from pot *** SUMMARY *** PokerStars Hand #1: ha"
zoë: folds: calls €3.50
a (1) [b]: raises €16 to €20 and is all-in
zoë: folds
seat 9: calls €16
zoë: folds: calls €16
*** FLOP *** [2c 7d 9h]
zoë: folds: bets €100
seat 9: calls €40 and is all-in
Uncalled bet (€60) returned to zoë: folds
*** TURN *** [2c 7d 9h] [Js]
*** RIVER *** [2c 7d 9h Js] [3s]
*** SHOW DOWN ***
zoë: folds: shows [Kh Kd] (a pair of Kings)
seat 9: mucks hand
zoë: folds collected €79 from side pot
a (1) [b]: shows [Ah Ad] (a pair of Aces)
a (1) [b] collected €60 from main pot
*** SUMMARY ***
Total pot €141.50 Main pot €60. Side pot €79. | Rake €2.50
Board [2c 7d 9h Js 3s]
Seat 5: seat 9 (button) mucked [Qh Qd]


"""
TOURNAMENT = """\
PokerStars Hand #240000000002: Tournament #35, $1+$0.10 USD Hold'em No Limit - Level IV (50/100) - 2023/03/04 1:00:00 ET
Table '35 1' 9-max Seat #2 is the button
Seat 1: Ann (900 in chips, $0.50 bounty)
Seat 3: Bo (70 in chips, $0.50 bounty)
Seat 4: New (500 in chips) out of hand (moved from another table into small blind)
Seat 6: Cy (4 in chips) is sitting out
Seat 7: Di (2000 in chips)
Ann: posts the ante 10
Bo: posts the ante 10
Cy: posts the ante 4 and is all-in
Di: posts the ante 10
Bo: posts big blind 60 and is all-in
*** HOLE CARDS ***
Ann: folds
Cy: folds
Di: calls 100
Uncalled bet (40) returned to Di
*** FLOP *** [2c 7d 9h]
*** TURN *** [2c 7d 9h] [Js]
*** RIVER *** [2c 7d 9h Js] [3s]
*** SHOW DOWN ***
Bo: shows [Ah Ad] (a pair of Aces)
Di: shows [Kh Kd] (a pair of Kings)
Bo collected 138 from side pot
Bo collected 16 from main pot
Bo wins the $0.50 bounty for eliminating Cy
*** SUMMARY ***
Total pot 154 Main pot 16. Side pot 138. | Rake 0
"""


def heads_up(play, game="No Limit ($1/$2 USD)", stack="$50", number=3, rake="$1"):
    return (
        f"PokerStars Zoom Hand #{240000000000 + number}:  Hold'em {game} - 2023/03/04 1:00:00 ET\n"
        f"Table 'Two' 2-max Seat #1 is the button\nSeat 1: Ann ({stack} in chips)\nSeat 2: Bo ($80 in chips)\n"
        "Ann: posts small blind $1\nBo: posts big blind $2\n*** HOLE CARDS ***\nDealt to Ann [Ah Ad]\n"
        + play.replace("; ", "\n")
        + f"\n*** SUMMARY ***\nTotal pot $0 | Rake {rake}\n\n"
    )


ALL_IN = "Ann: raises $48 to $50 and is all-in; Bo: calls $48"
BOARD = "*** FLOP *** [2c 7d 9h]; *** TURN *** [2c 7d 9h] [Js]; *** RIVER *** [2c 7d 9h Js] [3s]"
SHOW = "Bo: shows [Kh Kd] (a pair); Ann: shows [Ah Ad] (a pair)"
LIMIT_PLAY = "Ann: raises $2 to $4; Bo: calls $2; *** FLOP *** [2c 7d 9h]; Bo: checks; Ann: bets $2; Bo: folds"
LIMIT_PLAY += "; Uncalled bet ($2) returned to Ann; Ann collected $7 from pot"
SECOND_BOARD = BOARD.replace("*** F", "*** SECOND F").replace("*** T", "*** SECOND T").replace("*** R", "*** SECOND R")
HANDS = {
    "side pots": (CASH, {"zoë: folds": 19, "a (1) [b]": 40, "zoë": -1.5, "seat 9": -60}),
    "tournament": (TOURNAMENT, {"Bo": 84, "Cy": -4, "Di": -70, "Ann": -10}),
    "limit": (heads_up(LIMIT_PLAY, "Limit ($2/$4 USD)"), {"Ann": 3, "Bo": -4}),
    "run twice": (
        heads_up(
            f"{ALL_IN}; {BOARD.replace('*** F', '*** FIRST F')}; {SECOND_BOARD.replace('2c', 'Kc')}; {SHOW}; "
            "Ann collected $49.50 from pot; Bo collected $49.50 from pot"
        ),
        {"Ann": -0.5, "Bo": -0.5},
    ),
    "cap": (
        heads_up(
            "Ann: raises $38 to $40 and has reached the $40 cap; Bo: calls $38; "
            f"{BOARD}; {SHOW}; Ann collected $79 from pot",
            "No Limit ($1/$2 - $40 Cap -  USD)",
        ),
        {"Ann": 39, "Bo": -40},
    ),
    "no line for the uncalled bet": (
        heads_up("Ann: raises $4 to $6; Bo: folds; Ann collected $4 from pot", rake="$0"),
        {"Ann": 2, "Bo": -2},
    ),
    "rupees": (heads_up(LIMIT_PLAY, "Limit ($2/$4 INR)").replace("$", "Rs. "), {"Ann": 3, "Bo": -4}),
}


@pytest.mark.parametrize("case", HANDS)
def test_a_hand_has_its_values_and_keeps_them_as_phh(tmp_path, case):
    text, expected = HANDS[case]
    summary = summarise(saved(tmp_path, text, "hands.txt"))
    assert (chips(summary), summary.rake, summary.problems) == (expected, -sum(expected.values()), [])
    done = convert(tmp_path / "hands.txt", tmp_path / "hands.phhs")
    assert chips(summarise(tmp_path / "hands.phhs")) == expected
    assert bool(done.problems) == (case == "run twice")  # PokerKit reads no second board


def test_cards_positions_and_numbers_are_kept(tmp_path):
    summary = summarise(saved(tmp_path, CASH + TOURNAMENT, "hands.txt"))
    pot = summary.biggest_pots[0]
    assert (pot.label, pot.hand.cards) == ("240000000001", "KhKd|AhAd|7c2d|QhQd/2c7d9h/Js/3s")
    assert [summary.positions[name][0].name for name in ("seat 9", "Bo", "Ann")] == ["BTN", "BB", "BTN"]
    assert "mix EUR (1 hand), tournament chips (1 hand)" in summary.problems[0]


def test_a_player_who_cashes_out_gets_that_amount(tmp_path):
    text = heads_up(f"{ALL_IN}; {BOARD}; {SHOW}; Ann cashed out the hand for $80.19 | Cash Out Fee $0.81")
    summary = summarise(saved(tmp_path, text))
    assert (chips(summary), summary.rake, summary.problems) == ({"Ann": 30.19, "Bo": -50}, 1, [])


def test_a_short_all_in_is_completed_in_limit(tmp_path):
    text = heads_up(
        "Cy: raises $0.50 to $2.50 and is all-in; Ann: raises $1.50 to $4; Bo: folds; "
        f"Uncalled bet ($1.50) returned to Ann; {BOARD}; Ann collected $6 from pot",
        "Limit ($2/$4 USD)",
    ).replace("#1 is the button", "#3 is the button\nSeat 3: Cy ($2.50 in chips)")
    summary = summarise(saved(tmp_path, text))
    assert (chips(summary), summary.problems) == ({"Ann": 3.5, "Bo": -2, "Cy": -2.5}, [])


def test_a_wrong_winner_or_a_missing_line_is_a_disagreement(tmp_path):
    wrong = heads_up(f"{ALL_IN}; {BOARD}; {SHOW}; Bo collected $99 from pot")
    assert summarise(saved(tmp_path, wrong + CASH.replace("seat 9: calls €16\n", ""))).disagreements == 2


WAYS_TO_SAVE = {
    "UTF-16 with CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252 with CR": lambda text: text.replace("\n", "\r").encode("cp1252"),
    "title": lambda text: ("Transcript of your last hands\n\n*********** # 1 **************\n" + text).encode(
        "utf-8-sig"
    ),
    "padded and spaced": lambda text: " " + text.replace("\n", " \t\n\n  "),
    "joined": lambda text: text.replace("\n\n\n", "\ufeff").rstrip(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").replace("\xa0", " ", 2),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("way", WAYS_TO_SAVE)
def test_however_a_history_was_saved_the_result_is_the_same(tmp_path, way):
    text = CASH + TOURNAMENT
    assert figures(saved(tmp_path, WAYS_TO_SAVE[way](text))) == figures(saved(tmp_path, text))


def test_wherever_a_hand_is_cut_it_is_reported_or_still_right(tmp_path):
    first, last = HANDS["cap"][0], heads_up(LIMIT_PLAY, number=4)
    for end in range(len("PokerStars Zoom Hand #"), len(last), 3):
        summary = summarise(saved(tmp_path, first + last[:end]))
        assert chips(summary)["Ann"] == (39 if summary.unscored else 42), last[:end]


@pytest.mark.slow
def test_a_folder_gives_each_hand_once_and_names_what_is_not_read(tmp_path):
    saved(tmp_path, CASH, "a.txt")
    saved(tmp_path, CASH + CASH.replace("Hold'em No", "Omaha Pot"), "b.txt")
    saved(tmp_path, "Winamax Poker - CashGame - HandId: #1-2-3 - Holdem no limit\n", "c.txt")
    summary = summarise(tmp_path)
    assert (summary.hands, summary.unscored) == (1, 0)
    assert all(word in " ".join(summary.problems) for word in ("a copy", "Omaha Pot Limit", "Winamax"))
    assert "is a Winamax hand history" in " ".join(refusal("stats", tmp_path / "c.txt").split())


@pytest.mark.slow
def test_report_and_train_sartre_take_histories(tmp_path):
    text = "".join(heads_up(LIMIT_PLAY, "Limit ($2/$4 USD)", f"${20 + n}.25", n) for n in range(40))
    path = saved(tmp_path, text, "hands.txt")
    assert "beats" not in write_report(path, tmp_path / "report.html").verdict  # the rake takes a share
    assert all(words in (tmp_path / "report.html").read_text() for words in ("Rake", "This page holds"))
    run_json("train", "sartre", path, "--player", "Ann", "--out", tmp_path / "ann.bot")
    assert run_json("match", tmp_path / "ann.bot", "random", "--hands", 2, "--in-process", "--workers", 0)


SCRAPS = [*":[]()$€#*.,-\n\0 0", "9" * 25, "٣", "zoë", "Seat 1: zoë (1 in chips)\n", "*** FLOP *** [2c 7d 9h]\n"]
EDITS = st.lists(st.tuples(st.integers(0, 999), st.integers(0, 60), st.sampled_from(SCRAPS) | st.text()), max_size=3)


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("scratch")


@pytest.mark.slow
@settings(max_examples=200)
@given(
    text=st.sampled_from([text for text, _ in HANDS.values()]), edits=EDITS, moved=st.tuples(*[st.integers(1, 36)] * 2)
)
def test_any_edit_gives_a_value_or_our_own_error(scratch, text, edits, moved):
    lines = text.splitlines(keepends=True)
    lines.insert(moved[0], lines[moved[1] % len(lines)])
    text = "".join(lines)
    for place, length, scrap in edits:
        start = place * len(text) // 1000
        text = text[:start] + scrap + text[start + length :]
    try:
        summarise(saved(scratch, text), luck=True).to_json()
        convert(scratch / "match.log", scratch / "out.phhs", overwrite=True)
        convert(scratch / "match.log", scratch / "out.log", overwrite=True)
    except InputError:
        pass
