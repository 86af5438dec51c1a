"""`train pareto` and `study pareto`."""

import numpy as np
import pytest

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.bots import Bot
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.strategies.pareto import TableResults, input_meanings
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import ignore
from pokerdojo.runtime.workers.pool import InlineWorkers, open_workers
from pokerdojo.training import study, train
from pokerdojo.training.pareto.cash_tables import CashTables
from pokerdojo.training.pareto.evaluation import FIXED_OPPONENTS, REFERENCE_GROUP
from pokerdojo.training.pareto.options import ParetoOptions
from pokerdojo.training.pareto.study.report import GENETIC, PARETO, ParetoRun, verdict
from pokerdojo.training.pareto.trainer import ParetoTrainer
from support.paths import ROOT

STORED = ROOT / "tests/stored/v1"
TINY = {"players": 3, "population": 4, "tables": 6, "hands": 20, "margin": 10, "seed": 1}


class Moody(Bot):
    """It remembers, and draws its own random numbers."""

    decisions = 0

    def act(self, view):
        self.decisions += 1
        return view.bet_or_call() if self.decisions % 3 == 0 or self.rng.random() < 0.2 else view.check_or_fold()


@pytest.fixture(scope="module")
def two_workers():
    with open_workers(2) as workers:
        yield workers


def fingerprint(*arguments, **options):
    return train("pareto", *arguments, **options).product.data.fingerprint


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        TINY,
        TINY | {"selection": "genetic", "margin": 100, "fixed_opponents": True},
        TINY | {"paired": True, "noise_margin": 1, "margin": 100, "against": ["pareto-head-start", "random"]},
    ],
)
def test_a_seed_gives_one_run_with_any_workers_and_across_a_resume(options, two_workers, tmp_path, monkeypatch):
    monkeypatch.setattr("pokerdojo.training.core.loop.draw_curve", lambda *_: None)
    whole = fingerprint(generations=7, workers=0, **options)
    assert fingerprint(generations=7, workers=two_workers, **options) == whole
    assert fingerprint(tmp_path / "a.bot", generations=3, workers=0, **options) != whole
    assert fingerprint(tmp_path / "a.bot", generations=7, workers=0, resume=True, **options) == whole


def test_a_python_opponent_begins_each_table_afresh():
    one, three = InlineWorkers(), InlineWorkers()
    three.count = 3
    options = TINY | {"generations": 2, "against": [Moody]}
    assert fingerprint(workers=one, **options) == fingerprint(workers=three, **options)


def test_the_papers_generation_gives_each_player_ten_thousand_hands():
    for fixed, given, tables in ((0, None, 200), (5, None, 400), (9, 9, 2000)):
        trainer = started(fixed_opponents=fixed > 0, fixed_seats=given, hands=1)
        seatings = trainer._play(trainer._cash_game(trainer.population), np.random.default_rng(1))[0].seatings
        assert seatings.shape == (tables, 10)
        assert all(len(set(seating)) == 10 for seating in seatings)
        assert (seatings < 20).sum() * ParetoOptions().hands == 20 * 10_000
        assert set((seatings >= 20).sum(axis=1)) == {fixed}
    assert not {bot.text for bot in FIXED_OPPONENTS} & {bot.text for bot in REFERENCE_GROUP}


def started(**options):
    trainer = ParetoTrainer(ParetoOptions(**options), 1, InlineWorkers(), ignore)
    trainer.start()
    return trainer


def generation_with(trainer, matrix, monkeypatch):
    """One generation in which the players win just this from each other. Returns the population before it."""

    def play(cash_game, tables, workers):
        won = np.array([matrix[np.ix_(seating, seating)] for seating in tables.seatings]) / len(tables.seatings)
        return TableResults(won, 0 * won)

    monkeypatch.setattr(CashTables, "play", play)
    monkeypatch.setattr(trainer, "_figures", lambda: None)
    before = trainer.population
    trainer.advance(0, 1)
    return before


# Parents 0 and 1, and their children 2 and 3. Child 3 wins most in all, but does worse than its parent against 2.
WORKED = np.array([[0, 50, -150, -900], [-50, 0, 20, -600], [150, -20, 0, 200], [900, 600, -200, 0]], float)


def test_a_child_replaces_its_parent_only_by_dominating_it(monkeypatch):
    trainer = started(players=4, population=4)
    before = generation_with(trainer, WORKED, monkeypatch)
    front = {genes.tobytes(): age for genes, age in zip(trainer.population[:2], trainer.ages, strict=True)}
    assert front == {before[2].tobytes(): 0, before[1].tobytes(): 1}


def test_the_genetic_algorithm_keeps_the_richest_and_never_breeds_the_poorest(monkeypatch):
    trainer = started(players=4, population=4, selection="genetic", mutation=0, crossover=0)
    before = generation_with(trainer, WORKED, monkeypatch)
    assert np.array_equal(trainer.population[0], before[3])
    assert {genes.tobytes() for genes in trainer.population} <= {genes.tobytes() for genes in before[1:]}


def test_paired_selection_cuts_the_losses_of_random_networks():
    options = {"players": 2, "population": 4, "tables": 10, "paired": True, "noise_margin": 2, "against": ["regular"]}
    trainer = started(**options)
    before = trainer._balances(trainer.population[:2], np.random.default_rng(1)).sum()
    assert before < -1000
    trainer.advance(0, 100)
    assert trainer._balances(trainer.population[:2], np.random.default_rng(1)).sum() > before / 2


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"players": 11}, "at most 10"),
        ({"game": "leduc.limit.2p"}, "limit hold'em only"),
        ({"game": "holdem.limit.3p", "players": 4}, "only one"),
        ({"population": 18}, "multiple of 4"),
        ({"population": 12, "paired": True}, "at least 20"),
        ({"selection": "genetic", "paired": True}, "genetic"),
        ({"margin": 5, "noise_margin": 2}, "not both"),
        ({"guided": True, "selection": "genetic"}, "--guided selects by"),
        ({"fixed_seats": 3}, "needs --fixed-opponents"),
        ({"fixed_seats": 10, "fixed_opponents": True}, "at most 9"),
        ({"tables": 10_000, "population": 100, "fixed_opponents": True}, "memory"),
        ({"against": ["open"]}, "only over sockets"),
    ],
)
def test_what_cannot_be_trained_is_refused(options, reason):
    with pytest.raises(InputError, match=reason):
        train("pareto", workers=0, **options)


def test_a_stored_file_plays_and_a_stored_run_goes_on(tmp_path):
    (tmp_path / "a.bot.checkpoint").write_bytes((STORED / "pareto.bot.checkpoint").read_bytes())
    options = TINY | {"head_start": True, "generations": 4, "workers": 0}
    assert fingerprint(tmp_path / "a.bot", resume=True, **options) == fingerprint(**options)
    match = play_match([STORED / "pareto.bot", "random"], hands=500, seed=1, in_process=True, workers=0)
    assert match.players[0].mbb_per_hand > 0


@pytest.mark.slow
def test_the_study_reports_all_four_figures(tmp_path, monkeypatch):
    monkeypatch.setattr("pokerdojo.training.core.loop.draw_curve", lambda *_: None)
    size = {"generations": 1, "runs": 1, "tables": 2, "judging_hands": 1, "conditions": ["both"], "paired": False}
    html, (table, *_) = study("pareto", tmp_path / "study.html", seed=1, workers=0, guided_runs=1, **size)
    assert "of 1 guided runs from a random start win significantly" in html
    assert all(f"Figure {number}" in html for number in (1, 2, 3, 4))
    ((condition, *cells),) = table.rows
    pareto, genetic, lead = (float(cell.split()[0].replace(",", "")) for cell in cells)
    assert (condition, lead) == ("both", pytest.approx(pareto - genetic, abs=1.5))


def runs_ending_at(*ends, curve=(0, 0, 0, 0)):
    points = [{"reference_mbb": mbb} for mbb in curve]
    return [ParetoRun(Estimate(end, 10, 100), Estimate(end, 10, 100), points) for end in ends]


def test_the_verdict_claims_only_what_the_intervals_show():
    ends = {"standard": (290, 300, 310), "head-start": (-100, 90, 280), "both": (-31, -30, -29)}
    runs = {name: {PARETO: runs_ending_at(*ends[name]), GENETIC: runs_ending_at(0, 0, 0)} for name in ends}
    assert verdict(runs) == (
        "With 95% confidence, Pareto selection beats the genetic algorithm in: standard. It loses to the genetic "
        "algorithm in: both. It cannot be told from the genetic algorithm in: head-start."
    )


def test_a_run_that_ends_in_a_dip_does_not_decide_the_verdict():
    pareto = runs_ending_at(-700, curve=[-700] * 20)
    dipping, sunk = (runs_ending_at(-1000, curve=[usual] * 19 + [-1000]) for usual in (-300, -1000))
    assert verdict({"standard": {PARETO: pareto, GENETIC: dipping}, "both": {PARETO: pareto, GENETIC: sunk}}) == (
        "In one run of each, Pareto selection beats the genetic algorithm in: both. It cannot be told from the "
        "genetic algorithm in: standard."
    )


def test_the_manual_lists_every_input():
    manual = (ROOT / "docs/reference/pareto-inputs.md").read_text("utf-8")
    for name, meaning in (input_meanings(False) | input_meanings(True)).items():
        assert f"| `{name}` | {meaning} |" in manual
