"""Made hands and draws: worked examples, and draws checked by dealing every next card."""

import random

import pytest

from pokerdojo.engine_c import Category, category, evaluate
from pokerdojo.engine_c.cards.cards import DECK, Card
from pokerdojo.engine_c.cards.hand_features import PairKind, StraightDraw, hand_features
from pokerdojo.runtime.errors import InputError


@pytest.mark.parametrize(
    ("hole", "board", "expected"),
    [
        ("AsKd", "", {"pair": PairKind.NONE, "overcards": 2, "kicker": 14, "made_with": 0}),
        ("2s2d", "", {"pair": PairKind.OVER, "pocket_pair": True, "kicker": 0, "made_with": 2}),
        ("QsKd", "Kh7c2d", {"pair": PairKind.TOP, "kicker": 12, "better_kickers": 1, "made_with": 1}),
        ("9s9d", "Kh7c2d", {"pair": PairKind.MIDDLE, "made_with": 2, "overcards": 0}),
        ("As2s", "Kh7c2d", {"pair": PairKind.BOTTOM, "overcards": 1, "better_kickers": 0}),
        ("3s3d", "Kh7c4d", {"pair": PairKind.UNDER}),
        ("AsQd", "7h7c2d", {"category": Category.PAIR, "pair": PairKind.NONE, "made_with": 0}),
        ("7s7d", "Kh7c2d", {"category": Category.THREE_OF_A_KIND, "made_with": 2}),
        ("3s3d", "KhKc7d7s2c", {"category": Category.TWO_PAIR, "made_with": 0}),
        ("Ts2d", "9h8c7d6s5c", {"board_category": Category.STRAIGHT, "made_with": 1, "board_connected": 5}),
        ("Ks2s", "As7s9d", {"flush_draw": True, "suited_with": 2, "better_flush_cards": 0, "board_suited": 2}),
        ("Qs2d", "As7s9s", {"flush_draw": True, "suited_with": 1, "better_flush_cards": 1}),
        ("Qh2d", "As7s9s3s", {"flush_draw": False}),
        ("9s8d", "7h6c2d", {"straight_draw": StraightDraw.OPEN_ENDED, "straight_draw_with": 2}),
        ("9s2d", "8h7c6d", {"straight_draw": StraightDraw.OPEN_ENDED, "straight_draw_with": 1}),
        ("As2d", "3h4cKd", {"straight_draw": StraightDraw.GUTSHOT, "board_connected": 2}),
        ("AsKd", "9h8c7d6s", {"straight_draw": StraightDraw.NONE}),
    ],
)
def test_worked_examples(hole: str, board: str, expected: dict[str, int]) -> None:
    features = hand_features(hole, board)._asdict()
    assert {name: features[name] for name in expected} == expected


def has_straight(cards: list[Card]) -> bool:
    ranks = {card.rank for card in cards} | {1 for card in cards if card.rank == 14}
    return any(ranks >= set(range(low, low + 5)) for low in range(1, 11))


def has_flush(cards: list[Card]) -> bool:
    return any(sum(card.suit == suit for card in cards) >= 5 for suit in "cdhs")


def test_draws_are_what_the_next_card_completes() -> None:
    rng = random.Random(1)
    for _ in range(600):
        cards = rng.sample(DECK, rng.choice((5, 6, 7)))
        board, unseen = cards[2:], [card for card in DECK if card not in cards]
        features = hand_features(cards[:2], board)
        straights = {card.rank for card in unseen if has_straight([*cards, card]) and not has_straight([*board, card])}
        flushes = any(has_flush([*cards, card]) and not has_flush([*board, card]) for card in unseen)
        assert features.category == category(evaluate(cards))
        assert features.straight_draw == (0 if has_straight(cards) else min(len(straights), 2))
        assert features.flush_draw == (flushes and not has_flush(cards))


@pytest.mark.parametrize(("hole", "board"), [("", "2c3c4c"), ("AsKs", "As2c3c"), ("As", "2c3c4c5c6c7c8c9c")])
def test_impossible_cards_are_refused(hole: str, board: str) -> None:
    with pytest.raises(InputError):
        hand_features(hole, board)
