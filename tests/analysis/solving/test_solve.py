import os
import signal
from dataclasses import replace

import pytest

from pokerdojo.analysis import solve
from pokerdojo.analysis.solving import convergence
from pokerdojo.analysis.solving.description import decision_blocks
from pokerdojo.protocol import load_game
from pokerdojo.runtime.errors import InputError

TURN = {"board": "Ks9h5d2c", "oop": "KQs,99,76s:0.5", "ip": "AA,KJs,QJs", "pot": 1000, "stack": 4000}
RIVER = TURN | {"board": "Ks9h5d2c7h"}
LIMIT = "holdem.limit.2p.reverse_blinds"


@pytest.fixture(scope="module")
def turn():
    return solve(**TURN, bets="50,100,allin", raises="100,allin")


@pytest.mark.parametrize(
    "line",
    ["check, bet 500, call, 7h, check", "x b50% c 7h x", "KB500C/7HK", "check-bet 50%-call 7h c", "x 500 c 7h x"],
)
def test_a_line_may_be_written_in_many_ways(turn, line):
    decision = turn.at(line)
    assert (decision.line, decision.board) == ("check, bet 500, call, 7h, check", "Ks9h5d2c7h")
    assert (decision.player, decision.pot) == ("ip", 2000)
    assert decision.actions == ("check", "bet 1000", "bet 2000", "all-in 3500")


def test_a_raise_is_named_by_its_total_for_the_round(turn):
    decision = turn.at("b500")
    assert decision.actions == ("fold", "call", "raise 2500", "all-in 4000")
    assert decision.sizes == ("", "", "100%", "175%")
    assert turn.at("b500 raise").line == turn.at("b500 raise to 2500").line == "bet 500, raise 2500"
    assert turn.at("b500 all in").line == turn.at("b500, all-in 4000").line == "bet 500, all-in 4000"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("bet 50", r"at the start of the line are check, bet 500 \(50%\), bet 1000 \(100%\), .*; not 'bet 50'"),
        ("bet", "the choices"),
        ("fold", "the choices"),
        ("x 7h", "the choices after 'check'"),
        ("x ?", r"not '\?'"),
        ("b500 check", "the choices"),
        ("x x", "name the next card"),
        ("x x x", "name the next card"),
        ("x x Ks", "Ks appears twice"),
        ("b500 f", "the betting is over"),
        ("allin call 7h", "the betting is over"),
    ],
)
def test_a_wrong_line_is_explained(turn, line, cause):
    with pytest.raises(InputError, match=cause):
        turn.at(line)


def test_hands_add_up_to_the_range_and_follow_the_line(turn):
    first, later = turn.decision, turn.at("x b500")
    assert first.ev == pytest.approx(turn.ev[0], abs=0.01) and sum(turn.ev) == pytest.approx(1000)
    assert first.hands["7s6s"].weight == 0.5 and "KsQs" not in first.hands
    assert later.probability == pytest.approx(first.frequencies[0] * turn.at("x").frequencies[1])
    for name, hand in later.hands.items():
        assert hand.weight == pytest.approx(first.hands[name].weight * first.hands[name].strategy[0])
        assert hand.action_evs[0] == pytest.approx(0, abs=0.01)
        assert hand.ev == pytest.approx(
            sum(p * ev for p, ev in zip(hand.strategy, hand.action_evs, strict=True)), abs=0.01
        )


def test_without_bets_the_ev_is_the_equity_even_in_an_odd_pot():
    result = solve(**TURN | {"pot": 7}, bets="none")
    assert result.ev == pytest.approx([7 * share for share in result.equity], abs=1e-5)
    assert "The only action is to check" in next(decision_blocks(result.decision))


def test_a_game_gives_limit_bets_a_least_bet_or_a_short_deck():
    limit = solve(**RIVER | {"pot": 80, "stack": None}, game=LIMIT, line="b r r")
    assert (limit.decision_nodes, limit.decision.actions) == (10, ("fold", "call", "raise 80"))
    no_limit = solve(**RIVER | {"stack": None}, game="holdem.nolimit.6p", bets="1%,allin", raises="none")
    assert no_limit.decision.actions == ("check", "bet 100", "all-in 19500")
    short = solve("AsKsQhJd", "all", "AA", pot=80, game=replace(load_game(LIMIT), ranks=5))
    assert len(short.decision.hands) == 16 * 15 // 2


def test_many_sizes_are_merged_in_the_chart():
    decision = solve(**RIVER, bets="10,20,30,40,50,60,70,80,90", raises="none", iterations=5).decision
    (chart,) = decision_blocks(decision)
    assert chart.actions[-2:] == ["bet 700", "bet 800 to 900"]
    assert chart.frequencies[-1] == pytest.approx(sum(decision.frequencies[-2:]))


def test_the_limit_on_iterations_is_reported():
    result = solve(**RIVER, accuracy=1e-9, iterations=7)
    assert (result.iterations, result.converged) == (7, False)


def test_ctrl_c_gives_the_solution_so_far(monkeypatch, tmp_path):
    def press_once(event):
        if event.done == 12 != event.total:
            os.kill(os.getpid(), signal.SIGINT)

    monkeypatch.setattr(convergence, "_SECONDS_BETWEEN_EVENTS", -1)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as interrupt:
            solve(**TURN, accuracy=1e-9, listener=press_once, out=tmp_path / "page.html")
    finally:
        signal.signal(signal.SIGINT, handler)
    assert interrupt.value.result == solve(**TURN, accuracy=1e-9, iterations=13)
    assert "short of the accuracy" in (tmp_path / "page.html").read_text()


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        ({"board": "KsKs5d"}, "the board: the card Ks appears twice"),
        ({"board": "Ks9h"}, "3, 4 or 5 cards, not 2"),
        ({"board": ""}, "not 0"),
        ({"ip": "AA,KX"}, "the IP range"),
        ({"oop": "KsQs"}, "the OOP range is empty"),
        ({"oop": "AsAh", "ip": "AsKd"}, "cannot be dealt together"),
        ({"oop": "AsAh", "line": "x x As"}, "As cannot be dealt"),
        ({"pot": 0}, "the pot must be"),
        ({"pot": 2.5}, "the pot must be"),
        ({"stack": -5}, "the stack must be"),
        ({"stack": None}, "give the stack"),
        ({"bets": "50,-5"}, "size -5 is impossible"),
        ({"accuracy": float("nan")}, "the accuracy"),
        ({"accuracy": 0}, "the accuracy"),
        ({"game": "leduc.limit.2p"}, "two hole cards"),
        ({"game": "holdem.nolimit.3p", "pot": 50}, "the pot is at least 200"),
        ({"game": replace(load_game(LIMIT), ranks=9)}, "5d is not in a deck of 9 ranks"),
        ({"board": "Ks9h5d", "oop": "all", "ip": "all", "stack": 30_000, "bets": "30,60,100"}, "GB of memory"),
    ],
)
def test_mistakes_are_named(mistake, cause):
    with pytest.raises(InputError, match=cause):
        solve(**TURN | mistake)
