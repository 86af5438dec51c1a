import random
from dataclasses import replace

import pyspiel
import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

from pokerdojo.protocol import Action, Game, Hand, IllegalActionError, Kind, NotationError, View, deals, load_game
from support.games import any_action, games, no_limit_game
from support.hands import judge, short_deck

LIMIT, NO_LIMIT = load_game(), load_game("holdem.nolimit.2p.reverse_blinds")


def open_spiel_can_load(game):
    """It needs a blind, and has the reference's fault with limit games of five or more."""
    return any(game.blinds) and (game.no_limit or game.players < 5)


def in_open_spiel(game):
    def words(numbers):
        return " ".join(map(str, numbers))

    settings = {
        "betting": "nolimit" if game.no_limit else "limit",
        "bettingAbstraction": "fullgame" if game.no_limit else "fcpa",
        "numPlayers": game.players,
        "numRounds": game.rounds,
        "blind": words(game.blinds),
        "stack": words(game.stacks),
        "firstPlayer": words(first + 1 for first in game.first_players),
        "maxRaises": words(game.max_raises),
        "numSuits": game.suits,
        "numRanks": game.ranks,
        "numHoleCards": game.hole_cards,
        "numBoardCards": words(game.board_cards),
    }
    return pyspiel.load_game(
        "universal_poker", settings | ({} if game.no_limit else {"raiseSize": words(game.raise_sizes)})
    )


def played_out(game, seed):
    hand, chance = next(deals(game, seed)), random.Random(seed)
    while not hand.finished:
        hand.apply(any_action(hand, chance))
    return hand


@pytest.mark.slow
@settings(max_examples=400, suppress_health_check=list(HealthCheck))
@given(games(short_limit_stacks=False).filter(open_spiel_can_load), st.integers(0, 2**32 - 1))
def test_legal_actions_and_payoffs_agree_with_open_spiel(game, seed):
    finished = played_out(game, seed)
    deck = short_deck(game.ranks, game.suits)
    cards = (deck.index(card) for cards in (*finished.holes, finished.board) for card in cards)
    ours, theirs = next(deals(game, seed)), in_open_spiel(game).new_initial_state()
    for move in (*finished.history, None):
        while theirs.is_chance_node():
            theirs.apply_action(next(cards))
        if move is None:
            break
        least, most = (ours.raise_range if game.no_limit else (2, 2)) if ours.can_raise else (0, -1)
        assert theirs.current_player() == ours.actor
        assert theirs.legal_actions() == [*[0] * ours.can_fold, 1, *range(max(least, 2), most + 1)]
        if move.action == Action.raise_to(1):  # OpenSpiel numbers a raise by its size, and 1 is the call
            return
        ours.apply(move.action)
        theirs.apply_action(move.action.to or move.action.kind)
    assert theirs.is_terminal()
    # OpenSpiel's short decks keep the lowest ranks, so only there can a straight have a low ace.
    if game.ranks == 13 or game.ranks < 5 or game.hole_cards + game.board_size < 5:
        assert theirs.returns() == pytest.approx(ours.payoffs, abs=1e-4)


def plain_payoffs(hand):
    """A pot for each chip of depth, shared among the best hands that reach it."""
    won = [-spent for spent in hand.spent]
    for depth in range(1, max(hand.spent) + 1):
        payers = [position for position, spent in enumerate(hand.spent) if spent >= depth]
        ranks = {p: judge([*hand.holes[p], *hand.board]) for p in payers if not hand.folded[p]}
        winners = [position for position, rank in ranks.items() if rank == max(ranks.values())]
        for position in winners:
            won[position] += len(payers) / len(winners)
    return won


@pytest.mark.slow
@settings(max_examples=200)
@given(games(), st.integers(0, 2**32 - 1))
def test_side_pots_conserve_chips_and_agree_with_a_plain_count(game, seed):
    hand = played_out(game, seed)
    assert sum(hand.payoffs) == pytest.approx(0, abs=1e-9)
    assert hand.payoffs == pytest.approx(plain_payoffs(hand))
    assert all(spent <= stack for spent, stack in zip(hand.spent, game.stacks, strict=True))


@pytest.mark.slow
@given(games(), st.integers(0, 2**32 - 1))
def test_no_seat_is_sent_a_card_that_it_may_not_see(game, seed):
    hand = played_out(game, seed)
    for position in range(game.players):
        for view in hand.views(position):
            contested = view.finished and view.folded.count(False) > 1
            shown = [p for p in range(game.players) if p == position or (contested and not view.folded[p])]
            allowed = [
                *(card for p in shown for card in hand.holes[p]),
                *hand.board[: sum(game.board_cards[: view.round + 1])],
            ]
            assert str(view).split(":")[4].replace("|", "").replace("/", "") == "".join(map(str, allowed))
            assert str(View(game, str(view))) == str(view)


def test_a_call_of_the_blind_leaves_the_big_blind_its_option():
    hand = Hand(LIMIT, "c")
    assert (hand.round, hand.actor, hand.can_raise) == (0, 0, True)


def test_three_raises_cap_the_first_round():
    hand = Hand(LIMIT, "rrr")
    assert (hand.spent, hand.legal_actions) == ((30, 40), (Action.FOLD, Action.CALL))


@pytest.mark.parametrize("betting", ["cc/", "crc/", "rrc/"])
def test_position_0_opens_the_flop(betting):
    assert (Hand(LIMIT, betting).round, Hand(LIMIT, betting).actor) == (1, 0)


def test_the_least_raise_follows_the_last():
    assert Hand(NO_LIMIT, "r200r2179").raise_range == (4158, 20_000)


def test_an_all_in_for_less_than_a_raise_is_legal():
    hand = Hand(NO_LIMIT, "r200r1250c/cr2000r19900r20000")
    assert (hand.actor, hand.legal_actions) == (0, (Action.FOLD, Action.CALL))


def test_a_short_all_in_reopens_the_betting():
    hand = Hand(no_limit_game(19, 200, 16, 200), "r16cr19c")
    assert (hand.actor, hand.raise_range) == (3, (30, 200))


@pytest.mark.parametrize(
    ("game", "betting", "cards", "payoffs"),
    [
        (no_limit_game(100, 100, 300, 300), "r300ccc///", "AsAh|AdAc|KsKh|QsQh/2c7d9c/3d/4h", (100, 100, 100, -300)),
        (no_limit_game(100, 100, 100), "cfc/cc/cc/cc", "2c3d|4c4d|2h3h/AsKsQs/Js/Ts", (-1, 0.5, 0.5)),
        (LIMIT, "cc/cc/cc/cc", "7c5s|Kd6c/4d8s4h/7d/8c", (10, -10)),
    ],
)
def test_worked_showdowns(game, betting, cards, payoffs):
    assert Hand(game, betting, cards).payoffs == payoffs


def test_a_finished_hand_has_no_legal_action():
    hand = Hand(LIMIT, "f")
    assert hand.legal_actions == ()
    with pytest.raises(IllegalActionError, match="the hand is over"):
        hand.apply(Action.CALL)


@pytest.mark.parametrize(
    ("cards", "fault"), [("AsAs|KdKc", "As appears twice"), ("10cAs|", "T for ten"), ("AsKs|QdQc2c7d9h", "'/'")]
)
def test_bad_cards_are_named(cards, fault):
    with pytest.raises(NotationError, match=fault):
        Hand(LIMIT, "cc/", cards)


def test_a_round_ends_its_raising_before_64_actions():
    hand = Hand(replace(LIMIT, max_raises=(255,) * 4))
    while hand.can_raise:
        hand.apply(Action.RAISE)
    assert len(hand.history) == 63


class TestFaultsOfTheReference:
    def test_a_short_stack_cannot_lower_the_bet(self):
        hand = Hand(replace(load_game("holdem.limit.3p"), stacks=(15, 100, 100)), "r")
        assert Kind.RAISE not in [action.kind for action in hand.legal_actions]
        assert hand.after(Action.CALL).bet == 20

    def test_a_large_table_needs_no_stacks(self):
        assert sum(played_out(load_game("holdem.limit.10p"), 1).payoffs) == pytest.approx(0)

    def test_blinds_that_put_everyone_all_in_end_the_hand(self):
        hand = next(deals(replace(NO_LIMIT, stacks=(100, 50)), 1))
        assert hand.finished and hand.betting == "///" and abs(hand.payoffs[0]) in (0, 50)

    def test_no_card_repeats_even_when_the_whole_deck_is_dealt(self):
        game = Game(players=3, rounds=1, blinds=(1, 1, 1), raise_sizes=(1,), board_cards=(2,), suits=2, ranks=4)
        for hand, _ in zip(deals(game, 5), range(200), strict=False):
            assert sorted(card for cards in (*hand.holes, hand.board) for card in cards) == short_deck(4, 2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "game"),
    [
        ("limit-3p", "holdem.limit.3p"),
        ("kuhn-3p-duplicate", "kuhn.limit.3p"),
        ("nolimit-2p", "holdem.nolimit.2p.reverse_blinds"),
    ],
)
def test_a_competition_seed_gives_its_cards_and_values(outside_data, folder, game):
    lines = min((outside_data / "logs" / folder).iterdir()).read_text().splitlines()
    seed = next(int(line.split()[-1]) for line in lines if "name/game" in line)
    states = [line.strip().split(":") for line in lines if line.strip().startswith("STATE")]
    assert len(states) >= 1000
    for (_, _, betting, cards, values, _), hand in zip(states, deals(load_game(game), seed), strict=False):
        for move in Hand(hand.game, betting).history:
            hand.apply(move.action)
        assert hand.cards == cards
        assert hand.payoffs == pytest.approx([float(value) for value in values.split("|")], abs=1e-6)
