"""The two evolutions, and the study."""

import shutil

import numpy as np
import pytest
from scipy.stats import chi2_contingency

from pokerdojo.analysis.statistics.estimates import difference_of_proportions
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.strategies.pushfold.thresholds import single_factor
from pokerdojo.dealer import play_tournaments
from pokerdojo.protocol.structure import load_structure
from pokerdojo.runtime.errors import InputError
from pokerdojo.training import study, train
from pokerdojo.training.pushfold import genomes
from pokerdojo.training.pushfold.scoring import ScoringTask, prize_shares
from support.paths import V1


def test_genes_reflect_at_both_bounds():
    assert genomes.reflected(np.array([-1.5, 0, 13.5, 15, 29])).tolist() == [1.5, 0, 13.5, 13, 1]


@pytest.mark.parametrize(("mutate", "changed"), [("gene", 0.2), ("child", 0.2 / 16)])
def test_breeding_keeps_the_elites_and_mutates_at_its_rate(mutate, changed):
    population = np.full((3000, 16), 7.0)
    population[[5, 9]] = [[1], [2]]
    fitness = np.zeros(3000)
    fitness[[5, 9]] = 1, 2
    children = genomes.next_generation(
        population, fitness, genomes.GeneticSettings(2, 0.7, 0.2, 2, mutate), np.random.default_rng(1)
    )
    assert children[:2].tolist() == [[2] * 16, [1] * 16]
    shocks = children[children % 1 != 0] - 7
    assert shocks.size / children.size == pytest.approx(changed, rel=0.1)
    assert shocks.std() == pytest.approx(2, rel=0.1)


def test_seven_children_in_ten_mix_two_parents():
    population = np.repeat(np.linspace(0, 13, 2000)[:, None], 16, axis=1)
    breeding = genomes.GeneticSettings(0, 0.7, 0, 2, "gene")
    children = genomes.next_generation(population, population[:, 0], breeding, np.random.default_rng(1))
    assert np.mean(np.ptp(children, axis=1) > 0) == pytest.approx(0.7, abs=0.04)
    assert children.mean() == pytest.approx(13 * 2 / 3, rel=0.03)  # the better of two uniform draws


def test_the_papers_strategies_win_about_what_they_did_against_sklanskys_system():
    """Its blinds are unknown, so only roughly: it has 20.1% and 71.2%."""
    trial = ScoringTask(load_structure(), (parse_spec("sklansky-basic"),), 3000, 1)
    rates = [prize_shares(trial, single_factor(*choice)).mean() for choice in (("none", 4, 4), ("bet", 9, 0))]
    assert rates == pytest.approx([0.201, 0.712], abs=0.04)


@pytest.mark.slow
@pytest.mark.parametrize("genome", ["paper", "fine"])
def test_evolution_finds_a_bot_that_beats_hand_strength_alone_on_fresh_tournaments(genome, tmp_path):
    train("pushfold", tmp_path / "a.bot", genome=genome, tournaments=40, generations=12, fresh=0, seed=1, workers=0)
    result = play_tournaments([tmp_path / "a.bot"], field="sklansky-basic", seed=2, in_process=True, workers=0)
    assert result.players[0].win_rate > 0.45


@pytest.mark.slow
def test_a_checkpoint_of_the_first_format_resumes_to_the_same_bot(tmp_path):
    for name in ("pushfold.bot", "pushfold.bot.checkpoint"):
        shutil.copy(V1 / name, tmp_path)
    options = {"population": 4, "tournaments": 10, "fresh": 0, "generations": 4, "seed": 1}
    resumed = train("pushfold", tmp_path / "pushfold.bot", resume=True, workers=0, **options)
    assert resumed.product.data.fingerprint == train("pushfold", workers=2, **options).product.data.fingerprint


def test_training_follows_the_payouts():
    """Folding everything often outlasts seven wild players, and almost never beats the last."""
    folding, field = single_factor("none", 0, 0), (parse_spec("pushfold-threshold:x=13"),)
    one, three = (
        prize_shares(ScoringTask(load_structure(payouts=paid), field, 200, 1), folding) for paid in (1, "50,30,20")
    )
    assert one.mean() < 0.05 < 0.2 < three.mean()
    with pytest.raises(InputError, match="only 10 places"):
        train("pushfold", payouts=[1] * 11, workers=0)


def test_the_z_test_is_the_usual_one():
    """The counts of the paper's closest call, in its Table VI."""
    expected = chi2_contingency([[1165, 3835], [1095, 3905]], correction=False).pvalue
    assert difference_of_proportions(1165, 1095, 5000).p_value == pytest.approx(expected)


@pytest.mark.slow
def test_a_tiny_study_has_every_figure_and_table(tmp_path):
    page = study("pushfold", tmp_path / "study.html", tournaments=2, final=40, generations=2, seed=1, workers=0).html
    for title in (
        *(f"Figure {number}" for number in range(1, 10)),
        *(f"Table {n}:" for n in ("III", "IV", "V", "VI", "VII")),
    ):
        assert title in page
    assert "paper 86.8%" in page
    assert "does not significantly beat" in page
    assert "kill-phil (reconstruction)" in page
