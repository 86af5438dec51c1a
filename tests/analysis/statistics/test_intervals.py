"""Intervals and stopping rules, by simulation against a known truth."""

import numpy as np
import pytest

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.rare_pots import largest_loss
from pokerdojo.analysis.statistics.stopping import StoppingRule
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.protocol import load_game

pytestmark = pytest.mark.slow


def deals_between_equals(game, count):
    """One sample for each duplicate deal, in mbb. The true mean is zero."""
    players = [parse_spec("random").player(game, key) for key in range(4)]
    tables = [TableLoop(game, [p.policy() for p in players[n : n + 2]], [n, n + 1], seed=1) for n in (0, 2)]
    first, second = (np.frombuffer(table.play(count).values).reshape(-1, 2) for table in tables)
    return (first[:, 0] + second[:, 1]) / 2 * 1000 / game.big_blind


@pytest.fixture(scope="module", params=["holdem.limit.2p.reverse_blinds", "holdem.nolimit.2p.reverse_blinds"])
def game(request):
    return load_game(request.param)


def test_the_interval_covers_the_truth_95_times_in_100(game):
    estimates = [Estimate.of(match) for match in deals_between_equals(game, 1_000_000).reshape(2_000, -1)]
    assert 0.93 <= np.mean([abs(estimate.mean) <= estimate.ci95 for estimate in estimates]) <= 0.97


def test_however_often_it_looks_the_sequential_test_seldom_finds_a_false_winner(game):
    chance, pool, rule = np.random.default_rng(1), deals_between_equals(game, 200_000), StoppingRule(True, margin=0)
    pool -= pool.mean()
    looks, loss = np.unique(np.geomspace(100, 50_000, 100).astype(int)), largest_loss(game)
    fooled = naive = 0
    for _ in range(200):
        samples = chance.choice(pool, looks[-1])
        means = samples.cumsum()[looks - 1] / looks
        errors = np.sqrt(((samples**2).cumsum()[looks - 1] / looks - means**2) / (looks - 1))
        rates = [Estimate(*look) for look in zip(means.tolist(), errors.tolist(), looks.tolist(), strict=True)]
        fooled += any(rule.conclusion([rate, rate.scaled(-1)], {(0, 1): rate}, loss) for rate in rates)
        naive += any(rate.significant for rate in rates)
    assert fooled <= 10 and naive > 40
