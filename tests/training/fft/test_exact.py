"""Exact values in the paper's game: against the paper, against matches, and as the searches use them."""

import csv
from random import Random

import numpy as np
import pytest

from pokerdojo.analysis.exploitability import exploit
from pokerdojo.bots import make_bot
from pokerdojo.bots.strategies.cepheus.bot import Cepheus
from pokerdojo.bots.strategies.fft.bot import HeuristicBot
from pokerdojo.bots.strategies.fft.notation import parse_heuristic
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.strategies.fft.heuristic import Feature
from pokerdojo.protocol import View
from pokerdojo.protocol.games import load_game
from pokerdojo.training import study, train
from pokerdojo.training.fft.preflop import PreflopGame
from pokerdojo.training.fft.space import SearchSpace
from pokerdojo.training.fft.study import published as paper
from pokerdojo.training.fft.study.comparison import clustered, cycles, distances, matchups

RULES = load_game("holdem.preflop.2p")
PAPERS = paper.published_heuristics()
MBB = 50
pytestmark = pytest.mark.filterwarnings("ignore::pokerdojo.runtime.errors.InputWarning")


@pytest.fixture(scope="module")
def game():
    return PreflopGame(RULES)


@pytest.fixture(scope="module")
def published(outside_data):
    return ["hellmuth:rules=author", Cepheus(table=outside_data / "cepheus" / "preflop.csv")]


def against(game, opponents):
    return game.against(*(make_bot(opponent, RULES) for opponent in opponents))


def test_the_papers_fitness_values(game, published):
    ours = against(game, published).scores([PAPERS[name] for name in paper.FITNESS])
    assert ours == pytest.approx(list(paper.FITNESS.values()), abs=0.08)


def test_all_of_figure_7(game, outside_data):
    table = matchups(game, [PAPERS[name] for name in paper.CHAIN])
    with (outside_data / "tables" / "heuristic-matchups.csv").open() as file:
        printed = {(cell["row"], cell["col"]): float(cell["paper"]) for cell in csv.DictReader(file)}
    assert table == pytest.approx(np.array([[printed[a, b] for b in paper.CHAIN] for a in paper.CHAIN]), abs=0.2)
    assert table == pytest.approx(-table.T, abs=1e-6)
    assert all(printed[pair] == margin for cycle in paper.CYCLES for pair, margin in cycle.items())


def test_values_that_can_be_worked_out_by_hand(game):
    raiser, caller, folder = map(parse_heuristic, ("RAISE", "CALL", "FOLD"))
    assert game.against(folder).scores([raiser, caller, folder]) == pytest.approx([15, 5, 0], abs=1e-6)
    assert game.exploitability(folder) == pytest.approx(15)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "opponent"), [("8", "hellmuth:rules=author"), ("10", "random"), ("5", "baker-la"), ("3", "hellmuth")]
)
def test_exact_fitness_agrees_with_a_long_match(game, name, opponent):
    bots = [HeuristicBot.of(PAPERS[name]), opponent]
    played = play_match(bots, game=RULES, hands=200_000, seed=1, in_process=True, workers=0).players[0]
    exact = against(game, [opponent]).scores([PAPERS[name]])[0] * MBB
    assert played.mbb_per_hand == pytest.approx(exact, abs=played.ci95)


@pytest.mark.slow
def test_two_ways_to_a_best_response_agree_and_no_list_beats_it(game):
    space, rng = SearchSpace(RULES, Feature, 4, 2), Random(1)
    heuristics = [space.random_heuristic(rng) for _ in range(10)] + list(PAPERS.values())
    for heuristic in heuristics[:14]:
        winnings = game.winnings([game.strategy_of(make_bot(HeuristicBot.of(heuristic), RULES))])
        assert game.exploitability(heuristic) == pytest.approx(game.best_response_value(winnings))
        assert game.payoffs(winnings).scores(heuristics).max() <= game.best_response_value(winnings) + 1e-6


@pytest.mark.slow
@pytest.mark.parametrize("complexity", [3, 5, 8, 10])
def test_our_search_equals_or_beats_the_papers_list(game, published, complexity):
    words = ["highestCard", "lowestCard", "cardDifference", "hasPair", "isSameSuit", "betLevel"]
    options = {"search": "climb", "generations": 10, "against": published, "words": words}
    found = parse_heuristic(train("fft", complexity=complexity, seed=1, workers=0, **options).product)
    ours, theirs = against(game, published).scores([found, PAPERS[str(complexity)]])
    assert found.complexity <= complexity
    assert ours >= theirs


def test_a_list_trained_to_be_safe_is_safer_than_the_papers(game):
    options = {"objective": "exploitability", "complexity": 5, "search": "climb", "generations": 5}
    trained = train("fft", seed=1, workers=0, **options)
    exploitability = game.exploitability(parse_heuristic(trained.product))
    assert exploitability * MBB == pytest.approx(trained.curve[-1]["exploitability_mbb"])
    assert exploitability < game.exploitability(PAPERS["5"])


def test_cycles_distances_and_clusters(game):
    rock_paper_scissors_and_a_loser = np.array([[0, -1, 1, 1], [1, 0, -1, 1], [-1, 1, 0, 1], [-1, -1, -1, 0]])
    assert cycles(rock_paper_scissors_and_a_loser) == [(0, 2, 1)]
    states = len(game.tree.situations)
    assert distances(game, [parse_heuristic("if hasPair then RAISE else CALL")]).tolist() == [
        [13 * states, 156 * states]
    ]
    points = np.array([[50.0, 50], [0, 0], [51, 50], [0, 2], [99, 0]])
    assert clustered(points, 3, np.random.default_rng(1))[1].tolist() == [1, 0, 1, 0, 2]


@pytest.mark.slow
def test_the_study_reports_every_figure_and_its_table(outside_data, tmp_path):
    table, out = outside_data / "cepheus" / "published", tmp_path / "study.html"
    options = {"table": table, "complexity": 5, "runs": 2, "generations": 5, "sweeps": 2, "workers": 0}
    html = study("fft", out, seed=1, **options).html
    for part in ("Figure 6", "Figure 7", "Figure 8", "Table 1", "Figure 9", f"read from {table}", "Neither of"):
        assert part in html
    assert study("fft", out, resume=True, **options).html == html


def test_exploit_finds_the_same_best_response(game):
    measured = exploit(HeuristicBot.of(PAPERS["11"]), RULES, workers=0)
    assert measured.mbb_per_hand == pytest.approx(game.exploitability(PAPERS["11"]) * MBB, rel=1e-4)


def test_cepheus_calls_once_its_table_ends(published):
    bot = make_bot(published[1], RULES)
    assert bot.probabilities(View(RULES, "MATCHSTATE:1:0::|AsKs")) == (0, 0, 1)
    assert bot.probabilities(View(RULES, "MATCHSTATE:0:0:rrrrr:AsAd|")) == (0, 1, 0)
