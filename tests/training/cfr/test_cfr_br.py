"""Games of hold'em's shape, solved over clusters."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from pokerdojo.analysis.exploitability import exploit
from pokerdojo.engine_c.cards.cards import to_cards
from pokerdojo.engine_c.cards.evaluator import simd_paths
from pokerdojo.engine_c.solving.card_abstraction import CardAbstraction
from pokerdojo.protocol.games import load_game
from pokerdojo.training import train
from pokerdojo.training.cfr.clustering import find_clusters, texture_hierarchy
from pokerdojo.training.cfr.subgame_sampling import SubgameSampler

HOLDEM = load_game()
SHORT = replace(HOLDEM, name="short", ranks=6, suits=2, max_raises=(2, 1, 1, 1))
# With one hole card in a wide deck, the players' cards are nearly independent, as training takes them to be.
WIDE_LEDUC = replace(load_game("leduc.limit.2p"), name="wide", ranks=13, suits=4)


def solve(game, iterations, out=None, **options):
    options = {"textures": 3, "buckets": 8, "workers": 0} | options
    return train("cfr", out, game=game, iterations=iterations, seed=1, **options)


@pytest.mark.slow
def test_training_nears_equilibrium_in_the_real_game():
    game = replace(WIDE_LEDUC, max_raises=(1, 1))
    early, late = (exploit(solve(game, count, textures=13, buckets=40).bot, game, workers=0) for count in (10, 1000))
    assert late.mbb_per_hand < min(60, early.mbb_per_hand / 5)


@pytest.mark.slow
def test_four_rounds_are_learnt():
    trained = exploit(solve(SHORT, 100).bot, SHORT, workers=0)
    assert trained.mbb_per_hand < 0.6 * exploit("always-call", SHORT, workers=0).mbb_per_hand


@pytest.mark.slow
def test_one_seed_gives_one_bot_with_any_threads_or_vectors_and_across_a_resume(tmp_path, monkeypatch):
    wanted = solve(SHORT, 70).product.data.fingerprint
    solve(SHORT, 47, tmp_path / "short.bot", workers=3)
    monkeypatch.setenv("POKERDOJO_SIMD", simd_paths()[0])
    assert solve(SHORT, 70, tmp_path / "short.bot", resume=True).product.data.fingerprint == wanted


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {"stacks": (25, 40)},
        {"hole_cards": 3, "ranks": 7},
        {"board_cards": (0, 2, 0, 1)},
        {"max_raises": (0, 1, 0, 2)},
    ],
    ids=str,
)
def test_unusual_rules_train_to_a_strategy(changes):
    trained = solve(replace(SHORT, **changes), 12)
    assert 0 < trained.curve[-1]["responder_mbb"] < 2000
    assert trained.product.data.array("shares", np.uint8, [None]).any()


@pytest.mark.slow
def test_a_draw_is_told_from_a_made_hand_and_suits_are_not():
    abstraction = CardAbstraction(HOLDEM, find_clusters(HOLDEM, (2, 2, 2), (16, 2, 2), np.random.default_rng(0)))
    holdings = [set(holding) for holding in abstraction.holdings]

    def infoset(hole, board):
        return abstraction.infosets_on(1, board)[holdings.index(set(to_cards(hole)))]

    assert abstraction.infosets[0] == 169
    assert infoset("6h5h", "Kh9h2c") == infoset("6s5s", "2dKs9s")
    assert len({infoset(hole, "Kh9h2c") for hole in ("6h5h", "6s5s", "4s4d")}) == 3
    assert infoset("Kh5h", "Kh9h2c") == -1


def test_clusters_of_textures_only_ever_split():
    hierarchy = texture_hierarchy(np.random.default_rng(0).random((20, 4), np.float32))
    assert [len(set(row)) for row in hierarchy] == list(range(1, 21))
    for coarse, fine in pairwise(hierarchy):
        assert (coarse[fine] == coarse).all()
        assert (fine[coarse] == coarse).all()


def test_a_subgame_that_is_not_updated_is_estimated_without_bias_and_with_little_noise():
    rng, sampler, errors = np.random.default_rng(0), SubgameSampler(2, 5), []
    for _ in range(3000):
        luck = rng.normal(size=(2, 5))
        true = [luck, 3 + 2 * luck + 0.1 * rng.normal(size=(2, 5))]
        errors.append(sampler.estimate({line: true[line] for line in sampler.choose([0.5, 0.001])})[1] - true[1])
    assert sampler.updates[1] < 200
    assert abs(np.mean(errors[1000:])) < 0.02
    assert np.std(errors[1000:]) < 2  # scaling up the line's own samples would give 8
