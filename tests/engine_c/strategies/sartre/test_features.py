"""Hand categories and board textures."""

from itertools import combinations

import pytest
from hypothesis import given, strategies as st

from pokerdojo.engine_c.cards.cards import DECK
from pokerdojo.engine_c.cards.matchups import HAND_CLASSES
from pokerdojo.engine_c.cards.strength import hand_strength
from pokerdojo.engine_c.strategies.sartre.features import card_features
from pokerdojo.protocol import load_game

HOLDEM = load_game()


@pytest.mark.parametrize(
    ("hole", "board", "category"),
    [
        ("AhKh", "9h6h2c", "overcards, ace-high-flush-draw-uses-both"),  # the paper's
        ("AhKc", "9h6h2h", "overcards, ace-high-flush-draw-uses-one"),
        ("Qh3h", "9h6h2c", "one-overcard-strong-kicker, strong-flush-draw-uses-both"),
        ("7h3h", "Kh9hQc", "no-pair-weak-kicker, weak-flush-draw-uses-both"),
        ("AhKh", "9h6d2c", "overcards, backdoor-flush-draw"),
        ("AhKh", "9h6d2c3s", "overcards"),
        ("AhKh", "9h6h2c3s8d", "overcards"),
        ("9c8d", "7h6sKd", "no-pair-weak-kicker, open-ended-straight-draw-uses-both"),
        ("9c8d", "6h5sKd", "no-pair-weak-kicker, gutshot-straight-draw-uses-both"),
        ("9c2d", "8h7s6d", "one-overcard-weak-kicker, open-ended-straight-draw-uses-one"),
        ("Ac2d", "KhKs7d", "one-overcard-top-kicker"),
        ("3c3d", "Kh9s6d", "underpair"),
        ("6cAd", "Kh9s6d", "bottom-pair-top-kicker"),
        ("9c2d", "Kh9s6d", "middle-pair-weak-kicker"),
        ("TcTd", "Kh9s4d", "middle-pocket-pair"),
        ("KcQd", "Kh8s4d", "top-pair-strong-kicker"),
        ("KcAd", "Kh4s4d", "top-pair-top-kicker"),
        ("AcAd", "Kh9s6d", "overpair"),
        ("3c3d", "KhKs9d9c5h", "no-pair"),
        ("9c6c", "Kh9s6d", "two-pair"),
        ("Kc6c", "Kh9s6d", "two-pair-with-top"),
        ("9c2c", "Kh9s9d", "trips-weak-kicker"),
        ("9c9d", "Kh9s2d", "set"),
        ("Ac2d", "3h4s5d", "straight-uses-both"),
        ("Tc2d", "9h8s7d6c", "straight-uses-one"),
        ("2c2d", "9h8s7d6c5h", "board-plays"),
        ("Kh2h", "Ah9h4h", "ace-high-flush-uses-both"),
        ("3h2c", "Ah9h4hJh", "weak-flush-uses-one"),
        ("9c2d", "9hKsKd9d", "full-house-uses-one"),
        ("9c9d", "9hKsKd", "full-house-uses-both"),
        ("9c9d", "9h9sKd", "four-of-a-kind"),
        ("9h8h", "7h6h5h", "straight-flush"),
    ],
)
def test_worked_examples_of_categories(hole, board, category):
    assert card_features(HOLDEM, hole, board).category_name == category


@pytest.mark.parametrize(
    ("board", "texture"),
    [
        ("Kh9h4h", "flush-possible"),  # these four are the paper's
        ("Kh9h4h2h", "flush-highly-possible"),
        ("9h8s7d", "straight-possible"),
        ("9h8s7d6c", "straight-highly-possible"),
        ("Kh9h4d", "plain"),
        ("9h7s5d", "plain"),
        ("Ah2s3d", "straight-possible"),
        ("KhAs2d", "plain"),
        ("9h9s4d", "paired"),
        ("9h8h7h7d6c", "flush-possible, straight-highly-possible, paired"),
        ("", "no board"),
    ],
)
def test_worked_examples_of_textures(board, texture):
    assert card_features(HOLDEM, "QcJc", board).texture_name == texture


def test_starting_hands_are_the_169_classes():
    assert {card_features(HOLDEM, hole).category_name for hole in combinations(DECK, 2)} == set(HAND_CLASSES)


@given(deck=st.permutations(DECK), suits=st.permutations(range(4)), shown=st.sampled_from([0, 3, 4, 5]))
def test_features_ignore_the_names_of_suits_and_the_order_of_cards(deck, suits, shown):
    features = card_features(HOLDEM, deck[:2], deck[2 : 2 + shown])
    renamed = [DECK[card // 4 * 4 + suits[card % 4]] for card in deck[: 2 + shown]]
    assert card_features(HOLDEM, renamed[1::-1], renamed[:1:-1]) == features
    assert features.is_valid
    assert -1e-9 < hand_strength(deck[:2], deck[2 : 2 + shown]) - features.min_strength < 0.01
