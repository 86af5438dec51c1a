"""The ranking and the equilibrium, against published figures and a linear program."""

import csv

import numpy as np
import pytest
from scipy.optimize import linprog

from pokerdojo.bots.strategies.pushfold import charts as push_charts
from pokerdojo.bots.strategies.pushfold.bot import EvolvedPushBot
from pokerdojo.bots.strategies.pushfold.storage import read_endgame
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.cards.matchups import preflop_matchups
from pokerdojo.engine_c.game.game import sit_and_go_game
from pokerdojo.engine_c.strategies.pushfold import ALWAYS
from pokerdojo.protocol.games import SIT_AND_GO
from pokerdojo.training.pushfold.equilibrium import evaluate, solve
from pokerdojo.training.pushfold.ranking import format_ranking, sklansky_chubukov


def test_the_ranking_is_the_published_one(outside_data):
    with (outside_data / "tables" / "sklansky-chubukov.csv").open() as file:
        published = list(csv.DictReader(file))
    ranked = sklansky_chubukov()
    assert [entry.hand for entry in ranked] == [row["hand"] for row in published]
    assert [entry.number for entry in ranked] == pytest.approx([float(row["sc_number"]) for row in published], rel=1e-4)


def test_the_shipped_ranking_is_the_computed_one():
    assert push_charts._RANKING_FILE.read_text() == format_ranking(sklansky_chubukov())


def test_the_groups_hold_the_known_numbers_of_combinations():
    combinations = [round(1326 * push_charts.fraction_of_deals(chart)) for chart in push_charts.best_groups()]
    assert np.diff(combinations).tolist() == [82, 84, 110, 94, 100, 100, 100, 108, 92, 108, 100, 108, 140]


def value_by_linear_program(depth):
    """The small blind picks its pushes to get the most from the big blind's best answer with each hand."""
    matchups = preflop_matchups()
    chance = matchups.class_weights / matchups.class_weights.sum()
    if_called = chance * depth * (2 * matchups.class_equity - 1)
    bounds_on_each_answer = np.block([[-if_called.T, np.eye(169)], [-chance.T, np.eye(169)]])
    gains = np.concatenate([0.5 * chance.sum(axis=1), np.ones(169)])
    found = linprog(
        -1e4 * gains, 1e4 * bounds_on_each_answer, np.zeros(338), bounds=[(0, 1)] * 169 + [(None, None)] * 169
    )
    return -found.fun / 1e4 - 0.5


@pytest.mark.slow
def test_the_equilibrium_has_the_value_that_a_linear_program_finds():
    solved = solve([3, 10])
    assert solved.value == pytest.approx([value_by_linear_program(3), value_by_linear_program(10)], abs=1e-5)


def test_exploitability_is_what_best_responses_gain():
    never = np.zeros((1, 169))
    assert evaluate([10], never, never).exploitability == pytest.approx([1.5 / 2])


def test_the_shipped_equilibrium_pushes_58_and_calls_37_percent_at_ten_big_blinds():
    endgame = read_endgame(EvolvedPushBot().file_for(SIT_AND_GO).data)
    at = endgame.depths.index(10)
    assert push_charts.fraction_of_deals(endgame.push[at]) == pytest.approx(0.58, abs=0.005)
    assert push_charts.fraction_of_deals(endgame.call[at]) == pytest.approx(0.37, abs=0.005)
    push, call = (np.array([list(chart) for chart in charts]) / ALWAYS for charts in (endgame.push, endgame.call))
    exploitability = evaluate(endgame.depths, push, call).exploitability
    assert exploitability == pytest.approx(endgame.exploitability, abs=1e-8)
    assert exploitability.max() < 2e-5


@pytest.mark.slow
def test_at_the_table_the_equilibrium_wins_what_the_solver_says():
    """Against a bot that always pushes and always calls, over both blinds."""
    solved, always = solve([10]), np.ones((1, 169))
    expected = 1000 * (evaluate([10], solved.push, always).value - evaluate([10], always, solved.call).value)[0] / 2
    bots, game = ["pushfold-equilibrium", "pushfold-threshold:x=13"], sit_and_go_game((200, 200), 10, 20)
    ours = play_match(bots, game=game, hands=400_000, seed=1, in_process=True, workers=0).players[0]
    assert abs(ours.mbb_per_hand - expected) < 1.5 * ours.ci95 < expected / 10
