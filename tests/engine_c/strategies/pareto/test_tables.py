"""The cash tables: stacks, the matrix of money, replays, and the same play over sockets."""

from dataclasses import replace

import numpy as np
import pytest

from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.bots.loading.specs import make_bot
from pokerdojo.bots.strategies.pareto.bot import population_arrays
from pokerdojo.dealer import play_match
from pokerdojo.engine_c.game.hand import Hand, deals
from pokerdojo.engine_c.strategies.pareto import (
    ChallengedNetworks,
    NetworkPolicy,
    Networks,
    input_meanings,
    play_cash_tables,
)
from pokerdojo.protocol.games import GAMES
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.pareto.genetics import mutated, random_population

TEN = GAMES["holdem.limit.10p"]
PLAYERS = random_population(10, np.random.default_rng(5))
SEATS = [list(range(10))]


def test_the_matrix_is_that_of_a_plain_game_with_stacks_and_rebuys():
    """Here each player keeps statistics of its own, as over a socket, and there they share one set."""
    buy_in, hands = 150, 60
    policies = [NetworkPolicy(TEN, Networks(genes)) for genes in PLAYERS]
    chips, expected, rebuys, shared_pots = np.zeros(10), np.zeros((10, 10)), -10, 0
    for number, dealt in zip(range(hands), deals(TEN, 7), strict=False):
        seats = np.roll(np.arange(10), -number)
        rebuys += np.sum(chips < 1)
        chips[chips < 1] += buy_in
        hand = Hand(replace(TEN, stacks=tuple(map(int, chips[seats]))), number=number)
        hand._deal[0] = dealt._deal[0]
        while not hand.finished:
            hand.apply(policies[seats[hand.actor]].act(hand.view(hand.actor), 0))
        for position, seat in enumerate(seats):
            policies[seat].observe(hand.view(position))
        values = np.roll(hand.payoffs, number)
        chips += values
        taken = np.outer(values.clip(min=0), -values.clip(max=0)) / (values.clip(min=0).sum() or 1)
        expected += taken - taken.T
        shared_pots += np.sum(values > 0) > 1
    assert rebuys > 5
    assert shared_pots > 5

    staked = replace(TEN, stacks=(buy_in,) * 10)
    (won,), challenger_gain = play_cash_tables(staked, list(map(Networks, PLAYERS)), SEATS, [7], hands)
    assert won == pytest.approx(expected)
    assert np.array_equal(won, -won.T)
    assert won.sum() == pytest.approx(0, abs=1e-6)
    assert (won.sum(axis=1) - chips) / buy_in == pytest.approx(np.round((won.sum(axis=1) - chips) / buy_in))
    assert not challenger_gain.any()


@pytest.mark.slow
def test_the_socket_bot_makes_the_decisions_that_it_made_in_training(tmp_path):
    BotFile("pareto", TEN, Archive(population_arrays(PLAYERS))).save(tmp_path / "net.bot")
    game = GAMES["holdem.limit.3p"]
    bots = [f"{tmp_path}/net.bot:member={member}" for member in (1, 2, 3)]
    match = play_match(bots, game=game, hands=150, seed=3, duplicate=False, workers=0)
    (won,), _ = play_cash_tables(game, list(map(Networks, PLAYERS)), [[0, 1, 2]], [3], 150)
    assert won.all(where=~np.eye(3, dtype=bool))
    assert [player.chips for player in match.players] == pytest.approx(won.sum(axis=1))


def test_replays_give_what_the_child_would_have_won_in_its_parents_seat():
    """It is exact when nothing passes between hands: no stack runs short, and no opponent statistic is connected."""
    on_stats = [
        number for number, name in enumerate(input_meanings(False)) if name.startswith(("rival", "field", "our"))
    ]
    parents, children = PLAYERS.copy(), mutated(PLAYERS, 0.1, np.random.default_rng(1))
    for genes in (parents, children):
        genes["weight"][np.isin(genes["source"], on_stats)] = 0
    parents, children = list(map(Networks, parents)), list(map(Networks, children))
    won, challenger_gain = play_cash_tables(TEN, list(map(ChallengedNetworks, parents, children)), SEATS, [1], 200)
    assert np.array_equal(won, play_cash_tables(TEN, parents, SEATS, [1], 200).won)
    for seat in range(10):
        swapped = play_cash_tables(TEN, [*parents[:seat], children[seat], *parents[seat + 1 :]], SEATS, [1], 200)
        assert challenger_gain[0, seat].any()
        assert challenger_gain[0, seat] == pytest.approx(swapped.won[0, seat] - won[0, seat], abs=1e-6)


@pytest.mark.parametrize(("seatings", "seeds"), [([[0] * 9], [1]), ([[0] * 10], [1, 2]), ([[1] * 10], [1])])
def test_seatings_are_checked_before_c_follows_them(seatings, seeds):
    with pytest.raises(InputError):
        play_cash_tables(TEN, [make_bot("random", TEN).policy], seatings, seeds, 1)
