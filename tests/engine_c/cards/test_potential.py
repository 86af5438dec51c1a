from itertools import combinations

import numpy as np
import pytest

from pokerdojo.engine_c.cards.cards import to_cards
from pokerdojo.engine_c.cards.equity import equity
from pokerdojo.engine_c.cards.evaluator import evaluate_many
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.cards.potential import effective_potential, preflop_wins
from pokerdojo.engine_c.cards.strength import hand_strength
from pokerdojo.runtime.errors import InputError

PREFLOP_CASES = 2_097_572_400


def by_every_case(hole, board):
    """The definition, over every opposing holding and every way to finish the board."""
    unseen = sorted(set(range(52)) - {*hole, *board})
    holdings, runouts = (np.array(list(combinations(unseen, size)), np.uint8) for size in (2, 5 - len(board)))
    masks = [(1 << cards.astype(np.int64)).sum(axis=1) for cards in (holdings, runouts)]
    holding, runout = np.nonzero((masks[0][:, None] & masks[1]) == 0)

    def values(known, drawn):
        return evaluate_many(np.hstack([np.tile(np.array(known, np.uint8), (len(drawn), 1)), drawn])).astype(int)

    now = np.sign(evaluate_many([hole + board]).astype(int) - values(board, holdings))[holding]
    end = np.sign(
        values(hole + board, runouts)[runout] - values(board, np.hstack([holdings[holding], runouts[runout]]))
    )
    return ((end > 0).sum() + ((now < 0) & (end == 0)).sum() / 2) / (len(now) + (now < 0).sum() / 2)


@pytest.mark.slow
@pytest.mark.parametrize("cards", ["AdQc3h4cJh", "7h2h9hThJh", "5c5d5hKsKd", "2c3dAsKsQs", "9s8sTs7d2c"])
def test_potential_on_the_flop_counts_every_case(cards):
    cards = list(to_cards(cards))
    assert effective_potential(cards[:2], cards[2:]) == pytest.approx(by_every_case(cards[:2], cards[2:]), abs=1e-12)


def test_potential_on_random_turns_counts_every_case():
    rng = np.random.default_rng(1)
    for deck in [range(52), range(24), [card for card in range(52) if card % 4 < 2]] * 20:
        cards = rng.permutation(deck)[:6].tolist()
        assert effective_potential(cards[:2], cards[2:]) == pytest.approx(
            by_every_case(cards[:2], cards[2:]), abs=1e-12
        )


def test_potential_on_the_river_is_strength():
    assert effective_potential("AdQc", "3h4cJh9s9d") == hand_strength("AdQc", "3h4cJh9s9d")


def test_preflop_figures_are_the_authors():
    strengths = [hand_strength(hole) for hole in ("AsAh", "2s2h", "AsKh", "7s2h", "3s2h")]
    assert strengths == pytest.approx([0.9996, 0.9408, 0.9376, 0.1212, 0.0037], abs=5e-5)
    assert [preflop_wins(hole) / PREFLOP_CASES for hole in ("AsAh", "3s2h")] == pytest.approx(
        [0.84933, 0.2924], abs=2e-5
    )
    assert [effective_potential(hole) for hole in ("3s2h", "2s2h", "AsAh")] == pytest.approx([0, 0.3616, 1], abs=3e-4)


@pytest.mark.slow
def test_the_table_of_preflop_wins_agrees_with_counting_and_with_equity():
    for hole in ("7d7c", "Kh9h", "4cJs"):
        assert preflop_wins(hole) == preflop_wins(hole, recount=True)
    for name in HAND_CLASSES:
        hole = f"{name[0]}s{name[1]}{'s' if name.endswith('s') else 'h'}"
        from_ties = equity(hole, samples=40_000) - preflop_wins(hole) / PREFLOP_CASES
        assert -0.006 < from_ties < 0.045, name


@pytest.mark.parametrize(("hole", "board"), [("As", ""), ("AsKs", "2c"), ("AsKs", "As2c3c")])
def test_other_cards_are_refused(hole, board):
    with pytest.raises(InputError):
        effective_potential(hole, board)
