import json
import random
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.rl.encoder import encode_holdings
from pokerdojo.protocol import Action, Hand, View, deals, load_game
from pokerdojo.runtime import InputError
from pokerdojo.training import ObservationEncoder
from support.rl import GAMES, HEADS_UP, UNEVEN, name_of

STORED = Path(__file__).parents[2] / "stored" / "observations-v1.json"


def states(encoder, hands):
    """Every state of hands in which the players mostly call or make the smallest raise."""
    rng = random.Random(1)
    for hand in islice(deals(encoder.game, 1), hands):
        while True:
            yield hand
            if hand.finished:
                break
            actions = list(filter(None, encoder.actions(hand)))
            hand = hand.after(rng.choice(actions + 2 * actions[hand.can_fold :][:2]))


def decode(encoder, observation):
    """Rebuilds the hand from the documented layout alone."""
    game, parts = encoder.game, encoder.split(observation)
    deck, hand = deck_of(game), Hand(game)
    while not hand.finished:
        turn = sum((move.round, move.position) == (hand.round, hand.actor) for move in hand.history)
        *kinds, chips, share = parts["betting"][hand.round, turn, hand.actor]
        if not any(kinds):
            break
        added, before = round(float(chips) * encoder.scale), hand.pot
        raised = Action.raise_to(hand.spent[hand.actor] + added) if game.no_limit else Action.RAISE
        hand.apply((Action.FOLD, Action.CALL, raised)[np.argmax(kinds)])
        assert (added, share) == (hand.pot - before, pytest.approx(added / hand.pot))
    cards = [{deck[place] for place in np.flatnonzero(row)} for row in (parts["hole"], *parts["board"])]
    return hand.betting, parts["position"].argmax(), cards


@pytest.mark.parametrize("game", [*GAMES, replace(UNEVEN, antes=(5, 5, 30), name="antes")], ids=name_of)
def test_an_observation_holds_all_that_the_seat_knows(game):
    encoder = ObservationEncoder(game := load_game(game), "33,2.5x,allin")
    for number, hand in enumerate(states(encoder, 20 // game.players)):
        view = hand.view(number % game.players)
        observation, mask = encoder.encode(view)
        board = iter(view.board)
        cards = [set(view.hole), *(set(islice(board, count)) for count in game.board_cards if count)]
        assert decode(encoder, observation) == (view.betting, view.position, cards)
        parts, scale = encoder.split(observation), encoder.scale
        assert parts["pot"] * scale * game.players == pytest.approx(view.pot)
        assert parts["to_call"] * scale == pytest.approx(view.to_call)
        assert parts["spent"] * scale == pytest.approx(np.add(view.spent, game.antes))
        assert (parts["stacks"] + parts["spent"]) * scale == pytest.approx(np.minimum(game.stacks, scale))
        assert (tuple(parts["folded"]), parts["round"].argmax()) == (view.folded, view.round)
        assert 0 <= observation.min() <= observation.max() <= 1 and mask.any() == view.my_turn


@pytest.mark.slow
@pytest.mark.parametrize("bets", ["10,allin", "50,pot,allin", "2x", "3x", "min", "200"])
@pytest.mark.parametrize("game", [HEADS_UP, "leduc.nolimit.2p", "holdem.nolimit.3p", UNEVEN], ids=name_of)
def test_the_longest_rounds_fit(game, bets):
    encoder = ObservationEncoder(game := load_game(game), bets)
    # Heads-up, one player may make the smallest legal raise. At a larger table, position 0 may call every raise.
    for checks, odd_one in [(checks, position) for checks in range(4) for position in (None, 0, 1)]:
        hand = next(deals(game, 1))
        for _ in range(checks):
            hand.apply(Action.CALL)
        while not hand.finished:
            smallest = min(filter(None, encoder.actions(hand)[2:]), key=lambda each: each.to, default=Action.CALL)
            unusual = hand.legal_actions[-1] if game.players == 2 else Action.CALL
            hand.apply(unusual if hand.actor == odd_one else smallest)
        assert decode(encoder, encoder.encode(hand.view(0))[0])[0] == hand.betting


def test_a_round_that_does_not_fit_keeps_the_latest_move():
    game = load_game(HEADS_UP)
    hand, encoder = next(deals(game, 1)), ObservationEncoder(game, "allin")
    for total in (200, 300, 400, 500, 600, 700, 800, 900, 5000):
        hand.apply(Action.raise_to(total))
    betting = encoder.split(encoder.encode(hand.view(0))[0])["betting"]
    assert betting[0, -1, 1, 3] * encoder.scale == pytest.approx(5000 - 800) and not betting[1:].any()


@pytest.mark.parametrize("game", GAMES, ids=name_of)
def test_all_holdings_are_encoded_as_one_is(game):
    encoder = ObservationEncoder(load_game(game))
    for hand in (hand for hand in states(encoder, 3) if not hand.finished):
        rows = [[*hole, *hand.board] for hole in hand.holes]
        together = encode_holdings(encoder, hand, rows)
        assert np.array_equal(together[hand.actor], encoder.encode(hand.view(hand.actor))[0])
        assert (together[:, encoder.layout["hole"]].sum(axis=0) <= 1).all()


def test_version_1_is_the_stored_one():
    for case in json.loads(STORED.read_text()):
        encoder = ObservationEncoder(game := load_game(case["game"]), case["bets"])
        observation, mask = encoder.encode(View(game, case["view"]))
        expected = np.zeros(case["size"], np.float32)
        expected[case["places"]] = case["values"]
        assert np.array_equal(observation, expected)
        assert dict(zip(encoder.action_names, mask.tolist(), strict=True)) == case["mask"]
        assert list(encoder.action_names) == list(case["mask"])


def test_mistakes_are_named():
    game = load_game(HEADS_UP)
    for bets, version, message in [("every", 1, "list its bet sizes"), ([50], 1, "as text"), (None, 2, "no version 2")]:
        with pytest.raises(InputError, match=message):
            ObservationEncoder(game, bets, version)
    with pytest.raises(InputError, match=r"cannot describe holdem\.limit\.10p"):
        ObservationEncoder(game).encode(next(deals(load_game("holdem.limit.10p"), 1)).view(9))
