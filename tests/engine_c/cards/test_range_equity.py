"""Range against range, checked by playing out each pair of hands, and against an outside solver's figures."""

from itertools import product

import numpy as np
import pytest

from pokerdojo.engine_c import Range, range_equity, showdown_shares
from pokerdojo.protocol import View, load_game
from pokerdojo.runtime import InputError
from support.cli import refusal, run, run_json

CALLER = "TT-22,AJs-A2s,KJs-K2s,Q5s+,J7s+,T7s+,96s+,86s+,75s+,64s+,54s,AJo-A2o,K8o+,Q9o+,J9o+,T9o,98o"
RAISER = "22+,A2s+,K2s+,Q2s+,J6s+,T6s+,96s+,85s+,75s+,64s+,54s,A2o+,K9o+,Q9o+,J9o+,T9o"


def hand_by_hand(ranges, board, **deck):
    """Each range's equity, and that of each holding of the last one."""
    ranges = [Range(text).without(board) for text in ranges]
    deals = [holes for holes in product(*ranges) if len({card for hole in holes for card in hole}) == 2 * len(holes)]
    weights = np.array([np.prod([hands[hole] for hands, hole in zip(ranges, deal, strict=True)]) for deal in deals])
    shares = np.array([showdown_shares(deal, board, **deck) for deal in deals])
    last = np.array([f"{deal[-1][0]}{deal[-1][1]}" for deal in deals])
    each = {name: np.average(shares[last == name, -1], weights=weights[last == name]) for name in set(last)}
    return weights @ shares / weights.sum(), each


@pytest.mark.parametrize(
    ("board", "expected"), [("Ks9h5d2c7h", 0.503839), ("Ks9h5d2c", 0.497966), ("Ks9h5d", 0.497927)]
)
def test_postflop_solver_gives_the_same_equity(board, expected):
    assert range_equity([CALLER, RAISER], board).equity[0] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("ranges", "board", "deck"),
    [
        (["QQ+,AKs:0.5,Th9h", "AK:0.3,KK,87s"], "Kh7h2h", {}),
        (["AA,AKs", "AA:0.1,A2s+"], "AsAh9c9d", {}),
        (["AhKh", "KK+,AK:0.25"], "Kd9h5h", {}),
        (["22,33", "44,32s"], "AsKsQsJsTs", {}),
        (["AhKh,AsAd:0.5", "AhQd,7c6c:0.2"], "", {}),
        (["AA,KQs", "AK:0.5,TT"], "", {"ranks": 5}),
    ],
)
def test_exact_equity_is_the_weighted_mean_over_pairs_of_hands(ranges, board, deck):
    overall, each = hand_by_hand(ranges, board, **deck)
    result = range_equity(ranges, board, **deck)
    assert result.equity == pytest.approx(overall, abs=1e-12)
    assert result.by_holding[1] == pytest.approx(each, abs=1e-12)
    assert range_equity(ranges[::-1], board, **deck).by_holding[0] == pytest.approx(each, abs=1e-12)
    assert (result.ci95, result.samples) == ((0, 0), None)


def test_sampled_intervals_cover_the_exact_value():
    """The ranges block each other heavily, so dealing them one after another would be far off."""
    ranges, board = ["AA,55:0.2", "AK:0.5,99", "AQs,KK"], "Ks9h5d2c"
    exact, _ = hand_by_hand(ranges, board)
    results = [range_equity(ranges, board, samples=2_000, seed=seed) for seed in range(300)]
    covered = np.mean([np.abs(result.equity - exact) <= result.ci95 for result in results])
    assert 0.93 <= covered <= 0.97


@pytest.mark.parametrize(
    ("ranges", "board", "cause"),
    [
        (["AA"], "", "2 to 10 ranges, not 1"),
        (["AA", "KK,Q"], "", "range 2: 'Q' at character 4"),
        (["AA", "AsKs"], "As9h5d", "range 2 is empty: each of its hands"),
        (["AA:0", "KK"], "", "range 1 is empty"),
        (["AsKs", "AsQs"], "", "cannot be dealt together"),
        (["AA", "AA", "AA"], "", "need the same cards"),
        (["AA", "KK"], "2s2s3d", "2s appears twice"),
        (["all", "all"], "2s", "give `samples`"),
    ],
)
def test_what_cannot_be_dealt_is_named(ranges, board, cause):
    with pytest.raises(InputError, match=cause):
        range_equity(ranges, board, board_size=7 if board == "2s" else 5, samples=10 if len(ranges) > 2 else None)


def test_a_view_takes_a_range():
    view = View(load_game(), "MATCHSTATE:0:0:rc/:AsQs|/Ks9h5d")
    assert view.equity(against="KhKd") == pytest.approx(showdown_shares(["AsQs", "KhKd"], "Ks9h5d")[0])
    assert view.equity(against=Range("all")) == pytest.approx(view.equity(samples=400_000), abs=0.003)
    with pytest.raises(InputError, match="empty once the cards AsQsKs9h5d"):
        view.equity(against="AsKh")
    three = View(load_game("holdem.limit.3p"), "MATCHSTATE:0:0:ccc/:AsQs||/Ks9h5d")
    exact = showdown_shares(["AsQs", "2h2d", "8c7c"], "Ks9h5d")[0]
    assert three.equity(against=["2h2d", "8c7c"], samples=100_000) == pytest.approx(exact, abs=0.005)
    assert three.equity(against="all") == pytest.approx(three.equity(2), abs=0.04)
    with pytest.raises(InputError, match="two hole cards"):
        View(load_game("leduc.limit.2p"), "MATCHSTATE:0:0::As|").equity(against="all")


@pytest.mark.slow
def test_aces_against_kings_before_the_flop():
    assert range_equity(["AA", "KK"]).equity == pytest.approx([0.8195, 0.1805], abs=1e-4)


@pytest.mark.slow
def test_the_command():
    assert run_json("equity", "aa", "kk", "--board", "2c7d9hJs3c")["equity"] == [1, 0]
    shown = run("equity", CALLER, RAISER, "--board", "Ks 9h 5d", "--chart").stdout
    assert "49.79%" in shown and shown.count("equity in percent") == 2
    assert "3, 4 or 5 cards, not 2" in refusal("equity", "AA", "KK", "--board", "Ks9h")
