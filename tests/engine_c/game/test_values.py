"""`Hand` and `View` can be copied, pickled and compared like any other value."""

import copy
import pickle
from dataclasses import replace
from itertools import islice
from random import Random

import pytest

from pokerdojo.protocol import Action, Hand, View, deals, load_game
from pokerdojo.protocol.acpc.table_line import read_table_line

HOLDEM, NO_LIMIT = load_game(), load_game("holdem.nolimit.3p")
TOURNAMENT = read_table_line(b"version=1 tournament=3 level=2 seats=4|1 stacks=900|70 blinds=40|20 antes=5|5 first=1")
GAMES = [HOLDEM, NO_LIMIT, TOURNAMENT, load_game("leduc.limit.2p"), replace(HOLDEM, stacks=(5, 5))]
COPIERS = [copy.copy, copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))]


class Annotated(Hand):
    pass


@pytest.mark.parametrize("game", GAMES)
@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_is_equal_and_then_plays_on_alone(game, copier):
    random = Random(0)
    for hand in islice(deals(game, 1), 10):
        while True:
            twin, view, before = copier(hand), hand.view(0), repr(hand)
            assert (twin, hash(twin), twin.payoffs, twin.game) == (hand, hash(hand), hand.payoffs, game)
            assert (copier(view), hash(copier(view)), copier(view).stacks) == (view, hash(view), view.stacks)
            if hand.finished:
                break
            action = random.choice(hand.legal_actions)
            twin.apply(action)
            assert repr(hand) == before and twin != hand and twin.view(0) != view
            hand.apply(action)
            assert repr(hand) == repr(twin)


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_keeps_hidden_cards_hidden_and_a_subclass_whole(copier):
    hand = Annotated(HOLDEM, "r", "|QdQc/2c7d9h", number=7)
    hand.note = "a pair"
    twin = copier(hand)
    assert (type(twin), twin.note, repr(twin.after(Action.CALL))) == (Annotated, "a pair", "<Hand 7:rc/:|QdQc/2c7d9h>")


def test_every_part_counts_in_equality():
    cards = "AsKs|QdQc/2c7d9h"
    hands = [
        Hand(HOLDEM, "r", cards),
        Hand(HOLDEM, "c", cards),
        Hand(HOLDEM, "r", cards, number=1),
        Hand(HOLDEM, "r", "AsKs|QdQc/2c7d9s"),
        Hand(HOLDEM, "r", "AsKs|/2c7d9h"),
        Hand(replace(HOLDEM, blinds=(20, 10)), "r", cards),
    ]
    assert len(set(hands)) == len(hands)
    assert len({hand.view(0) for hand in hands}) == len(hands) - 2  # position 0 sees neither the flop nor the queens
    assert hands[0].view(0) == View(HOLDEM, "MATCHSTATE:0:0:r:AsKs|") != "MATCHSTATE:0:0:r:AsKs|"


def test_a_hand_that_is_a_key_is_still_found_after_it_moves_on():
    hand = next(deals(HOLDEM, 1))
    notes = {hand: "first"}
    hand.apply(Action.RAISE)
    assert notes[hand] == "first"
