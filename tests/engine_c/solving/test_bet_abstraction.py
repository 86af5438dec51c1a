import json
import pickle
import random

import pytest

from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.bet_sizes import BetSizeError
from pokerdojo.protocol import Action, Game, Hand, IllegalActionError, load_game

NO_LIMIT = load_game("holdem.nolimit.2p.reverse_blinds")
LIMIT = load_game("holdem.limit.2p.reverse_blinds")


def offered(abstraction, betting, game=NO_LIMIT):
    return " ".join(map(str, abstraction.actions(Hand(game, betting))))


@pytest.mark.parametrize(
    ("sizes", "betting", "expected"),
    [
        ("50,100,allin", "", "f c r200 r300 r20000"),
        ("50,100,allin", "r500c/", "c r1000 r1500 r20000"),
        ("100", "r500c/r1000", "f c r3000"),
        ("33.37", "r500c/", "c r834"),
        ("1%,5,min", "r500c/", "c r600"),
        (" POT , 5000%, All-In", "r500c/", "c r1500 r20000"),
        ("2.5x", "", "f c r250"),
        ("3x,50", "r500c/r700", "f c r1100 r1400"),
        ("none", "r500c/", "c"),
        ("50", "r20000", "f c"),
        ("every", "r19997", "f c r20000"),
        ("50", "f", ""),
        ("100; flop: 50; flop ip: 25", "r500c/", "c r1000"),
        ("100; flop: 50; flop ip: 25", "r500c/c", "c r750"),
        ("100; flop: 50; flop ip: 25", "r500c/cc/", "c r1500"),
        ("100; raise2+: allin", "r300", "f c r900"),
        ("100; raise2+: allin", "r300r900", "f c r20000"),
        ("100; raise7+: none", "r200r300r400r500r600r700r800r900r1000", "f c"),
    ],
)
def test_sizes_are_rounded_lifted_cut_and_scoped(sizes, betting, expected):
    assert offered(BetAbstraction(sizes), betting) == expected


def test_bets_and_raises_have_their_own_lists():
    abstraction = BetAbstraction("50", "allin")
    assert offered(abstraction, "r500c/") == "c r1000"
    assert offered(abstraction, "r500c/r1000") == "f c r20000"


def test_sizes_that_cover_the_opponent_are_one_all_in():
    game = Game(players=2, rounds=1, no_limit=True, blinds=(10, 10), stacks=(1000, 50), board_cards=(0,))
    assert offered(BetAbstraction("100,200,300,allin"), "", game) == "c r30 r1000"


def test_limit_has_one_raise():
    assert offered(BetAbstraction(), "", LIMIT) == offered(BetAbstraction("50,allin"), "", LIMIT) == "f c r"
    assert offered(BetAbstraction(), "rrr", LIMIT) == "f c"


def test_slots_keep_their_meaning():
    abstraction = BetAbstraction("allin,100; flop: 50,100,allin")
    assert abstraction.slot_names == ("fold", "call", "50%", "100%", "allin")
    assert [str(slot) for slot in abstraction.slots(Hand(NO_LIMIT, "r8000c/"))] == [
        "None",
        "c",
        "r16000",
        "None",
        "r20000",
    ]


@pytest.mark.parametrize("name", ["holdem.nolimit.2p.reverse_blinds", "holdem.nolimit.6p", "holdem.limit.3p"])
def test_actions_slots_and_translations_agree_and_are_legal(name):
    abstraction, game, rng = BetAbstraction("min,33,100,400,2.2x,allin"), load_game(name), random.Random(1)
    for _ in range(40):
        hand = Hand(game)
        while not hand.finished:
            actions = abstraction.actions(hand)
            assert len(set(actions)) == len(actions) and all(map(hand.is_legal, actions))
            assert sorted(map(str, filter(None, abstraction.slots(hand)))) == sorted(map(str, actions))
            assert all(abstraction.translate(hand, action) == {action: 1} for action in actions)
            hand.apply(rng.choice(actions))


def test_translation_is_pseudo_harmonic():
    abstraction, hand = BetAbstraction("50,100"), Hand(NO_LIMIT, "r500c/")
    half, pot = Action.raise_to(1000), Action.raise_to(1500)
    assert abstraction.translate(hand, Action.raise_to(1250)) == pytest.approx({half: 3 / 7, pot: 4 / 7})
    assert abstraction.translate(hand, Action.raise_to(750)) == pytest.approx({Action.CALL: 0.4, half: 0.6})
    assert abstraction.translate(hand, Action.raise_to(750), may_call=False) == {half: 1}
    assert abstraction.translate(hand, Action.raise_to(9000)) == {pot: 1}
    assert abstraction.translate(hand, pot, Hand(NO_LIMIT, "r300c/")) == {Action.raise_to(900): 1}
    with pytest.raises(IllegalActionError):
        abstraction.translate(hand, Action.FOLD)


def test_an_all_in_stays_all_in_when_the_pots_differ():
    real, abstract, all_in = Hand(NO_LIMIT, "r9000c/"), Hand(NO_LIMIT, "r300c/"), Action.raise_to(20000)
    assert BetAbstraction("50,100,allin").translate(real, all_in, abstract) == {all_in: 1}


def test_stored_abstractions_are_read_back():
    stored = '{"version": 1, "bets": "50; river: 100", "raises": "allin"}'
    abstraction = BetAbstraction.from_json(json.loads(stored))
    assert json.dumps(abstraction.to_json()) == stored
    assert offered(pickle.loads(pickle.dumps(abstraction)), "r500c/cc/cc/") == "c r1500"
    with pytest.raises(BetSizeError, match="version"):
        BetAbstraction.from_json({"version": 2, "bets": "50"})


@pytest.mark.parametrize(
    ("sizes", "cause"),
    [
        ("", "no bet sizes"),
        ("50,0", "size 0 is impossible"),
        ("-20", "size -20 is impossible"),
        ("1x", "size 1x is impossible"),
        ("0.5", "write 50"),
        ("2.5", "2.5x for a multiple"),
        ("2,5x", "a point for decimals"),
        ("50;100", "'100' would replace all the sizes before it"),
        ("flop: 33; 75", "'75' would replace"),
        ("nan", "'nan' is not a bet size"),
        ("50,none", "cannot be listed"),
        ("flop:", "empty"),
        ("flip: 50", "'flip' is not a scope"),
        ("raise9: 50", "too deep"),
        (",".join(map(str, range(5, 68))), "63 different"),
    ],
)
def test_wrong_sizes_are_named(sizes, cause):
    with pytest.raises(BetSizeError, match=cause):
        BetAbstraction(sizes)
