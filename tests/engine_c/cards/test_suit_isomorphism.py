from itertools import combinations, permutations
from random import Random

import pytest

from pokerdojo.engine_c.cards.cards import DECK, to_cards
from pokerdojo.engine_c.cards.suit_isomorphism import (
    _symmetry_fixing,
    isomorphism_classes,
    permute_suits,
    suit_permutations,
)
from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.native import lib


@pytest.mark.parametrize(("size", "published"), [(1, 13), (2, 169), (3, 1755)])
def test_the_numbers_of_classes_are_the_known_ones(size, published):
    assert len(isomorphism_classes(combinations(DECK, size))) == published


def test_the_order_of_the_rounds_counts():
    assert len(suit_permutations(to_cards("KsKh"))) == 4
    assert len(suit_permutations(to_cards("Ks"), to_cards("Kh"))) == 2


@pytest.mark.parametrize("seed", range(30))
def test_groups_and_classes_agree_with_brute_force(seed):
    random, deck = Random(seed), DECK[-12:]
    fixed = [random.sample(deck, random.randrange(4)) for _ in range(seed % 3)]
    group = [p for p in permutations(range(4)) if all(set(permute_suits(c, p)) == set(c) for c in fixed)]
    assert suit_permutations(*fixed)[0] == (0, 1, 2, 3)
    assert sorted(suit_permutations(*fixed)) == group

    deals, symmetry = list(combinations(deck, 3)), _symmetry_fixing(fixed)
    for members in isomorphism_classes(deals, *fixed):
        orbit = sorted({cardset(permute_suits(deals[members[0]], p)) for p in group})
        assert sorted(cardset(deals[member]) for member in members) == orbit
        assert [lib.pd_isomorphic_deals(symmetry, deal) for deal in orbit] == [len(orbit)] + [0] * (len(orbit) - 1)
