import subprocess
import sys
from itertools import combinations
from math import comb

import numpy as np
import pytest
from phevaluator import evaluate_cards

from pokerdojo.engine_c.cards.evaluator import (
    CATEGORY_SHIFT,
    Category,
    category,
    evaluate,
    evaluate_many,
    simd_path,
    simd_paths,
)
from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.runtime.errors import InputError
from support.hands import judge, short_deck

PATHS = ["portable", "avx2", "avx512"]
SEVEN_CARD_COUNTS = [23_294_460, 58_627_800, 31_433_400, 6_461_620, 6_180_020, 4_047_644, 3_473_184, 224_848, 41_584]


@pytest.fixture(params=PATHS)
def path(request, monkeypatch):
    if request.param not in simd_paths():
        pytest.skip(f"this processor has no {request.param}")
    monkeypatch.setenv("POKERDOJO_SIMD", request.param)
    return request.param


def random_hands(count, size, deck=range(52)):
    decks = np.tile(np.array(deck, np.uint8), (count, 1))
    return np.random.default_rng(size).permuted(decks, axis=1)[:, :size].copy()


def varied_hands(count, size):
    """Short decks make the rare hands common: fours, several threes, straight flushes, two flushes at once."""
    low_cards = [card for card in range(52) if card // 4 in (12, 0, 1, 2, 3, 4)]
    decks = [range(52), short_deck(4, 4), short_deck(13, 2), short_deck(7, 2), low_cards]
    return np.concatenate([random_hands(count, size, deck) for deck in decks])


def places(keys):
    place = {key: number for number, key in enumerate(sorted(set(keys)))}
    return [place[key] for key in keys]


def all_hands(size):
    """Every hand, in an order where those within the lowest n cards come first."""
    hands = np.zeros((1, 0), np.uint8)
    for held in range(size):
        tops = range(held, 52)
        hands = np.concatenate([np.insert(hands[: comb(top, held)], held, top, axis=1) for top in tops])
    return hands


@pytest.mark.slow
def test_every_seven_card_hand_falls_in_the_known_counts(path):
    fives = all_hands(5)
    hands = np.pad(fives, ((0, 0), (0, 2)))
    counts, distinct = np.zeros(9, int), set()
    for sixth, seventh in combinations(range(5, 52), 2):
        batch = hands[: comb(sixth, 5)]
        batch[:, 5], batch[:, 6] = sixth, seventh
        values = evaluate_many(batch)
        values.sort()
        counts += np.diff(values.searchsorted(np.arange(10, dtype=np.uint32) << CATEGORY_SHIFT))
        distinct.update(values[1:][values[1:] != values[:-1]].tolist(), values[:1].tolist())
    assert counts.sum() == 133_784_560
    assert counts.tolist() == SEVEN_CARD_COUNTS
    assert len(distinct) == 4824


def test_five_card_hands_have_7462_values_in_the_order_of_phevaluator(path):
    hands = all_hands(5)
    _, first = np.unique(evaluate_many(hands), return_index=True)
    assert [evaluate_cards(*hand) for hand in hands[first].tolist()] == list(range(7462, 0, -1))


@pytest.mark.parametrize("size", [6, 7])
def test_order_agrees_with_phevaluator(size):
    hands = varied_hands(3000, size).tolist()
    assert places([evaluate(hand) for hand in hands]) == places([-evaluate_cards(*hand) for hand in hands])


def test_order_and_category_agree_with_a_plain_judge_for_one_to_ten_cards():
    hands = [hand for size in range(1, 11) for hand in varied_hands(50, size).tolist()]
    values, keys = [evaluate(hand) for hand in hands], [judge(hand) for hand in hands]
    assert places(values) == places(keys)
    assert [category(value) for value in values] == [key[0] for key in keys]


def test_the_better_of_two_flushes_plays():
    assert evaluate("2c3c4c5c6c AsKsQsJs9s") == evaluate("2h3h4h5h6h")
    assert category(evaluate("AsKsQsJs9s AdAhKd")) is Category.FULL_HOUSE


@pytest.mark.parametrize("size", range(1, 11))
def test_a_batch_gives_the_values_of_single_hands(path, size):
    hands = varied_hands(300, size)
    expected = [evaluate(hand) for hand in hands.tolist()]
    assert evaluate_many(hands).tolist() == expected
    for count in range(70):  # a copy ends where its rows do, so a sanitizer sees any read beyond them
        assert evaluate_many(hands[:count].copy()).tolist() == expected[:count]


@pytest.mark.parametrize("count", [0, 7, 33, 2500])
def test_c_ranks_sets_of_mixed_sizes(path, count):
    hands = [hand for size in range(1, 11) for hand in varied_hands(50, size).tolist()][:count]
    values = ffi.new("uint32_t[]", count)
    lib.pd_evaluate_sets_on(PATHS.index(path), [cardset(hand) for hand in hands], count, values)
    assert list(values) == [evaluate(hand) for hand in hands]


@pytest.mark.slow
@pytest.mark.parametrize("board_size", range(6))
def test_each_path_counts_the_holdings_that_a_hand_beats(path, board_size):
    for cards in varied_hands(25, 2 + board_size).tolist():
        hole, board = cards[:2], cards[2:]
        holdings = np.array(list(combinations(set(range(52)) - set(cards), 2)))
        theirs = evaluate_many(np.hstack([holdings, np.tile(np.array(board, int), (len(holdings), 1))]))
        found = lib.pd_standing_on(PATHS.index(path), cardset(hole), cardset(board), cardset(range(52)))
        ours = evaluate(cards)
        assert (found.ahead, found.tied, found.all) == ((ours > theirs).sum(), (ours == theirs).sum(), len(theirs))


def test_any_layout_and_integer_type_is_read():
    hands = random_hands(100, 7)
    expected = evaluate_many(hands).tolist()
    frozen = np.frombuffer(hands.tobytes(), np.uint8).reshape(hands.shape)
    for same in (hands.tolist(), hands.astype(">i4"), np.asfortranarray(hands), hands[:, ::-1], frozen):
        assert evaluate_many(same).tolist() == expected
    assert evaluate_many(hands[::-3]).tolist() == expected[::-3]


@pytest.mark.parametrize("size", [2, 5, 7, 9])
def test_a_bad_card_anywhere_names_its_row(path, size):
    hands = random_hands(75, size)
    for row in range(len(hands)):
        column = row % size
        for code, cause in [(hands[row, column - 1], "twice"), *((code, "not a card") for code in (52, 64, 128, 255))]:
            spoilt = hands.copy()
            spoilt[row, column] = code
            with pytest.raises(InputError, match=f"row {row}: .*{cause}"):
                evaluate_many(spoilt)


@pytest.mark.parametrize(
    ("hands", "cause"),
    [
        ([1, 2, 3], "shape"),
        (np.zeros((2, 2, 2), np.uint8), "shape"),
        (np.zeros((3, 0), np.uint8), "1 to 10 cards"),
        ([list(range(11))], "1 to 10 cards"),
        ([[1, 2], [3]], "same number"),
        ([[1.0, 2.5]], "integer"),
        ([[True, False]], "integer"),
        ([["As", "Kd"]], "integer"),
        ([[1, 2], [3, 260]], "row 1: 260 is not a card"),
        (np.array([[1, -1]], np.int8), "row 0: -1 is not a card"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "masked"),
    ],
)
def test_a_bad_array_is_refused(hands, cause):
    with pytest.raises(InputError, match=cause):
        evaluate_many(hands)


def test_an_empty_hand_is_refused():
    with pytest.raises(InputError, match="1 to 10 cards"):
        evaluate("")


def test_the_environment_chooses_the_path(monkeypatch):
    monkeypatch.delenv("POKERDOJO_SIMD", raising=False)
    assert simd_path() == simd_paths()[-1]
    monkeypatch.setenv("POKERDOJO_SIMD", "portable")
    assert simd_path() == "portable"
    monkeypatch.setenv("POKERDOJO_SIMD", "avx-2")
    with pytest.raises(InputError, match="did you mean 'avx2'"):
        evaluate_many([[0]])
    monkeypatch.setenv("POKERDOJO_SIMD", "avx512")
    monkeypatch.setattr("pokerdojo.engine_c.cards.evaluator.simd_paths", lambda: ["portable"])
    with pytest.raises(InputError, match="cannot run avx512"):
        evaluate_many([[0]])


def test_a_bot_does_not_pay_for_numpy():
    program = """
import sys
from pokerdojo.engine_c.cards import evaluator
from pokerdojo.engine_c.cards import matchups
from pokerdojo.engine_c.cards import strength
evaluator.evaluate("AsKs"), matchups.hand_class("AsKs"), strength.quick_strength("AsKs")
sys.exit("numpy" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
