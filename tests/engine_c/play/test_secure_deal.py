"""The secure deal: ChaCha20 against RFC 8439, and the cards against a plain restatement of how they are drawn."""

import struct
from collections import Counter
from itertools import count

import pytest
from scipy.stats import chisquare

from pokerdojo.bots import make_bot
from pokerdojo.engine_c.native import ffi, lib
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.protocol import load_game

# Key, block counter, nonce and key stream: section 2.3.2, and the first three vectors of appendix A.1.
RFC_8439 = [
    (
        bytes(range(32)),
        1,
        bytes.fromhex("000000090000004a00000000"),
        "10f1e7e4d13b5915500fdd1fa32071c4c7d1f4c733c068030422aa9ac3d46c4e"
        "d2826446079faa0914c2d705d98b02a2b5129cd1de164eb9cbd083e8a2503c4e",
    ),
    (
        bytes(32),
        0,
        bytes(12),
        "76b8e0ada0f13d90405d6ae55386bd28bdd219b8a08ded1aa836efcc8b770dc7"
        "da41597c5157488d7724e03fb8d84a376a43b8f41518a11cc387b669b2ee6586",
    ),
    (
        bytes(32),
        1,
        bytes(12),
        "9f07e7be5551387a98ba977c732d080dcb0f29a048e3656912c6533e32ee7aed"
        "29b721769ce64e43d57133b074d839d531ed1f28510afb45ace10a1f4b794d6f",
    ),
    (
        bytes(31) + b"\1",
        1,
        bytes(12),
        "3aeb5224ecf849929b9d828db1ced4dd832025e8018b8160b82284f3c949aa5a"
        "8eca00bbb4a73bdad192b5c42f73f2fd4e273644c8b36125a64addeb006c13a0",
    ),
]
SEED = 0x0123456789ABCDEF_FEDCBA9876543210


def block(key, counter, nonce):
    words = ffi.new("uint32_t[16]")
    lib.pd_chacha20_block(struct.unpack("<8I", key), counter, struct.unpack("<3I", nonce), words)
    return list(words)


def dealt(seed, hands, game="holdem.limit.2p.reverse_blinds", first_hand=0):
    """The cards of each hand, in the order of its log line."""
    rules = load_game(game)
    seats = [make_bot("always-call", rules).policy] * rules.players
    names = [str(seat) for seat in range(rules.players)]
    table = TableLoop(rules, seats, [0] * len(seats), seed, names=names, first_hand=first_hand, secure_deal=True)
    return [line.split(":")[3].replace("|", "").replace("/", "") for line in table.play(hands).log.decode().split()]


@pytest.mark.parametrize(("key", "counter", "nonce", "stream"), RFC_8439)
def test_the_block_function_gives_the_rfcs_key_streams(key, counter, nonce, stream):
    assert struct.pack("<16I", *block(key, counter, nonce)).hex() == stream


def test_the_cards_are_drawn_as_documented():
    for hand, cards in enumerate(dealt(SEED, 20, "holdem.limit.10p")):  # 25 cards need a second block
        key, nonce = SEED.to_bytes(32, "little"), hand.to_bytes(12, "little")
        words = (word for counter in count() for word in block(key, counter, nonce))
        deck, expected = [rank + suit for suit in "cdhs" for rank in "23456789TJQKA"], ""
        for _ in range(25):
            index = next(word for word in words if word >= 2**32 % len(deck)) % len(deck)
            expected += deck[index]
            deck[index] = deck[-1]
            deck.pop()
        assert cards == expected


def test_every_bit_of_the_seed_changes_the_cards():
    assert len({dealt(seed, 1)[0] for seed in [SEED, *(SEED ^ 1 << bit for bit in range(128))]}) == 129


def test_a_table_can_start_at_any_hand():
    assert dealt(SEED, 5, first_hand=95) == dealt(SEED, 100)[95:]


def test_all_the_deals_of_a_small_deck_are_equally_likely():
    counts = Counter(dealt(SEED, 24_000, "leduc.limit.2p"))
    assert len(counts) == 6 * 5 * 4
    assert chisquare(list(counts.values())).pvalue > 0.001
