"""Measures what no-limit `cfr` wins with search from its own blueprint, with far less variance than a match has.

The two bots play alike until the turn. So this samples turns from the blueprint's play against itself, and values each
for both seatings, range against range. That removes the luck of the hole cards and of the first two rounds, and most
of the luck of the river card, which the two seatings share. Large pots are sampled more often, and unlikely lines are
followed only at times. Both are weighted by their probability, so the estimate has no bias.
"""

import argparse
from random import Random

import numpy as np

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.bots import make_bot
from pokerdojo.bots.bot import NativeBot
from pokerdojo.engine_c.cards.range_equity import showdown_weights
from pokerdojo.engine_c.cards.ranges import HOLDING_CARDS, Weights, holding_indices, unblocked_weights
from pokerdojo.engine_c.cards.validation import cardset
from pokerdojo.engine_c.native import lib
from pokerdojo.engine_c.play.action_tables import decide_holdings
from pokerdojo.engine_c.play.holdings import on_board
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.solving.terminal import terminal_payoff
from pokerdojo.protocol import Action, Hand, deals, load_game

GAME = load_game("holdem.nolimit.2p.reverse_blinds")
TURN, BOARD_SIZES = 2, (0, 3, 4, 5)
POT_ALWAYS_SAMPLED = 8000
ALWAYS_FOLLOWED = 0.1  # a line's probability times its pot, in pots at the start of the turn


def branches(policy: Policy, state: Hand, board: list[int], ranges: Weights) -> dict[Action, Weights]:
    """Both ranges after each action of the player to act."""
    shown, hands = on_board(state, board[: BOARD_SIZES[state.round]])
    table, found = decide_holdings(policy, shown, hands, None), {}
    for action, probabilities in zip(table.actions, table.probabilities.T, strict=True):
        found[action] = ranges.copy()
        found[action][state.actor, holding_indices(hands.cards)] *= probabilities
    return found


def value(policies: list[Policy], root: Hand, board: list[int], start: Weights, chance: Random) -> float:
    """The chips that position 0 wins from `root` on, given the whole board."""
    unseen, total = lib.pd_deck(GAME.ranks, GAME.suits) & ~cardset(board), start[0] @ unblocked_weights(start[1])

    def walk(state: Hand, ranges: Weights, threshold: float) -> float:
        probability = float(ranges[0] @ unblocked_weights(ranges[1]) / total)
        if probability < 1e-12:
            return 0.0
        margin = float(2 * ranges[0] @ showdown_weights(ranges[1], board, unseen) / total) - probability
        if state.finished:
            base, stake = terminal_payoff(state, 0)
            return base * probability + stake * margin
        checked_down, followed = min(state.spent) * margin, min(1.0, probability * state.pot / threshold)
        if chance.random() >= followed:
            return checked_down
        after = branches(policies[state.actor or 0], state, board, ranges)
        played = sum(walk(state.after(action), after[action], threshold * followed) for action in after)
        return checked_down + (played - checked_down) / followed

    return walk(root, start, ALWAYS_FOLLOWED * root.pot)


def gain(hand: Hand, blueprint: NativeBot, policies: list[Policy], chance: Random) -> float | None:
    """One deal's estimate of search's mbb per hand, or None if the deal's turn is not sampled."""
    while not hand.finished and hand.round < TURN:
        hand.apply(blueprint.act(hand.view(hand.actor or 0)))
    sampled = 0.0 if hand.finished else min(1.0, hand.pot / POT_ALWAYS_SAMPLED)
    if chance.random() >= sampled:
        return None
    board, root = list(hand._deal.board[0:5]), Hand(GAME)
    ranges = np.tile(~np.isin(HOLDING_CARDS, board).any(axis=1), (2, 1)).astype(float)
    for move in hand.history:
        ranges, root = branches(policies[1], root, board, ranges)[move.action], root.after(move.action)
    both = value(policies, root, board, ranges, chance) - value(policies[::-1], root, board, ranges, chance)
    return both / 2 / sampled * 1000 / GAME.big_blind


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bot", default="cfr", help="cfr with any options; with search=none the true answer is 0")
    parser.add_argument("--deals", type=int, default=4000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    searching, blueprint = (make_bot(name, GAME, seed=options.seed) for name in (options.bot, "cfr:search=none"))
    assert isinstance(searching, NativeBot) and isinstance(blueprint, NativeBot)
    policies, chance = [bot.make_policy(GAME) for bot in (searching, blueprint)], Random(f"lines {options.seed}")
    hands = zip(deals(GAME, options.seed), range(options.deals), strict=False)
    gains = [gain(hand, blueprint, policies, chance) for hand, _ in hands]
    rate, turns = Estimate.of([found or 0.0 for found in gains]), len(gains) - gains.count(None)
    print(f"{options.bot} wins {rate.mean:+.0f} ± {rate.ci95:.0f} mbb per hand from its blueprint, over {turns} turns")
