import pytest

from pokerdojo.engine_c.cards.potential import effective_potential
from pokerdojo.engine_c.cards.strength import hand_strength
from pokerdojo.engine_c.game.actions import Kind
from pokerdojo.engine_c.game.view import View
from pokerdojo.engine_c.strategies.sbb import INPUTS, Operation, Program, TeamPolicy
from pokerdojo.protocol import load_game

GAME = load_game()


def view(state):
    return View(GAME, f"MATCHSTATE:{state}")


def adding(action, *names):
    return Program.of(action, [(Operation.ADD, 0, 5 + INPUTS.index(name)) for name in names])


def inputs_at(state, *earlier_hands):
    policy = TeamPolicy(GAME, (adding(Kind.CALL),))
    for hand in earlier_hands:
        policy.observe(view(hand))
    policy.probabilities(view(state))
    return policy.inputs


def test_inputs_before_anything_is_known():
    assert inputs_at("1:0::|AsAh") == pytest.approx(
        dict.fromkeys(INPUTS, 5)
        | {"strength": 10 * 1224.5 / 1225, "potential": 10, "pot_odds": 10 * 5 / 20, "position": 0, "round": 0}
        | {"hand_aggression": 0, "bluffing": 0}
    )


def test_inputs_on_a_worked_turn_after_four_worked_hands():
    inputs = inputs_at(
        "1:4:rc/crc/r:|AdQc/3h4cJh/9s",
        "0:0:f:7s2h|",  # they fold, and we win 5 without acting
        "1:1:f:|7s2h",  # we fold and lose 5; they do not act
        "0:2:rc/crc/cc/cc:AsAh|7c2d/Kd9h4s/Jc/3d",  # they raise twice and check twice; we win 30 from a weak hand
        "1:3:rc/cc/cc/rrc:KsKh|QdQc/2d9h4s/Jc/3d",  # they call four times and bet once; we lose 60 to a strong one
    )
    assert inputs == pytest.approx(
        {
            "strength": 10 * hand_strength("AdQc", "3h4cJh9s"),
            "potential": 10 * effective_potential("AdQc", "3h4cJh9s"),
            "pot_odds": 10 * 20 / (80 + 20),
            "position": 10,
            "round": 10 * 2 / 3,
            "chips": 10 * (240 + (5 - 5 + 30 - 60) / 4) / 480,
            "last_action": 10,
            "hand_aggression": 10 * 1 / 4,
            "long_aggression": 10 * (0 + 3 / 4 + 3 / 5) / 3,
            "tight_loose": 10 * 3 / 4,
            "passive_aggressive": 10 * (1 / 2 + 1 / 2 + 2 / 4 + 1 / 5) / 4,
            "bluffing": 10 * 1 / 2,
            "short_aggression": 10 * (0 + 3 / 4 + 3 / 5) / 3,
            "own_aggression": 10 * (0 + 1 / 2 + 3 / 4) / 3,
        }
    )


def test_short_term_aggression_is_over_the_latest_ten_hands():
    inputs = inputs_at("1:0::|AsAh", *["0:0:f:7s2h|"] * 10, *["0:0:rf:7s2h|"] * 7)
    assert (inputs["short_aggression"], inputs["long_aggression"]) == pytest.approx((7, 70 / 17))


@pytest.mark.parametrize(
    ("team", "state", "kind"),
    [
        ((adding(Kind.FOLD, "chips"), adding(Kind.RAISE, "strength")), "1:0::|AsAh", Kind.RAISE),
        ((adding(Kind.FOLD, "chips"), adding(Kind.RAISE, "strength")), "1:0::|7s2h", Kind.FOLD),
        ((adding(Kind.FOLD, "chips"), adding(Kind.RAISE, "strength")), "0:0:c:7s2h|", Kind.RAISE),  # checking is free
        ((adding(Kind.FOLD), adding(Kind.RAISE, "strength")), "0:0:rrr:AsAh|", Kind.FOLD),  # at the cap
        ((adding(Kind.RAISE), adding(Kind.FOLD)), "1:0::|7s2h", Kind.RAISE),  # a tie
        ((adding(Kind.RAISE),), "0:0:rrr:AsAh|", Kind.CALL),
    ],
)
def test_the_highest_legal_bid_wins(team, state, kind):
    assert TeamPolicy(GAME, team).act(view(state), 0).kind == kind


def test_registers_last_through_a_hand_whatever_else_the_team_is_asked():
    policy = TeamPolicy(GAME, (adding(Kind.CALL, "strength"),))
    preflop, flop = (10 * hand_strength("AdQc", board) for board in ("", "3h4cJh"))
    for state, bid in [
        ("1:0::|AdQc", preflop),
        ("1:0:cc/c:|AdQc/3h4cJh", preflop + flop),
        ("1:0:cc/c:|AdQc/3h4cJh", preflop + flop),
        ("1:0::|7s2h", 10 * hand_strength("7s2h")),
        ("1:0:cc/c:|AdQc/3h4cJh", preflop + flop),
        ("1:1::|AdQc", preflop),
    ]:
        policy.probabilities(view(state))
        assert policy.registers[0][0] == pytest.approx(bid)
