import pytest

from pokerdojo.protocol import Action, Hand
from pokerdojo.protocol.acpc.messages import PeerError
from pokerdojo.protocol.slumbot.betting import SLUMBOT_GAME, format_action, read_betting
from pokerdojo.protocol.slumbot.replies import read_slumbot_reply
from pokerdojo.runtime import InputError

FLOP = {"action": "b200c/kb400", "client_pos": 0, "hole_cards": ["As", "Kd"], "board": ["2c", "7d", "9h"]}
OVER = FLOP | {"action": "b200c/kb400f", "winnings": -200, "bot_hole_cards": ["3c", "3d"]}


def continuing(betting, content):
    earlier = read_slumbot_reply(FLOP | {"action": "b200", "board": []})
    hand = Hand(SLUMBOT_GAME, betting, "AsKd|/2c7d9h")
    return read_slumbot_reply(content, after=earlier._replace(hand=hand))


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ("b200c/kb400", "r200c/cr600"),
        ("ck/b100b300c/kb500b1000", "cc/r200r400c/cr900r1400"),
        ("b20000c", "r20000c///"),
        ("b20000c/", "r20000c///"),
        ("b20000c///", "r20000c///"),
        ("b300c/b19700c", "r300c/r20000c//"),
        ("f", "f"),
    ],
)
def test_sizes_count_one_round(theirs, ours):
    hand, again, written = read_betting(theirs), Hand(SLUMBOT_GAME), ""
    for move in hand.history:
        written += format_action(again, move.action)
        again.apply(move.action)
    assert (hand.betting, written) == (ours, theirs.replace("/", ""))


@pytest.mark.parametrize("text", ["b", "r200", "b150", "b20001", "c/", "ckk", "ck//", "cf", "fk", "b20000c////", "b²"])
def test_impossible_betting_is_refused(text):
    with pytest.raises(InputError):
        read_betting(text)


def test_the_big_blind_checks_a_limp():
    assert [format_action(read_betting(text), Action.CALL) for text in ("", "c")] == ["c", "k"]


def test_slumbots_cards_are_in_the_hand_but_not_in_the_view_after_a_fold():
    hand = continuing("r200c/cr600f", OVER).hand
    assert (hand.cards, str(hand.view(0))) == ("AsKd|3c3d/2c7d9h", "MATCHSTATE:0:0:r200c/cr600f:AsKd|/2c7d9h")


@pytest.mark.parametrize(
    "change",
    [
        {"action": "b300c/kb400"},
        {"action": "b200c/b100b400"},
        {"action": "b200c/kb400b800b1600"},
        {"action": "b200c/k"},
        {"hole_cards": ["As", "Kh"]},
        {"board": ["2c", "7d", "9s"]},
        {"board": ["2c", "7d", "As"]},
        {"board": ["2c", "7d"]},
        {"winnings": 5},
    ],
)
def test_a_reply_must_continue_the_hand(change):
    assert continuing("r200c/c", FLOP).hand.betting == "r200c/cr600"
    with pytest.raises(PeerError):
        continuing("r200c/c", FLOP | change)


@pytest.mark.parametrize("key", OVER)
@pytest.mark.parametrize("value", [True, 10**400, float("nan"), "x", "AsKd", [1, 2], ["As|", "\n"], {"a": 1}])
def test_a_field_of_the_wrong_kind_is_named(key, value):
    with pytest.raises(PeerError, match="cannot be read"):
        continuing("r200c/cr600f", OVER | {key: value})
