"""Asking by class, with flops kept under suit isomorphism, gives what the policy gives for one holding at a time."""

from random import Random

import numpy as np
import pytest

from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.query import FixedStrategy
from pokerdojo.engine_c.play.class_query import ClassQuery
from pokerdojo.engine_c.play.holdings import holdings_of
from pokerdojo.protocol import Hand, load_game

LIMIT, NO_LIMIT = load_game("holdem.limit.2p.reverse_blinds"), load_game("holdem.nolimit.2p.reverse_blinds")


@pytest.mark.parametrize(
    ("bot", "game"),
    [*((bot, LIMIT) for bot in ("cfr", "fft", "baker-la", "hellmuth")), ("baker-la", NO_LIMIT), ("hellmuth", NO_LIMIT)],
)
def test_it_agrees_with_the_policy(bot, game):
    strategy, random, holdings = FixedStrategy(parse_spec(bot), game), Random(0), holdings_of(game)
    query, bet = ClassQuery(strategy.for_all_holdings), "r300" if game.no_limit else "r"
    for betting, size in [(bet, 0), (f"cc/{bet}", 3), (f"cc/cc/{bet}", 4), (f"cc/cc/cc/{bet}", 5)] * 3:
        state, board = Hand(game, betting), tuple(random.sample(range(52), size))
        asked = np.array(random.sample(np.flatnonzero(~np.isin(holdings, board).any(axis=1)).tolist(), 30))
        expected = strategy.action_probabilities(state, [[*holdings[index], *board] for index in asked])
        found = query.table(state, board, asked)
        assert found.actions == expected.actions
        assert found.probabilities == pytest.approx(expected.probabilities, abs=1e-6)
