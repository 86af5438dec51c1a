"""Each expectation over two ranges agrees with a plain sum over every pair of holdings and every deal."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from pokerdojo.engine_c.cards.evaluator import evaluate
from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.play.holdings import holdings_of
from pokerdojo.engine_c.statistics.joint_range import JointRange
from pokerdojo.protocol import load_game

GAME = replace(load_game("holdem.limit.2p.reverse_blinds"), ranks=6, suits=2)
DECK, HOLDINGS = deck_of(GAME), holdings_of(GAME).tolist()
RANDOM = np.random.default_rng(0)
WEIGHTS = RANDOM.random((2, len(HOLDINGS))) ** 3 * (RANDOM.random((2, len(HOLDINGS))) < 0.3)


def outcomes(board, size):
    """Each pair of holdings with `size` more cards: its weight, the holdings' indices, and those cards."""
    for first, second in np.argwhere(np.outer(*WEIGHTS)).tolist():
        dead = [*HOLDINGS[first], *HOLDINGS[second], *board]
        if len(set(dead)) == len(dead):
            for deal in combinations([card for card in DECK if card not in dead], size):
                yield WEIGHTS[0, first] * WEIGHTS[1, second], first, second, deal


def margin(board):
    rows = [
        (np.sign(evaluate([*HOLDINGS[a], *board, *deal]) - evaluate([*HOLDINGS[b], *board, *deal])), weight)
        for weight, a, b, deal in outcomes(board, 5 - len(board))
    ]
    return np.average(np.array(rows)[:, 0], weights=np.array(rows)[:, 1])


def deal_probabilities(board, size):
    found = Counter()
    for weight, _, _, deal in outcomes(board, size):
        found[cardset(deal)] += weight
    return {deal: weight / found.total() for deal, weight in found.items()}


@pytest.mark.parametrize("player", [0, 1])
def test_holding_probabilities(player):
    expected = np.zeros(len(HOLDINGS))
    for weight, *holdings, _ in outcomes(DECK[:3], 0):
        expected[holdings[player]] += weight
    found = JointRange(GAME, WEIGHTS, DECK[:3]).holding_probabilities(player)
    assert found == pytest.approx(expected / expected.sum())


def test_few_deals_are_listed_with_their_probabilities():
    deals, probabilities = JointRange(GAME, WEIGHTS, DECK[:3]).next_deals(1, 5, 0)
    assert dict(zip(deals.tolist(), probabilities, strict=True)) == pytest.approx(deal_probabilities(DECK[:3], 1))


def test_many_deals_are_drawn_by_their_probabilities():
    draws, expected = 200_000, deal_probabilities([], 3)
    deals, probabilities = JointRange(GAME, WEIGHTS).next_deals(3, draws, 0)
    counts = Counter(deals.tolist())
    chi_square = sum((counts[deal] - draws * p) ** 2 / (draws * p) for deal, p in expected.items())
    assert probabilities.sum() == pytest.approx(1) and set(counts) <= set(expected)
    assert chi_square < len(expected) + 4 * np.sqrt(2 * len(expected))


@pytest.mark.parametrize(("shown", "tolerance"), [(5, 1e-12), (4, 1e-12), (3, 1e-12), (0, 0.006)])
def test_the_showdown_margin_is_exact_or_unbiased(shown, tolerance):
    board = DECK[1::2][:2] + DECK[6::2] if shown == 5 else DECK[1::2][:shown]
    assert JointRange(GAME, WEIGHTS, board).showdown_margin(400_000, 0) == pytest.approx(margin(board), abs=tolerance)


def test_sampled_equities_are_close_and_do_not_depend_on_the_other_deals():
    joint, turns = JointRange(GAME, WEIGHTS, DECK[:3]), DECK[3::4]
    deals = np.array([cardset([turn]) for turn in turns], np.uint64)
    found = np.mean([joint.equities(deals, 4096, seed) for seed in range(300)], axis=0)
    assert found == pytest.approx([(1 + margin([*DECK[:3], turn])) / 2 for turn in turns], abs=0.004)
    assert joint.equities(deals[1:2], 100, 3)[0] == joint.equities(deals, 100, 3)[1]


def test_ranges_that_cannot_meet_do_not_hang():
    one = np.eye(len(HOLDINGS))[0]
    joint = JointRange(GAME, [one, one])
    assert not len(joint.next_deals(3, 10, 0)[0]) and joint.showdown_margin(10, 0) == 0
