"""The tournament's rules, judged from its log by a referee that shares no code with it."""

import re
from collections import Counter
from itertools import pairwise

import pytest
from hypothesis import given, settings, strategies as st
from phevaluator import evaluate_cards
from scipy.stats import chisquare

from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.engine_c.play.tournament import TournamentSeries
from pokerdojo.protocol import Hand
from pokerdojo.protocol.acpc.table_line import read_table_line
from pokerdojo.protocol.structure import load_structure


def series_of(structure, bots, key=1, **options):
    seats = range(structure.seats)
    policies = [parse_spec(bots[seat % len(bots)]).player(structure.game, seat).policy() for seat in seats]
    return TournamentSeries(structure, policies, list(seats), key, **options)


def logged_hands(structure, bots, key=1):
    """The hands of one tournament, and its places."""
    finished = series_of(structure, bots, key, names=[str(seat) for seat in range(structure.seats)]).play(1)
    *lines, _ = finished.log.splitlines()
    hands = []
    for table, state in zip(lines[::2], lines[1::2], strict=True):
        _, _, betting, cards, values, _ = state.decode().split(":")
        hands.append((read_table_line(table), betting, cards, [int(value) for value in values.split("|")]))
    return hands, list(finished.places)


def paid_chip_by_chip(game, betting, cards):
    """Each layer of single chips belongs to those still in who paid into it, and layers with the same owners pool."""
    hand = Hand(game, betting, cards)
    paid = [stack - behind for stack, behind in zip(game.stacks, hand.stacks, strict=True)]
    live = [position for position, folded in enumerate(hand.folded) if not folded]
    holes, _, board = cards.partition("/")
    shown = [re.findall("[2-9TJQKA][cdhs]", hole + board) for hole in holes.split("|")]
    rank = {position: evaluate_cards(*shown[position]) if len(live) > 1 else 0 for position in live}
    pots = Counter()
    for layer in range(max(paid)):
        pots[tuple(position for position in live if paid[position] > layer)] += sum(amount > layer for amount in paid)
    won = [-amount for amount in paid]
    for owners, chips in pots.items():
        winners = [position for position in owners if rank[position] == min(map(rank.get, owners))]
        for chip in range(chips):
            won[winners[chip % len(winners)]] += 1
    return won


@settings(max_examples=60)
@given(
    stacks=st.lists(st.sampled_from([1, 2, 7, 30, 30, 61]), min_size=2, max_size=10),
    antes=st.sampled_from(["0", "0,1", "2,3"]),
    bots=st.sampled_from([["random"], ["always-call"], ["random", "kill-phil", "baker-la", "always-fold"]]),
    key=st.integers(0, 2**64 - 1),
)
def test_a_referee_agrees_with_every_hand_and_place(stacks, antes, bots, key):
    structure = load_structure(stacks=stacks, levels="1/2,2/5,7/15", antes=antes, hands_per_level="3,2")
    hands, places = logged_hands(structure, bots, key)
    chips, out = dict(enumerate(stacks)), {}
    for number, (game, betting, cards, values) in enumerate(hands):
        assert dict(zip(game.seats, game.stacks, strict=True)) == chips
        first = game.seats.index(min(chips))
        assert list(game.seats[first:] + game.seats[:first]) == sorted(chips)
        assert game.level == 1 + (number >= 3) + (number >= 5)
        small, big, ante, _ = structure.levels[game.level - 1]
        assert game.blinds == ((big, small) if len(chips) == 2 else (small, big, *[0] * (len(chips) - 2)))
        assert game.antes == (ante,) * len(chips)
        assert values == paid_chip_by_chip(game, betting, cards)
        for seat, stack, value in zip(game.seats, game.stacks, values, strict=True):
            chips[seat] += value
            if not chips[seat]:
                out[seat] = number, stack
                del chips[seat]
        assert sum(chips.values()) == sum(stacks)
    (winner,) = chips
    lasted = out | {winner: (len(hands), 0)}
    assert places == [1 + sum(other > lasted[seat] for other in lasted.values()) for seat in range(len(stacks))]


@pytest.mark.parametrize("key", range(20))
def test_the_button_moves_on_and_nobody_has_the_big_blind_twice_heads_up(key):
    hands, _ = logged_hands(load_structure(seats=5, stacks=60), ["kill-phil", "random"], key)
    for (before, *_), (game, *_) in pairwise(hands):
        if game.players == 2:
            big_blind_before = before.seats[before.players > 2]
            assert game.seats[0] == min(game.seats, key=lambda seat: (seat - big_blind_before - 1) % 5)
        else:
            assert game.seats[-1] == min(game.seats, key=lambda seat: (seat - before.seats[-1] - 1) % 5)


def test_heads_up_the_button_has_the_small_blind_and_acts_first_only_before_the_flop():
    (game, betting, cards, _), *_ = logged_hands(load_structure(seats=2), ["always-call"])[0]
    assert game.blinds == (20, 10)
    assert [move.position for move in Hand(game, betting, cards).history] == [1, 0, 0, 1, 0, 1, 0, 1]


def table(stacks, blinds):
    antes, seats = "|".join("0" * len(stacks.split("|"))), "|".join(map(str, range(len(stacks.split("|")))))
    fields = f"version=1 tournament=0 level=1 first=2 seats={seats} stacks={stacks} blinds={blinds} antes={antes}"
    return read_table_line(f"#pokerdojo table {fields}".encode())


def test_the_odd_chip_goes_to_the_first_winner_after_the_button():
    hand = Hand(table("50|50|50", "5|10|0"), "cfc/cc/cc/cc", "2c3c|2d3d|2h3h/AsKsQs/Js/Ts")
    assert hand.payoffs == (-5, 3, 2)


def test_a_short_big_blind_is_all_in_and_wins_only_what_it_covered():
    hand = Hand(table("50|7|50", "5|10|0"), "r50c///", "KcKd|AcAd|QcQd/2s3h7d/8s/Jh")
    assert hand.payoffs == (36, 14, -50)


def test_a_tournament_that_would_never_end_is_decided_by_chips():
    structure = load_structure(stacks="500,700,600", levels="1/2", most_hands=30)
    hands, places = logged_hands(structure, ["always-fold"])
    assert (len(hands), places) == (30, [3, 1, 2])


def test_without_rotation_ten_equal_bots_each_win_about_a_tenth():
    places = series_of(load_structure(), ["kill-phil"]).play(5_000).places
    wins = [places[seat::10].count(1) for seat in range(10)]
    assert sum(wins) == 5_000
    assert chisquare(wins).pvalue > 0.01


def holes_by_seat(hands):
    return [dict(zip(game.seats, cards.split("/")[0].split("|"), strict=True)) for game, _, cards, _ in hands]


def test_a_seat_gets_the_same_cards_however_the_others_play():
    tight, wild = (holes_by_seat(logged_hands(load_structure(), [bot])[0]) for bot in ("sklansky-basic", "baker-la"))
    pairs = list(zip(tight, wild, strict=False))
    assert any(one.keys() != other.keys() for one, other in pairs)
    assert all(one[seat] == other[seat] for one, other in pairs for seat in one.keys() & other.keys())


def test_every_card_is_as_likely_in_every_place():
    structure = load_structure(stacks=10**6, levels="1/2", most_hands=1)
    log = series_of(structure, ["always-call"], names=list("abcdefghij")).play(3_000).log.decode()
    deals = [re.findall("[2-9TJQKA][cdhs]", line.split(":")[3]) for line in log.splitlines() if line[0] == "S"]
    assert {len(set(deal)) for deal in deals} == {25}
    counts = Counter(place for deal in deals for place in enumerate(deal))
    assert len(counts) == 25 * 52
    assert chisquare(list(counts.values())).pvalue > 0.01


def test_leaving_a_tournament_early_gives_the_same_place():
    bots = ["sklansky-improved", "kill-phil"]
    whole, early = (series_of(load_structure(), bots, only_seat=seat).play(300).places for seat in (None, 0))
    assert whole[::10] == early[::10]
    assert 0 in early
