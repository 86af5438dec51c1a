"""Every input on hands worked out from its description. An input of the group that is not listed must be 0."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, islice

import numpy as np
import pytest

from pokerdojo.bots.probing import view_at
from pokerdojo.bots.strategies.pareto.head_start import head_start
from pokerdojo.engine_c.game.hand import Hand, deals
from pokerdojo.engine_c.strategies.pareto import NetworkPolicy, Networks, input_meanings
from pokerdojo.protocol.games import GAMES
from support.hands import judge

TEN, THREE, TWO = (GAMES[f"holdem.limit.{size}"] for size in ("10p", "3p", "2p.reverse_blinds"))
SHORT = replace(THREE, stacks=(200, 30, 70))
NETWORKS = Networks(head_start())


def between(first, last, postflop):
    names = list(input_meanings(postflop))
    return names[names.index(first) : names.index(last) + 1]


TABLE = between("bets_to_call", "opponent_all_in", False)
OPPONENT_STATS = between("rival_looseness", "our_aggression", False)
SEAT = between("small_blind", "first_in", False)
STARTING = between("holds_ace", "premium", False)
HISTORY = between("we_raised_preflop", "late_bet", True)
STANDING = ["strength", "strength_against_four", "near_nuts", "nuts", "field_strength"]
CARDS = [name for name in between("odds_to_draw", "new_card_hit", True) if name not in STANDING]

STARTING_HANDS = {
    "AsAd": "holds_ace pair aces_or_kings big_pair high_rank low_rank pair_rank points playable premium",
    "8s8d": "pair medium_pair high_rank=6/12 low_rank=6/12 pair_rank=7/13 points=9/21 playable",
    "2s2d": "pair small_pair pair_rank=1/13 points=6/21",
    "AsKs": "holds_ace holds_king suited connected suited_connector suited_ace big_ace broadway high_rank "
    "low_rank=11/12 straights=1/4 points=13/21 playable premium",
    "JhKh": "holds_king holds_jack suited one_gap suited_king broadway high_rank=11/12 low_rank=9/12 straights=2/4 "
    "points=10/21 playable",
    "QdTc": "holds_queen holds_ten offsuit one_gap broadway high_rank=10/12 low_rank=8/12 straights=3/4 points=7/21",
    "5dAc": "holds_ace offsuit weak_ace high_rank low_rank=3/12 straights=1/4 points=6/21",
    "9d6d": "suited two_gaps low_cards high_rank=7/12 low_rank=4/12 straights=2/4 points=6/21",
    "7c2d": "offsuit unconnected low_cards high_rank=5/12",
}

BETTING = [
    (TEN, "", "bets_to_call=1/2 facing_one_bet pot_odds=10/25 pot_size=15/115 unraised opponents multiway yet_to_act "
     "lateness=2/9 first_in"),
    (TEN, "cfrfcfr", "bets_to_call=3/4 facing_more_bets pot_odds=30/125 pot_size=95/195 raises=2/3 reraised "
     "opponents=6/9 multiway yet_to_act=5/9 already_in=1/9 lateness acts_last button"),
    (THREE, "rrr", "bets_to_call=2/3 facing_more_bets pot_odds=20/110 pot_size=90/190 raises=3/4 reraised capped "
     "invested=20/60 opponents=2/9 yet_to_act=1/9 already_in=1/9 lateness acts_last we_raised button"),
    (THREE, "r", "bets_to_call=15/25 facing_more_bets pot_odds=15/50 pot_size=35/135 raises=1/2 invested=5/45 "
     "opponents=2/9 yet_to_act=1/9 already_in=1/9 acts_first raiser_behind small_blind"),
    (TWO, "c", "can_check pot_size=20/120 unraised invested=10/50 opponents=1/9 heads_up closes_action already_in=1/9 "
     "acts_first big_blind"),
    (SHORT, "rcr", "bets_to_call=1/2 facing_one_bet pot_odds=10/80 pot_size=70/170 raises=2/3 reraised invested=20/60 "
     "opponents=2/9 yet_to_act=1/9 lateness acts_last we_raised short_stack=190/240 opponent_all_in button"),
]  # fmt: skip

HISTORIES = {
    "rcc/": "leader_to_act preflop_raises=1/2",
    "rcc/cc": "we_raised_preflop we_led preflop_raises=1/2",
    "rcc/ccr": "leader_bets_again preflop_raises=1/2 we_checked late_bet",
    "crrcc/ccrr": "we_raised_preflop we_led preflop_raises=2/3 we_checked check_raised",
    "ccc/rcc/c": "leader_checked earlier_raises=1/2",
    "ccc/rrcc/ccc/r": "nobody_led earlier_raises=2/3",
}

BOARDS = {
    "AsKd/Kh7c2d": "flop top_pair top_pair_or_better category=1/8 kicker top_kicker overcards=1/2 ace_in_hand "
    "board_rainbow board_high_rank=11/12 board_broadway=1/5",
    "Ks9s/As7s9d": "odds_to_draw flop middle_pair category=1/8 kicker=12/13 top_kicker ranks_over_pair=1/2 flush_draw "
    "nut_flush_draw two_card_draw pair_and_draw outs=9/15 board_two_suited board_ace board_high_rank "
    "board_broadway=1/5",
    "9h8h/7h6h2d/Kc": "odds_to_draw turn nothing kicker=8/13 better_kickers=4/5 flush_draw open_ended two_card_draw "
    "double_draw outs board_two_suited board_high_rank=11/12 board_broadway=1/5 new_overcard",
    "9h8h/7h6h2d/Kc/2c": "river nothing category=1/8 kicker=8/13 better_kickers=4/5 missed_draw board_paired "
    "board_two_suited board_high_rank=11/12 board_broadway=1/5 new_board_pair",
    "Ac2c/3c4hKd": "flop nothing kicker overcards=1/2 ace_in_hand backdoor_flush_draw gutshot two_card_draw "
    "outs=4/15 board_rainbow board_high_rank=11/12 board_broadway=1/5",
    "3s3d/KhKc7d/7s": "turn nothing underpair category=2/8 pocket_pair ranks_over_pair=2/3 board_paired board_two_pair "
    "board_rainbow board_high_rank=11/12 board_broadway=2/5 new_board_pair",
    "QsQd/9h8h2c/5h": "turn overpair top_pair_or_better category=1/8 uses_both pocket_pair overcards "
    "better_straights=1/2 better_flushes=10/11 flush_possible straight_possible board_high_rank=7/12 new_flush_card "
    "new_straight_card",
    "Js4d/KhJc8d/4s": "turn middle_pair two_pair top_pair_or_better two_pair_or_better category=2/8 uses_both "
    "ranks_over_pair=1/2 board_rainbow board_high_rank=11/12 board_broadway=2/5 new_card_hit",
    "2s2h/Kh7c2d": "flop bottom_pair set top_pair_or_better two_pair_or_better category=3/8 uses_both pocket_pair "
    "ranks_over_pair=2/3 board_rainbow board_high_rank=11/12 board_broadway=1/5",
    "Ks5h/KhKc2d": "flop top_pair trips top_pair_or_better two_pair_or_better category=3/8 kicker=4/13 "
    "better_kickers=8/9 board_paired board_rainbow board_high_rank=11/12 board_broadway=2/5",
    "5s2d/9h8c7d/6s": "turn straight top_pair_or_better two_pair_or_better category=4/8 kicker=4/13 "
    "better_kickers=5/6 better_straights=2/3 board_rainbow straight_possible board_four_straight "
    "board_high_rank=7/12 new_straight_card",
    "JsTd/9h8c7d": "flop straight top_pair_or_better two_pair_or_better category=4/8 uses_both kicker=10/13 "
    "better_kickers=3/4 overcards nut_straight board_rainbow straight_possible board_high_rank=7/12",
    "Kh3d/Ah9h4h/2c/8h": "river flush top_pair_or_better two_pair_or_better category=5/8 kicker=12/13 "
    "better_straights=1/2 nut_flush flush_possible board_four_flush straight_possible board_ace board_high_rank "
    "board_broadway=1/5 new_flush_card",
    "Th3h/Ah9h4h": "flop flush top_pair_or_better two_pair_or_better category=5/8 uses_both kicker=9/13 "
    "better_kickers=3/4 better_flushes=3/4 flush_possible board_ace board_high_rank board_broadway=1/5",
    "9s9d/5h5c5d": "flop overpair full_house top_pair_or_better two_pair_or_better category=6/8 uses_both pocket_pair "
    "overcards board_paired board_trips board_rainbow board_high_rank=3/12",
    "5sAd/5h5c5d": "flop top_pair quads_or_better top_pair_or_better two_pair_or_better category=7/8 kicker "
    "top_kicker overcards=1/2 ace_in_hand board_paired board_trips board_rainbow board_high_rank=3/12",
}


def inputs(game, betting, cards="AsKd/Kh7c2d/9s/3s", policy=None):
    hole, *rounds = cards.split("/")
    board = "".join(f"/{dealt}" for dealt in rounds[: betting.count("/")])
    return (policy or NetworkPolicy(game, NETWORKS)).forward_pass(view_at(Hand(game, betting), hole, board)).inputs


def listed(text):
    return {name: float(Fraction(value or 1)) for name, _, value in (word.partition("=") for word in text.split())}


def standing(view):
    """By trying every other holding: the strength, and whether none is ahead."""
    ours, unseen = judge([*view.hole, *view.board]), set(range(52)) - {*view.hole, *view.board}
    theirs = [judge([*hole, *view.board]) for hole in combinations(unseen, 2)]
    return np.mean([(ours > other) + (ours == other) / 2 for other in theirs]), ours >= max(theirs)


def assert_only(found, group, text):
    assert {name: found[name] for name in group if found[name]} == pytest.approx(listed(text), abs=1e-6)


@pytest.mark.parametrize("hole", STARTING_HANDS)
def test_starting_hands(hole):
    found = inputs(TEN, "", hole)
    assert_only(found, STARTING, STARTING_HANDS[hole])
    assert found["starting_strength"] == pytest.approx(standing(view_at(Hand(TEN), hole))[0])


@pytest.mark.parametrize(("game", "betting", "expected"), BETTING)
def test_the_table(game, betting, expected):
    assert_only(inputs(game, betting), TABLE + SEAT, expected)


@pytest.mark.parametrize("betting", HISTORIES)
def test_the_hand_so_far(betting):
    assert_only(inputs(THREE, betting), HISTORY, HISTORIES[betting])


@pytest.mark.parametrize("cards", BOARDS)
def test_cards_after_the_flop(cards):
    """The pot odds are 10 in 90 on the flop, and 20 in 110 on the turn."""
    betting = "rrfc/" + "cc/" * (cards.count("/") - 1) + "r"
    assert_only(inputs(THREE, betting, cards), CARDS, BOARDS[cards])


@pytest.mark.parametrize("cards", ["JsTd/9h8c7d", "AsKd/Kh7c2d", "9h8h/7h6h2d/Kc"])
def test_strength_against_every_holding(cards):
    view = view_at(Hand(THREE, "ccc/" * cards.count("/")), cards[:4], cards[4:])
    strength, nuts = standing(view)
    expected = [strength, strength**4, strength >= 0.97, nuts, strength**2]
    found = inputs(THREE, view.betting, cards)
    assert [found[name] for name in STANDING] == pytest.approx(list(map(float, expected)), abs=1e-6)


def test_opponent_statistics_follow_their_seats_round_the_table():
    policy = NetworkPolicy(THREE, NETWORKS)
    assert [inputs(THREE, "", policy=policy)[name] for name in OPPONENT_STATS] == pytest.approx(
        [0.3, 0.1, 0.4, 0.4] * 2 + [0.3, 0.4]
    )
    # On our right, the button raises and bets. We call from the small blind and then fold. The big blind folds at once.
    policy.observe(Hand(THREE, "rcf/crf", "2c3c|4c5c|6c7c/8d9dTd").view(0))
    raiser = np.array([2.5 / 6, 1.5 / 6, 4 / 7, 2 / 5])
    folder = np.array([1.5 / 6, 0.5 / 6, 2 / 5, 2 / 5])
    ours = [2.5 / 6, 2 / 6]
    for betting, rival in (("", folder), ("rc", folder), ("cr", raiser), ("r", raiser)):
        found = inputs(THREE, betting, policy=policy)
        assert [found[name] for name in OPPONENT_STATS] == pytest.approx([*rival, *(raiser + folder) / 2, *ours])
    policy.observe(Hand(THREE, "fcc/rf", "2c3c|4c5c|6c7c/8d9dTd").view(0))
    assert inputs(THREE, "", policy=policy)["rival_folding"] == pytest.approx(3 / 6)


def test_every_input_is_worked_out_somewhere():
    texts = [*STARTING_HANDS.values(), *(row[2] for row in BETTING), *HISTORIES.values(), *BOARDS.values()]
    worked = {*listed(" ".join(texts)), *STANDING, *OPPONENT_STATS, "starting_strength"}
    assert worked == {*input_meanings(False), *input_meanings(True)}
    assert (len(input_meanings(False)), len(input_meanings(True))) == (69, 109)


def test_no_input_is_constant_or_a_copy_or_out_of_range_or_moved_by_hidden_cards():
    rng, game = random.Random(1), replace(TEN, stacks=(35, 90, 400, 400, 400) * 2)
    watching, blind = NetworkPolicy(game, NETWORKS), NetworkPolicy(game, NETWORKS)
    rows, others = ([], []), deals(game, 2)
    for hand in islice(deals(game, 1), 300):
        while not hand.finished:
            view = hand.view(hand.actor)
            found = watching.forward_pass(view).inputs
            rows[view.round > 0].append(list(found.values()))
            hand.apply(
                rng.choice(hand.legal_actions if hand.number % 2 else [view.check_or_fold(), *hand.legal_actions])
            )
        assert found == blind.forward_pass(view).inputs
        watching.observe(hand.view(0))
        # What a showdown reveals must leave no trace either, so one of the two sees the same betting with other cards.
        other = next(others)
        for move in hand.history:
            other.apply(move.action)
        blind.observe(other.view(0))
    # Some hands are too rare to count on being dealt.
    rows[True].extend(list(inputs(THREE, "ccc/" * cards.count("/"), cards).values()) for cards in BOARDS)
    for postflop, values in enumerate(map(np.array, rows)):
        assert 0 <= values.min() < values.max() <= 1
        assert not [name for name, seen in zip(input_meanings(postflop), values.T, strict=True) if not np.ptp(seen)]
        assert np.unique(values, axis=1).shape == values.shape
