"""Dominance and crowding on worked matrices, and breeding against the paper's rates."""

import numpy as np
import pytest

from pokerdojo.bots.strategies.pareto.head_start import head_start
from pokerdojo.engine_c.strategies.pareto import why_invalid
from pokerdojo.training.pareto import crowding, genetics


def rng():
    return np.random.default_rng(1)


@pytest.mark.parametrize(
    ("lead", "dominates"),
    [
        ([101, 0, 0], True),
        ([101, -100, -100], True),
        ([100, 100, 100], False),
        ([5000, 5000, -101], False),
        ([0, 0, 0], False),
    ],
)
def test_dominance_with_the_papers_margin(lead, dominates):
    at_two_tables = np.array([[np.add(lead, 30)], [[-30, -30, -30]]], float)
    assert crowding.dominant(at_two_tables, 100).tolist() == [dominates]


def test_a_margin_from_the_noise_asks_for_a_steady_lead():
    steady, swinging = np.array([1.0, 2, 3, 2]), np.array([500.0, -300, 400, -200])
    assert crowding.standard_error(steady) == pytest.approx(2 * np.sqrt(2 / 3))
    children = [[steady, 0 * steady], [swinging, 0 * steady], [steady, -swinging], [10 * steady, -steady]]
    advantages = np.transpose(children, (2, 0, 1))
    assert crowding.dominant(advantages, 100).tolist() == [False, True, False, False]
    assert crowding.dominant_beyond_noise(advantages, 2).tolist() == [True, False, False, False]


def test_each_child_faces_the_parent_that_it_is_most_like():
    parents = genetics.random_population(4, rng())
    children = genetics.mutated(parents, 0.2, rng())
    assert np.array_equal(crowding.match_children_to_parents(parents, children[[1, 0, 2, 3]]), children)


def test_random_networks_reach_all_of_the_papers_567_and_887_connections():
    population = genetics.random_population(300, rng())
    ends = population["source"] * 8 + population["target"]
    assert [len(np.unique(ends[:, network])) for network in (0, 1)] == [567, 887]
    assert why_invalid(population) is None
    assert why_invalid(genetics.mutated(population, 1, rng())) is None


def test_mutation_makes_about_three_changes_in_each_network():
    parents = np.repeat(head_start()[None], 1000, axis=0)
    children = genetics.mutated(parents, 0.02, rng())
    # A new neuron is now and then the old one.
    assert 2.7 < genetics.differences(parents, children).mean() / 2 < 3
    steps = children["weight"] - parents["weight"]
    assert steps[steps != 0].std() == pytest.approx(0.2, abs=0.01)


def test_half_of_the_couples_trade_up_to_two_fifths_of_their_connections():
    parents = genetics.random_population(2000, rng())
    children, others = genetics.crossover(parents, 0.5, rng()), parents[genetics.partners(2000)]
    traded = children != parents
    assert np.array_equal(children[traded], others[traded])
    assert np.array_equal(traded[::2], traded[1::2])
    shares = traded.mean(axis=(1, 2))
    assert (shares > 0).mean() == pytest.approx(0.5, abs=0.05)
    assert shares[shares > 0].mean() == pytest.approx(0.2, abs=0.02)


def test_convergence_of_a_worked_population():
    population = np.repeat(head_start()[None], 3, axis=0)
    assert genetics.convergence(population) == 1
    population[1] = population[1][:, ::-1]
    population["weight"][1] += 0.05
    assert genetics.convergence(population) == 1
    population["weight"][2, 0] -= 0.25
    assert genetics.convergence(population) == pytest.approx((2 + 4 * 0.5) / 6)
