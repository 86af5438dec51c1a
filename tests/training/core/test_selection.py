import numpy as np
import pytest

from pokerdojo.training.core import selection


def test_the_fittest_come_first_and_equals_keep_their_order():
    assert selection.fittest([1, 5, 3, 5], 3).tolist() == [1, 3, 2]


@pytest.mark.parametrize(("fitness", "shares"), [([-2, -1, 1], [0, 1 / 4, 3 / 4]), ([7, 7], [1 / 2, 1 / 2])])
def test_roulette_draws_by_the_lead_over_the_worst(fitness, shares):
    drawn = selection.roulette(fitness, 20_000, np.random.default_rng(1))
    assert np.bincount(drawn) / len(drawn) == pytest.approx(shares, abs=0.015)


def test_a_tournament_of_two_picks_rank_r_of_n_with_chance_2r_less_1_in_n_squared():
    drawn = selection.tournament([30, 10, 20], 20_000, np.random.default_rng(1))
    assert np.bincount(drawn) / len(drawn) == pytest.approx([5 / 9, 1 / 9, 3 / 9], abs=0.015)


@pytest.mark.parametrize(
    ("one", "verdict"), [([101, -100], True), ([100, 100], False), ([500, -101], False), ([0, 0], False)]
)
def test_dominance_with_a_margin(one, verdict):
    assert selection.dominates(one, [0, 0], margin=100) == verdict


def test_ranks_agree_with_the_definition():
    rows = np.random.default_rng(2).integers(6, size=(40, 3)).tolist()
    counts = [sum(other != row and all(map(int.__ge__, other, row)) for other in rows) for row in rows]
    assert [counts[index] for index in selection.pareto_best(rows, 15)] == sorted(counts)[:15]


def test_an_oversized_front_keeps_those_that_dominate_the_most():
    assert selection.pareto_best([[9, 0], [0, 9], [5, 5], [4, 4]], 2).tolist() == [2, 0]


def test_novelty_is_the_mean_distance_to_the_nearest_others():
    places = np.array([0, 1, 3, 10])
    distances = abs(places[:, None] - places)
    assert selection.novelty(distances, 2).tolist() == [2, 1.5, 2.5, 8]
    assert selection.novelty(distances, 10)[0] == pytest.approx(14 / 3)
