"""PHH as sites record it. The expected values are worked out by arithmetic from the actions."""

import pytest

from pokerdojo.analysis import convert, summarise
from pokerdojo.runtime.errors import InputError
from support.logs import saved

TO_THE_RIVER = "p2 cc, p1 cc, d db 3c8dTh, p1 cc, p2 cc, d db 4s, p1 cc, p2 cc, d db Qd, p1 cbr 6, p2 cc"
BOARD = "d db 3c8dTh, d db 4s, d db Qd"


def phh(actions, holes="???? ????", blinds=(1, 2), stacks=None, antes=0, **fields):
    holes = holes.split()
    count = len(holes)
    dealt = [f"d dh p{number} {hole}" for number, hole in enumerate(holes, 1)]
    fields = {
        "variant": "'NT'",
        "antes": [antes] * count,
        "blinds_or_straddles": [*blinds, *[0] * (count - len(blinds))],
        "min_bet": blinds[1],
        "starting_stacks": stacks or [100] * count,
        "actions": dealt + actions.split(", "),
        **fields,
    }
    return "".join(f"{key} = {value}\n" for key, value in fields.items())


THREE, FOUR, UNKNOWN = "???? ???? ????", "???? ???? ???? ????", "[inf, inf]"
HANDS = {
    "the best hand mucks": (phh(f"{TO_THE_RIVER}, p1 sm 5h5d, p2 sm", "5h5d KhKd"), [8, -8]),
    "hidden cards muck": (phh(f"{TO_THE_RIVER}, p1 sm, p2 sm 5h5d"), [-8, 8]),
    "the loser does not show": (phh(f"{TO_THE_RIVER}, p1 sm 5h5d, p2 sm ??Ad"), [8, -8]),
    "only the winner's cards are known": (phh(f"{TO_THE_RIVER}, p1 sm ????, p2 sm ????", "???? 5h5d"), [-8, 8]),
    "winnings with the uncalled bet": (phh("p3 cbr 9, p1 f, p2 f", THREE, winnings=[0, 0, 12]), [-1, -2, 3]),
    "winnings without it": (phh("p3 cbr 9, p1 f, p2 f", THREE, winnings=[0, 0, 5]), [-1, -2, 3]),
    "winnings with change and rake": (
        phh(f"p2 cbr 100, p1 cc, p1 sm KhKd, p2 sm 5h5d, {BOARD}", stacks=[40, 100], winnings=[77, 60]),
        [37, -40],
    ),
    "winnings of zero": (phh("p2 f", winnings=[0, 0]), [1, -1]),
    "rake in cents": (phh(f"{TO_THE_RIVER}, p1 sm 5h5d, p2 sm", finishing_stacks=[107.25, 92]), [7.25, -8]),
    "an untrimmed ante": (phh(f"p3 f, {BOARD}", "KhKd 5h5d 2h2d", stacks=[1, 50, 50], antes=4), [8, -4, -4]),
    "a trimmed ante": (
        phh(f"p3 f, {BOARD}", "KhKd 5h5d 2h2d", stacks=[1, 50, 50], antes=4, ante_trimming_status="true"),
        [2, 2, -4],
    ),
    "a bet below the straddle": (
        phh("p4 cc, p1 f, p2 f, p3 cc, d db 3c8dTh, p3 cbr 2, p4 f", FOUR, (1, 2, 4)),
        [-1, -2, 7, -4],
    ),
    "a button straddle": (phh("p1 f, p2 cc, p3 f, p4 cbr 10, p2 f", FOUR, (1, 2, 0, 4)), [-1, -4, 0, 5]),
    "a posted blind": (phh("p3 cbr 8, p4 f, p1 f, p2 f", FOUR, (1, 2, 0, -2)), [-1, -2, 5, -2]),
    "a fold when checking is free": (phh("p2 cc, p1 f"), [-2, 2]),
    "run twice": (phh(f"p2 cbr 100, p1 cc, {BOARD}, d db 5c9dJh, d db 2s, d db 7d", "KhKd 5h5d"), [0, 0]),
    "all-in with unknown stacks": (phh(f"p2 cbr 37, p1 cc, {BOARD}", "KhKd 5h5d", stacks=UNKNOWN), [37, -37]),
    "a short raise shows an unknown stack": (
        phh(f"p2 cbr 30, p1 cbr 35, p2 cc, {BOARD}", "KhKd 5h5d", stacks=UNKNOWN),
        [35, -35],
    ),
    "an unknown board": (phh("p2 cc, p1 cc, d db ??????, p1 cc, p2 cbr 2, p1 f"), [-2, 2]),
    "cards dealt singly": (
        phh("d dh p1 Kd, d dh p2 5d, p2 cbr 100, p1 cc, d db 3c, d db 8d, d db Th, d db 4s, d db Qd", "Kh 5h"),
        [100, -100],
    ),
    "a short big blind": (phh(f"p3 cc, p1 f, {BOARD}", "2h2d KhKd 5h5d", (5, 10), [50, 3, 50]), [-5, 6, -1]),
    "an odd chip": (phh(f"p3 cc, p1 f, p2 cc, {BOARD}, p2 sm -, p3 sm -", "2h2d AhKd AsKc"), [-1, 1, 0]),
    "noise in a float": (phh("p2 f", blinds=(0.1, 0.2), stacks=[3.3000000000000003, 7]), [0.1, -0.1]),
    "stacks past 32 bits": (phh("p2 f", blinds=(5 * 10**6, 10**7), stacks=[9 * 10**9] * 2), [5e6, -5e6]),
    "a heading in a note": (phh("p2 f", _note="'''\n[2]\nso they say'''"), [1, -1]),
    "a user's table": (phh("p2 f") + "[_source]\nvariant = 7\n", [1, -1]),
}


def totals(path):
    summary = summarise(path)
    return [player.chips for player in sorted(summary.players, key=lambda player: player.name)], summary


@pytest.mark.slow
@pytest.mark.parametrize("case", HANDS)
def test_a_hand_has_its_value_and_keeps_it_when_converted(tmp_path, case):
    text, expected = HANDS[case]
    chips, summary = totals(saved(tmp_path, text, "hand.phh"))
    assert (chips, summary.rake, summary.problems) == (expected, -sum(expected), [])
    convert(tmp_path / "hand.phh", tmp_path / "again.phh")
    assert totals(tmp_path / "again.phh")[0] == expected
    if "ante" not in case and "32 bits" not in case:
        in_cents = any("0.01" in problem for problem in convert(tmp_path / "hand.phh", tmp_path / "hand.log").problems)
        assert totals(tmp_path / "hand.log")[0] == pytest.approx([won * (100 if in_cents else 1) for won in expected])


def several(*hands):
    return "".join(f"[{number}]\n{hand}\n" for number, hand in enumerate(hands, 1))


def test_hands_without_a_result_are_counted_and_other_variants_are_not(tmp_path):
    unfinished = phh("p2 cbr 6", finishing_stacks=[98, 94])
    text = several(phh("p2 f"), phh(TO_THE_RIVER), unfinished, phh("p2 f", variant="'PO'"))
    summary = summarise(saved(tmp_path, text, "hands.phhs"))
    assert (summary.hands, summary.to_json()["unscored"]) == (1, 2)
    assert "may be biased" in summary.problems[-1]


@pytest.mark.parametrize("finishing", [[92, 108], [109, 92], [93, 92]])
def test_a_result_that_rake_cannot_explain_is_a_disagreement(tmp_path, finishing):
    text = phh(f"{TO_THE_RIVER}, p1 sm KhKd, p2 sm 5h5d", finishing_stacks=finishing)
    assert summarise(saved(tmp_path, text, "hand.phh")).disagreements == 1


def test_a_log_has_one_unit_for_all_its_hands(tmp_path):
    text = several(phh("p2 cbr 6, p1 cbr 20, p2 f"), phh("p2 cbr 4.50, p1 f"))
    convert(saved(tmp_path, text, "hands.phhs"), tmp_path / "hands.log")
    chips, summary = totals(tmp_path / "hands.log")
    assert (chips, summary.problems) == ([400, -400], [])


def test_converting_keeps_the_order_the_labels_and_the_fields(tmp_path):
    posted = phh("p3 f, p4 f, p1 f", FOUR, (1, 2, 0, -2), hand=71234567890, currency_symbol="'€'")
    text = several(phh("p2 f", hand="'R5-1'"), posted, phh("p2 f", hand=7))
    convert(saved(tmp_path, text, "hands.phhs"), tmp_path / "out.phhs")
    lines = (tmp_path / "out.phhs").read_text().splitlines()
    assert [line[7:] for line in lines if line.startswith("hand =")] == ["'R5-1'", "71234567890", "7"]
    assert {"blinds_or_straddles = [1, 2, 0, -2]", "currency = 'EUR'"} <= set(lines)


def test_a_straddle_does_not_change_the_big_blind(tmp_path):
    summary = summarise(saved(tmp_path, HANDS["a button straddle"][0], "hand.phh"))
    assert summary.players[3].mbb_per_hand == 2500


def test_a_string_that_is_never_closed_spoils_one_hand(tmp_path):
    assert summarise(saved(tmp_path, several(phh("p2 f", _note="'''"), phh("p2 f")), "hands.phhs")).hands == 1


def test_shown_cards_must_be_those_dealt(tmp_path):
    with pytest.raises(InputError) as error:
        summarise(saved(tmp_path, phh(f"{TO_THE_RIVER}, p1 sm AhAd, p2 sm -", "KhKd 5h5d"), "hand.phh"))
    assert "shows AhAd, but has KhKd" in error.value.__notes__[0]
