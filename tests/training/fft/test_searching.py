"""Scoring on sampled deals, the searches, and the trainer."""

import shutil
from random import Random

import numpy as np
import pytest

from pokerdojo.bots import Bot
from pokerdojo.bots.loading.specs import parse_specs
from pokerdojo.bots.strategies.fft.notation import parse_heuristic
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.strategies.fft.heuristic import PREFLOP_FEATURES, Feature
from pokerdojo.protocol import Action
from pokerdojo.protocol.games import DEFAULT_GAME, load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.training import train
from pokerdojo.training.fft.fitness import MatchWinnings, SampledWinnings, winnings_against
from pokerdojo.training.fft.scorer import CandidateScorer
from pokerdojo.training.fft.searches import GeneticSearch, crossover
from pokerdojo.training.fft.space import SearchSpace
from support.paths import V1

LIMIT = load_game()
SMALL = {"game": DEFAULT_GAME, "against": ["baker-ta"], "deals": 200, "population": 20, "workers": 0}
pytestmark = pytest.mark.filterwarnings("ignore::pokerdojo.runtime.errors.InputWarning")


class Watcher(Bot):
    """Folds to any bet once it has seen twenty hands end."""

    hands = 0

    def observe(self, view):
        self.hands += view.finished

    def act(self, view):
        return view.check_or_fold() if self.hands >= 20 else Action.CALL


@pytest.fixture(scope="module")
def scorer():
    return CandidateScorer(
        winnings_against(LIMIT, parse_specs(["baker-la"]), 300, 1), SearchSpace(LIMIT, Feature, 4, 2)
    )


@pytest.mark.slow
def test_the_forest_gives_every_list_just_what_the_table_does():
    opponents, rng = parse_specs(["baker-la", "hellmuth:rules=author"]), Random(1)
    spaces = [
        SearchSpace(LIMIT, Feature, 6, 2),
        SearchSpace(LIMIT, Feature, 1, 1),
        SearchSpace(LIMIT, PREFLOP_FEATURES, 2, 2),
    ]
    heuristics = [space.random_heuristic(rng) for _ in range(100) for space in spaces]
    payoffs = winnings_against(LIMIT, opponents, 60, 9)
    assert isinstance(payoffs, SampledWinnings)
    assert payoffs.scores(heuristics) == pytest.approx(
        MatchWinnings(LIMIT, opponents, 60, 9).scores(heuristics), abs=1e-3
    )


def test_an_opponent_that_adapts_is_left_to_adapt():
    fitness = winnings_against(LIMIT, parse_specs([Watcher]), 120, 1)
    # Twenty duplicate deals come out even, and then it gives up a blind a hand.
    assert fitness.scores([parse_heuristic("RAISE")]) == pytest.approx([750 * 100 / 120])


def test_simplifying_leaves_no_dead_or_redundant_clause(scorer):
    padded = parse_heuristic(
        "if hasTopPair and madeHand >= lowPair then RAISE if madeHand >= flush then FOLD if hasDraw then CALL else CALL"
    )
    assert scorer.simplified(padded) == parse_heuristic("if hasTopPair then RAISE else CALL")


def test_a_finished_list_is_worded_plainly(scorer):
    found = parse_heuristic("if cardDifference <= 0 then RAISE if madeHand <= nothing then FOLD else CALL")
    assert scorer.polished(found) == parse_heuristic("if hasPair then RAISE if madeHand = nothing then FOLD else CALL")


def test_a_generation_keeps_its_better_half(scorer):
    search, rng = GeneticSearch(scorer, 40), Random(1)
    parents = search.step([], rng)
    children = search.step(parents, rng)
    assert len(children) == 40
    assert set(parents[:20]) < set(children)
    assert all(each.statements[-1].action != each.default and len(each.statements) == 4 for each in children)


def test_mutation_changes_actions_at_its_rate(scorer):
    rng = Random(1)
    parent = scorer.space.random_heuristic(rng)
    mutants = [GeneticSearch(scorer).mutated(parent, 0.3, rng) for _ in range(2000)]
    changed = np.mean([mutant.statements[0].action != parent.statements[0].action for mutant in mutants])
    assert changed == pytest.approx(0.3, abs=0.04)


def test_crossover_swaps_tails_at_one_level(scorer):
    rng = Random(1)
    one, other = (scorer.space.random_heuristic(rng) for _ in range(2))
    children = {crossover(one, other, rng)[0] for _ in range(50)}
    assert children == {(one.statements[:cut] + other.statements[cut:], other.default) for cut in (1, 2, 3)}


@pytest.mark.slow
@pytest.mark.parametrize("search", ["genetic", "axis", "greedy", "climb"])
def test_each_search_never_falls_back_and_resumes_to_the_same_list(search, tmp_path, monkeypatch):
    monkeypatch.setattr("pokerdojo.training.core.loop.draw_curve", lambda *_: None)  # slow, and tested with the loop
    options = SMALL | {"search": search, "seed": 3, "price": 0, "complexity": 7}
    whole = train("fft", generations=3, **options)
    assert parse_heuristic(whole.product).complexity <= 7
    begun = train("fft", tmp_path / "fft.fft", generations=1, **options)
    early, late = (run.trainer.scorer.score(run.trainer.population[0]) for run in (begun, whole))
    assert early <= late
    assert train("fft", tmp_path / "fft.fft", generations=3, resume=True, **options).product == whole.product


@pytest.mark.slow
def test_a_stored_checkpoint_resumes_to_a_list_that_wins(tmp_path):
    shutil.copy(V1 / "evolved.fft.checkpoint", tmp_path)
    trained = train("fft", tmp_path / "evolved.fft", generations=12, search="genetic", resume=True, **SMALL)
    ours = play_match([trained.files[0], "baker-ta"], seed=1, in_process=True, workers=0).players[0]
    assert ours.mbb_per_hand > ours.ci95


def test_other_tables_are_trained_by_matches():
    options = SMALL | {"game": "holdem.limit.3p", "words": ["hasTopPair", "round"], "search": "greedy"}
    trained = train("fft", seed=1, **options)
    assert "by a match" in trained.product
    assert trained.curve[-1]["mbb_per_hand"] > 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"game": "leduc.limit.2p"}, "two hole cards"),
        ({"statements": 4, "complexity": 8}, "at least 9"),
        ({"words": ["hasPear"]}, "did you mean 'hasPair'"),
        ({"game": DEFAULT_GAME, "objective": "exploitability"}, "no bet after the flop"),
        ({"against": ["open"]}, "only over sockets"),
    ],
)
def test_what_cannot_be_trained_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        train("fft", workers=0, **options)
