"""The value function's weights are fixed before the hands that they score."""

import numpy as np
import pytest

from pokerdojo.analysis.variance_reduction.aivat.weights import Prior, WeightFit

PRIOR, TRUE_WEIGHTS = Prior(np.zeros(3), np.eye(3)), np.array([1.0, -2.0, 0.5])
NUMBERS = np.arange(600, dtype=np.uint32)


def hands(seed):
    random = np.random.default_rng(seed)
    corrections = random.normal(size=(len(NUMBERS), 3))
    return 5 + corrections @ TRUE_WEIGHTS + random.normal(0, 0.1, len(NUMBERS)), corrections


def test_it_learns_the_weights_and_keeps_the_mean():
    late = WeightFit(PRIOR).estimates(NUMBERS, *hands(0))[200:]
    assert late.std() < 0.11 and late.mean() == pytest.approx(5, abs=0.02)


@pytest.mark.parametrize("numbers", [NUMBERS, NUMBERS // 2], ids=["one seating", "twins in turn"])
@pytest.mark.parametrize("first_changed", [0, 32, 100, 400])
def test_a_payoff_changes_no_weight_of_its_own_deal_or_of_an_earlier_one(numbers, first_changed):
    payoffs, corrections = hands(0)
    changed = payoffs + 100 * corrections[:, 0] * (first_changed <= NUMBERS)
    before, after = (each - WeightFit(PRIOR).estimates(numbers, each, corrections) for each in (payoffs, changed))
    assert after[: first_changed + 2] == pytest.approx(before[: first_changed + 2], abs=1e-9)
    assert abs(after[-1] - before[-1]) > 0.01


def test_a_second_seating_in_one_file_learns_nothing_from_its_twins():
    both = WeightFit(PRIOR).estimates(np.tile(NUMBERS, 2), *map(np.concatenate, zip(hands(0), hands(1), strict=True)))
    assert both[len(NUMBERS) :] == pytest.approx(WeightFit(PRIOR).estimates(NUMBERS, *hands(1)))


def test_the_size_of_the_batches_changes_nothing():
    (payoffs, corrections), fit = hands(0), WeightFit(PRIOR)
    parts = [fit.estimates(*(each[at : at + 7] for each in (NUMBERS, payoffs, corrections))) for at in NUMBERS[::7]]
    assert np.concatenate(parts) == pytest.approx(WeightFit(PRIOR).estimates(NUMBERS, payoffs, corrections))
