import random
from itertools import combinations
from math import sqrt
from statistics import fmean

import pytest
from phevaluator import evaluate_cards

from pokerdojo.engine_c.cards.equity import equity, quick_equity, showdown_shares
from pokerdojo.engine_c.cards.evaluator import evaluate
from pokerdojo.engine_c.cards.strength import hand_strength, quick_strength
from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.native import lib
from pokerdojo.runtime.errors import InputError
from support.hands import short_deck


def deal(chance, deck, *sizes):
    """Hands of the given sizes, and then the rest of the deck."""
    cards = iter(chance.sample(deck, len(deck)))
    return [*(tuple(next(cards) for _ in range(size)) for size in sizes), tuple(cards)]


def shares_on_every_deal(hole, board, unseen, opponents):
    ours = evaluate(hole + board)
    holdings = [(cardset(cards), evaluate(cards + board)) for cards in combinations(unseen, len(hole))]

    def deals(holdings, wanted, best, ties):
        if not wanted:
            yield 1 / (ties + 1) if best == ours else 0
            return
        for place, (cards, value) in enumerate(holdings):
            later = [other for other in holdings[place + 1 :] if not other[0] & cards] if wanted > 1 else []
            yield from deals(later, wanted - 1, max(best, value), ties + (value == ours))

    return deals(holdings, opponents, ours, 0)


def brute_force(hole, board, unseen, opponents=1, to_come=0):
    return fmean(
        fmean(shares_on_every_deal(hole, board + runout, [card for card in unseen if card not in runout], opponents))
        for runout in combinations(unseen, to_come)
    )


@pytest.mark.parametrize(
    ("hole", "published"), [("AsAd", 0.9996), ("2s2d", 0.9408), ("AsKd", 0.9376), ("7s2d", 0.1212), ("3s2d", 0.0037)]
)
def test_strength_before_the_flop_ranks_the_cards_as_they_stand(hole, published):
    assert hand_strength(hole) == pytest.approx(published, abs=5e-5)


def test_strength_on_a_flop_is_that_of_billings_and_others():
    assert hand_strength("AdQc", "3h4cJh") == (628 + 9 / 2) / 1081


def test_strength_of_every_starting_hand():
    values = {hole: evaluate(hole) for hole in combinations(range(52), 2)}
    for hole in random.Random(0).sample(sorted(values), 60) + [(a, b) for a, b in values if (a % 4, b % 4) == (0, 1)]:
        others = [value for other, value in values.items() if other[0] not in hole and other[1] not in hole]
        expected = fmean((values[hole] > value) + (values[hole] == value) / 2 for value in others)
        assert hand_strength(hole) == pytest.approx(expected)


@pytest.mark.parametrize("hole_size", [1, 2, 3])
@pytest.mark.parametrize("board_size", range(8))
def test_c_strength_agrees_with_brute_force_on_every_deck(hole_size, board_size):
    chance = random.Random(10 * hole_size + board_size)
    decks = [(ranks, suits) for ranks in range(1, 14) for suits in range(1, 5)]
    if hole_size == 3:
        decks = [(13, 4)] * (board_size == 4) + [(13, 1), (8, 2), (5, 3), (4, 4)]
    for ranks, suits in decks:
        if ranks * suits >= 2 * hole_size + board_size:
            hole, board, unseen = deal(chance, short_deck(ranks, suits), hole_size, board_size)
            found = lib.pd_hand_strength(cardset(hole), cardset(board), lib.pd_deck(ranks, suits))
            assert found == pytest.approx(brute_force(hole, board, unseen))
            assert found == hand_strength(hole, board, ranks=ranks, suits=suits)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ranks", "suits", "hole_size", "board_size", "to_come", "opponents"),
    [
        (3, 2, 1, 0, 1, 1),
        (4, 4, 1, 1, 1, 3),
        (13, 1, 1, 0, 0, 9),
        (3, 4, 2, 0, 3, 1),
        (6, 2, 3, 2, 2, 1),
        (6, 4, 2, 5, 0, 2),
        (5, 3, 2, 3, 1, 2),
        (9, 2, 2, 5, 0, 3),
        (6, 3, 2, 5, 0, 3),
        (4, 4, 2, 3, 0, 3),
        (3, 4, 2, 0, 0, 4),
        (6, 3, 2, 7, 0, 4),
        (8, 2, 2, 4, 0, 5),
    ],
)
def test_exact_equity_agrees_with_brute_force(ranks, suits, hole_size, board_size, to_come, opponents):
    chance = random.Random(opponents)
    for _ in range(8):
        hole, board, unseen = deal(chance, short_deck(ranks, suits), hole_size, board_size)
        found = equity(hole, board, opponents, board_size=board_size + to_come, ranks=ranks, suits=suits)
        assert found == pytest.approx(brute_force(hole, board, unseen, opponents, to_come), abs=1e-12)


@pytest.mark.parametrize("opponents", range(1, 10))
def test_sampling_agrees_with_counting(opponents):
    chance, samples = random.Random(opponents), 20_000
    for board_size, final_size in [(0, 0), (3, 3), (4, 5), (5, 5), (5, 5), (5, 5)]:
        hole, board, _ = deal(chance, short_deck(), 2, board_size)
        exact = equity(hole, board, opponents, board_size=final_size)
        sampled = equity(hole, board, opponents, board_size=final_size, samples=samples)
        assert sampled == pytest.approx(exact, abs=4 * sqrt(exact * (1 - exact) / samples) + 2 / samples)


@pytest.mark.slow
def test_known_equities():
    assert equity("AsAd") == pytest.approx(0.8520, abs=5e-5)
    assert equity("AsKs") == pytest.approx(0.6704, abs=5e-5)
    assert equity("AsAd", "", 2) == pytest.approx(0.734, abs=5e-4)
    assert equity("AsAd", "", 9, samples=200_000) == pytest.approx(0.311, abs=0.004)
    assert equity("2c3d", "AsKsQsJsTs", 9) == pytest.approx(0.1)
    assert equity("AsKs", "QsJsTs", 9) == pytest.approx(1)


def test_a_seed_repeats_its_samples_and_all_its_bits_count():
    seeds = [0, 0, 1, -1, 1 << 64, 1 << 127]
    found = [equity("Js9s", "", 3, samples=50_000, seed=seed) for seed in seeds]
    assert found[0] == found[1]
    assert len(set(found)) == len(seeds) - 1


def test_quick_answers_are_exact_only_where_that_is_quick():
    assert quick_equity("AsKd", "Kh9c4d") == equity("AsKd", "Kh9c4d")
    assert quick_strength("AsKd", "Kh9c4d", 5) == hand_strength("AsKd", "Kh9c4d", 5)
    assert quick_equity("AsKd", seed=3) == equity("AsKd", samples=2000, seed=3)
    assert quick_strength("AsKdQh", "", 2, seed=3) == hand_strength("AsKdQh", "", 2, samples=2000, seed=3)


def test_known_hands_agree_with_phevaluator():
    chance = random.Random(0)
    for players in (1, 2, 3, 6, 10):
        *holes, board, dead, unseen = deal(chance, short_deck(), *[2] * players, 3, 4)
        pots = []
        for runout in combinations(unseen, 2):
            places = [evaluate_cards(*hole, *board, *runout) for hole in holes]
            pots.append([(place == min(places)) / places.count(min(places)) for place in places])
        expected = [fmean(shares) for shares in zip(*pots, strict=True)]
        assert showdown_shares(holes, board, dead=dead) == pytest.approx(expected)
        assert showdown_shares(holes, board, dead=dead, samples=40_000) == pytest.approx(expected, abs=0.01)


def test_known_hands_on_a_finished_board_split_the_pot():
    assert showdown_shares(["AsKd", "AhKc", "QsQd"], "Ad7c4h2s9d") == (0.5, 0.5, 0)


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        (lambda: equity("AsKd", "", 9), "give `samples`"),
        (lambda: equity("AsKd", "", board_size=7), "give `samples`"),
        (lambda: equity(""), "1 to 3 cards"),
        (lambda: equity("AsKdQhJc"), "1 to 3 cards"),
        (lambda: equity("AsKd", "As2c3c"), "As appears twice"),
        (lambda: equity("AsKd", "", 0), "opponents"),
        (lambda: equity("AsKd", "", 10), "opponents"),
        (lambda: equity("AsKd", "", 1.5), "opponents"),
        (lambda: equity("AsKd", samples=0), "samples"),
        (lambda: equity("AsKd", samples=2**31), "samples"),
        (lambda: equity("AsKd", samples=5, seed="x"), "seed"),
        (lambda: equity("AsKd", "2c3c4c", board_size=2), "board_size is 2"),
        (lambda: equity("AsKd", board_size=8), "board_size"),
        (lambda: equity("AsKd", ranks=14), "ranks"),
        (lambda: equity("AsKd", suits=0), "suits"),
        (lambda: equity("As2s", ranks=9), "2s is not in a deck"),
        (lambda: equity("AsKs", ranks=4, suits=2), "only 6 left"),
        (lambda: hand_strength("AsKs", range(8)), "at most 7"),
        (lambda: showdown_shares([]), "1 to 10 hands"),
        (lambda: showdown_shares([[card] for card in range(11)]), "1 to 10 hands"),
        (lambda: showdown_shares("AsKd"), "one hand for each player"),
        (lambda: showdown_shares(["AsKd", "QcQd"], dead="Kd"), "Kd appears twice"),
        (lambda: showdown_shares(["AsKs", "AhKh"], ranks=4, suits=2), "only 4 left"),
    ],
)
def test_an_impossible_question_names_its_cause(question, cause):
    with pytest.raises(InputError, match=cause):
        question()
