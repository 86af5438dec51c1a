"""Guided mutation: the recorded values, the local search, and `train pareto --guided`."""

from dataclasses import replace

import numpy as np
import pytest

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.bots import make_bot
from pokerdojo.bots.strategies.pareto.head_start import head_start
from pokerdojo.engine_c.game.actions import Action
from pokerdojo.engine_c.game.hand import Hand, deals
from pokerdojo.engine_c.strategies.pareto import (
    DecisionRecorder,
    NetworkPolicy,
    Networks,
    input_meanings,
    play_cash_tables,
    why_invalid,
)
from pokerdojo.protocol.games import GAMES
from pokerdojo.runtime.workers.pool import InlineWorkers, open_workers
from pokerdojo.training import train
from pokerdojo.training.pareto import crowding
from pokerdojo.training.pareto.evaluation import MIXED_FIELD, REFERENCE_GROUP, against_reference
from pokerdojo.training.pareto.genetics import random_population
from pokerdojo.training.pareto.options import ParetoOptions

THREE = replace(GAMES["holdem.limit.3p"], stacks=(10**6,) * 3)
OTHERS = [make_bot(name, THREE).policy for name in ("baker-la", "baker-lp")]


def recorded(genes, hands, exploration=0.0, capacity=10_000, seed=7):
    recorder = DecisionRecorder(genes, capacity, exploration)
    return recorder, play_cash_tables(THREE, [recorder.networks, *OTHERS], [[0, 1, 2]], [seed], hands, recorder).won


@pytest.mark.parametrize("seed", range(8))
def test_each_value_is_that_of_playing_the_hand_out_after_that_action(seed):
    genes = random_population(1, np.random.default_rng(seed))[0] if seed % 2 else head_start()
    policies = [NetworkPolicy(THREE, Networks(genes)), *OTHERS]

    def played_out(hand):
        while not hand.finished:
            hand = hand.after(policies[hand.actor].act(hand.view(hand.actor), 0))
        return hand.payoffs[0] / THREE.big_blind

    hand, expected = Hand(THREE), ([], [])
    hand._deal[0] = next(deals(THREE, seed))._deal[0]
    while not hand.finished:
        if hand.actor == 0:
            values = [played_out(hand.after(hand.nearest_legal(a))) for a in (Action.FOLD, Action.CALL, Action.RAISE)]
            inputs = policies[0].forward_pass(hand.view(0)).inputs.values()
            expected[hand.round > 0].append([*inputs, *np.subtract(values, values[1])])
        hand = hand.after(policies[hand.actor].act(hand.view(hand.actor), 0))
    recorder, _ = recorded(genes, 1, seed=seed)
    for postflop, rows in enumerate(expected):
        assert np.vstack(recorder.sample(postflop)).T.ravel() == pytest.approx(np.ravel(rows))


def test_recording_changes_no_hand_and_stops_when_full():
    plain = play_cash_tables(THREE, [Networks(head_start()), *OTHERS], [[0, 1, 2]], [7], 200).won
    recorder, won = recorded(head_start(), 200, exploration=1, capacity=13)
    assert np.array_equal(won, plain)
    assert [recorder.sample(postflop)[0].shape for postflop in (False, True)] == [(69, 16), (109, 16)]


def test_a_player_that_folds_everything_still_records_play_after_the_flop():
    genes = head_start().copy()
    genes["weight"] = 0
    counts = [recorded(genes, 300, exploration)[0].sample(True)[0].shape[1] for exploration in (0, 0.5)]
    assert counts[1] > counts[0] + 100


def test_the_search_finds_a_planted_rule():
    rng = np.random.default_rng(1)
    recorder, _ = recorded(random_population(1, rng)[0], 3000, capacity=2001)
    inputs, values = recorder.sample(False)
    suited = inputs[list(input_meanings(False)).index("suited")]
    values[:] = [0 * suited, -1 + 0 * suited, 4 * suited - 2]
    genes = recorder.improved_genes(1500, 0.02, rng)
    assert why_invalid(genes) is None
    policy, chosen = NetworkPolicy(THREE, Networks(genes)), []
    for _, hand in zip(range(200), deals(THREE, 1), strict=False):
        view = hand.view(hand.actor)
        chosen.append(policy.act(view, 0) == (Action.RAISE if view.hole[0].suit == view.hole[1].suit else Action.FOLD))
    assert np.mean(chosen) > 0.97


def test_a_child_must_lead_in_total_and_trail_nobody_beyond_noise():
    noise = np.resize([1.0, -1.0], 100)[:, None, None]
    leads = np.array([[0.3, -0.1], [5, -1], [0.1, -0.2]])
    assert crowding.no_worse_beyond_noise(noise + leads, 4).tolist() == [True, False, False]


def test_the_one_option_sets_others_that_can_still_be_given():
    options = ParetoOptions.of({"guided": True, "population": 20})
    assert (options.paired, options.population, options.fixed_bot_seats) == (True, 20, 9)
    assert list(options.arguments()) == ["--guided", "--population", "20"]
    assert not {bot.text for bot in MIXED_FIELD} & {bot.text for bot in REFERENCE_GROUP}


@pytest.mark.slow
def test_it_wins_from_a_random_start_with_any_workers_and_across_a_resume(tmp_path, monkeypatch):
    monkeypatch.setattr("pokerdojo.training.core.loop.draw_curve", lambda *_: None)
    monkeypatch.setattr("pokerdojo.training.pareto.trainer._FINAL_TEST_SAMPLES", 2)
    options = {"guided": True, "tables": 10, "seed": 1}
    with open_workers(2) as workers:
        whole = train("pareto", generations=2, workers=workers, **options).product.data.fingerprint
    train("pareto", tmp_path / "a.bot", generations=1, workers=0, **options)
    options |= {"workers": 0, "resume": True}
    assert train("pareto", tmp_path / "a.bot", generations=2, **options).product.data.fingerprint == whole
    trainer = train("pareto", tmp_path / "a.bot", generations=5, **options).trainer
    rate = Estimate.of(
        against_reference(trainer.game, trainer.ranked[:1], 100, np.random.default_rng(1), InlineWorkers())
    )
    assert rate.mean > rate.ci95
