"""The C networks against plain numpy, and the bots that play them."""

import random
from itertools import islice

import numpy as np
import pytest

from pokerdojo.bots.blocks import Table
from pokerdojo.bots.description import describe, explain
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.loading.specs import make_bot
from pokerdojo.bots.strategies.bot import bot_of
from pokerdojo.bots.strategies.pareto.bot import population_arrays
from pokerdojo.bots.strategies.pareto.head_start import head_start
from pokerdojo.engine_c.cards.evaluator import simd_paths
from pokerdojo.engine_c.game.hand import deals
from pokerdojo.engine_c.strategies.pareto import NetworkPolicy, Networks
from pokerdojo.protocol.games import GAMES
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.pareto.genetics import random_population
from support.paths import V1

TEN = GAMES["holdem.limit.10p"]


def plain_activity(connections, inputs):
    """As the paper tells it, with a dense matrix."""
    weights = np.zeros((len(inputs) + 5, 8))
    for source, target, weight in connections.tolist():
        weights[source, target] += weight / (1 - abs(weight))
    direct = inputs @ weights[:-5]
    hidden = np.maximum(direct[:5], 0)
    hidden /= 1 + hidden
    return np.concatenate([hidden, direct[5:] + hidden @ weights[-5:, 5:]])


@pytest.mark.parametrize("path", simd_paths())
def test_networks_decide_as_plain_numpy_does(path, monkeypatch):
    monkeypatch.setenv("POKERDOJO_SIMD", path)
    rng, chosen = random.Random(1), set()
    for number, genes in enumerate(random_population(12, np.random.default_rng(1))):
        policy = NetworkPolicy(TEN, Networks(genes))
        for hand in islice(deals(TEN, number), 3):
            while not hand.finished:
                view = hand.view(hand.actor)
                fold, call, raise_ = policy.probabilities(view)
                inputs, activations = policy.forward_pass(view)
                expected = plain_activity(genes[min(view.round, 1)], np.array(list(inputs.values())))
                assert np.allclose(list(activations.values()), expected, atol=1e-4)
                action = (view.check_or_fold(), view.check_or_call(), view.bet_or_call())[expected[5:].argmax()]
                assert (fold, call, raise_)[action.kind] == 1
                chosen.add((view.round, action.kind))
                hand.apply(rng.choice(hand.legal_actions))
            policy.observe(hand.view(0))
    assert len(chosen) == 4 * 3


def test_show_lists_every_connection_by_name_and_explains_a_decision():
    tables = [block for block in describe("pareto-head-start") if isinstance(block, Table)]
    assert [len(table.rows) for table in tables] == [50, 50]
    assert ["call", "points", "Chen's points for the hand, from -1 to 20", "+1.50"] in tables[0].rows
    told = explain("pareto-head-start", "MATCHSTATE:2:0::||AsAd|||||||")
    inputs, _, decision = (block for block in told if isinstance(block, Table))
    assert ["aces_or_kings", "AA or KK", "1.000"] in inputs.rows
    assert decision.rows == [["-", "-", "100.0%"]]


@pytest.mark.parametrize(
    ("field", "value", "reason"),
    [
        ("source", -1, "does not exist"),
        ("source", 74, "does not exist"),
        ("target", 8, "does not exist"),
        ("source", 69, "two hidden"),
        ("weight", 1, "between -1 and 1"),
        ("weight", np.nan, "between -1 and 1"),
    ],
)
def test_a_damaged_file_is_refused(field, value, reason):
    population = head_start()[None]
    population[field][0, 0, 0] = value
    with pytest.raises(InputError, match=reason):
        bot_of(BotFile("pareto", TEN, Archive(population_arrays(population)))).make_policy(TEN)
    with pytest.raises(InputError, match=reason):
        Networks(population[0])


@pytest.mark.parametrize(
    ("bot", "game", "reason"),
    [
        (f"{V1}/pareto.bot", "holdem.nolimit.6p", "limit hold'em only"),
        (f"{V1}/pareto.bot:member=5", "holdem.limit.3p", "member must be 1 to 4"),
        ("pareto-head-start", "leduc.limit.2p", "limit hold'em only"),
        ("regular", "holdem.preflop.2p", "limit hold'em only"),
        ("regular:style=rok", "holdem.limit.3p", "rock"),
    ],
)
def test_a_wrong_game_or_option_is_refused(bot, game, reason):
    with pytest.raises(InputError, match=reason):
        make_bot(bot, game).make_policy(GAMES[game])
