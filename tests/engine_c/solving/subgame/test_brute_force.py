"""The solver's figures against a plain walk of the hand, with a matrix over every pair of holdings and every card."""

from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest

from pokerdojo.engine_c import evaluate
from pokerdojo.engine_c.cards.ranges import Range
from pokerdojo.engine_c.solving.bet_abstraction import BetAbstraction
from pokerdojo.engine_c.solving.subgame.gadget import Gadget
from pokerdojo.engine_c.solving.subgame.solver import SubgameSolver
from pokerdojo.protocol import Game, Hand, to_cards

NO_LIMIT = Game(
    players=2, rounds=4, no_limit=True, blinds=(10, 5), stacks=(150, 150), first_players=(1, 0, 0, 0),
    board_cards=(0, 3, 1, 1), ranks=5, suits=4,
)  # fmt: skip
LIMIT = replace(NO_LIMIT, no_limit=False, raise_sizes=(10, 10, 20, 20), max_raises=(2, 2, 2, 2), stacks=())


class BruteForce:
    def __init__(self, solver, hand, ranges):
        game = hand.game
        self.solver, self.hand = solver, hand
        self.deck = [card for card in range(52) if card // 4 >= 13 - game.ranks and card % 4 >= 4 - game.suits]
        self.holdings = list(combinations([card for card in self.deck if card not in hand.board], 2))
        self.places = [high * (high - 1) // 2 + low for low, high in self.holdings]
        self.weights = [Range(hands).weights[self.places] for hands in ranges]
        self.has = np.array([[card in holding for holding in self.holdings] for card in range(52)], float)
        self.apart = (self.has.T @ self.has == 0) * 1.0
        self.margins = cache(self._margins)
        self.found = {}

    def _margins(self, board):
        ranks = np.array([0 if set(hole) & set(board) else evaluate(hole + board) for hole in self.holdings])
        return np.sign(ranks[:, None] - ranks) * self.apart

    def walk(self, player, best, hand, node, dealt, reach):
        board, children = self.hand.board + dealt, self.solver.tree.children(node)
        if len(board) < sum(hand.game.board_cards[: hand.round + 1]):
            cards = [card for card in self.deck if card not in board]
            free = 1 - self.has
            after = (free[c] * self.walk(player, best, hand, children[0], (*dealt, c), reach * free[c]) for c in cards)
            return sum(after) / (len(cards) - 4)
        if hand.showdown:
            return min(hand.spent) * self.margins(board) @ reach
        if hand.finished:
            return hand.payoffs[player] * self.apart @ reach
        strategy = self.solver.strategy(node, dealt)[:, self.places]
        own, values = hand.actor == player, []
        for action, child, row in zip(self.solver.tree.actions(node), children, strategy, strict=True):
            values.append(self.walk(player, best, hand.after(action), child, dealt, reach if own else reach * row))
        value = np.sum(values, 0) if not own else np.max(values, 0) if best else np.sum(strategy * values, 0)
        with np.errstate(all="ignore"):
            self.found[node, dealt] = np.array([value, *values * own]) / (self.apart @ reach) + hand.spent[player]
        return value

    def payoff(self, player, best):
        values = self.walk(player, best, self.hand, 0, (), self.weights[1 - player])
        return self.weights[player] @ values / (self.weights[0] @ self.apart @ self.weights[1])


def random_weights(seed):
    rng = np.random.default_rng(seed)
    return rng.random(1326) * (rng.random(1326) < 0.6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("game", "betting", "board", "ranges", "sizes"),
    [
        (replace(NO_LIMIT, ranks=3), "r50c/", "AsKsQs", ["all", "QQ+,AKo:0.5,KQs"], ("100", "none")),
        (replace(NO_LIMIT, ranks=5, suits=2), "r30c/", "AsAhTs", [random_weights(1), random_weights(2)], ("150",)),
        (NO_LIMIT, "r20c/cc/", "AsKsJs/Ts", ["all", "all"], ("50,allin", "allin")),
        (NO_LIMIT, "r20c/cc/", "AsKsJs/Ts", ["all", "TT+,AQ,KhQh"], ("50,allin", "allin")),
        (replace(NO_LIMIT, stacks=(150, 90)), "r20c/cc/cr45", "AsAhJd/Jc", ["all", random_weights(3)], ("50",)),
        (replace(LIMIT, ranks=4), "rc/cc/", "AsKhJs/Qh", ["all", "all"], ()),
        (NO_LIMIT, "cc/cc/cc/", "AsKhJs/Th/Jd", [random_weights(4), "all"], ("min,75,150,300,allin", "100,allin")),
    ],
    ids=["monotone", "weights", "symmetric", "asymmetric-range", "facing-a-bet", "limit", "many-sizes"],
)
def test_values_and_exploitability_match_brute_force(game, betting, board, ranges, sizes):
    hand = Hand(game, betting, f"|/{board}")
    solver = SubgameSolver(hand, ranges, BetAbstraction(*sizes))
    solver.iterate(25)
    brute = BruteForce(solver, hand, ranges)
    gain = (brute.payoff(0, best=True) + brute.payoff(1, best=True)) / 2
    assert gain > 0.01
    assert solver.exploitability() == pytest.approx(gain, abs=1e-4)
    assert solver.ev()[1] == pytest.approx(brute.payoff(1, best=False) + hand.spent[1], abs=1e-4)

    compared = 0
    for (node, dealt), expected in list(brute.found.items())[:: 1 + len(brute.found) // 12]:
        values = solver.values(1, [node], dealt)[0][:, brute.places]
        known = ~np.isnan(values)
        assert values[known] == pytest.approx(expected[known], abs=0.05)
        compared += known.sum()
    assert compared > 50


def test_the_gadget_holds_each_hand_to_its_value_and_unsafe_re_solving_does_not():
    hand, sizes = Hand(NO_LIMIT, "r20c/cc/cc/", "|/AsKhJs/Th/Jd"), BetAbstraction("75,allin")
    wrong_belief = Range("all") - "QQ,AQ,KQ,QJ,QT"

    def best_response(ranges, gadget=None, iterations=1500):
        solver = SubgameSolver(hand, ranges, sizes, gadget=gadget)
        solver.iterate(iterations)
        brute = BruteForce(solver, hand, ["all", "all"])
        return solver, brute, solver.values(1, best_response=True)[0][0]

    _, brute, promised = best_response(["all", "all"], iterations=100)
    safe, _, against_safe = best_response(["all", np.zeros(1326)], Gadget(1, "all", promised))
    _, _, against_unsafe = best_response(["all", wrong_belief | (Range("all") * 1e-6)], iterations=300)
    assert safe.exploitability() < 0.02
    assert (against_safe - promised)[brute.places].max() < 0.2
    assert (against_unsafe - promised)[brute.places].max() > 2


def test_isomorphic_cards_have_the_same_strategy_with_the_suits_swapped():
    solver = SubgameSolver(Hand(NO_LIMIT, "r20c/cc/", "|/AsKsJs/Ts"), ["all", "all"], BetAbstraction("100"))
    solver.iterate(20)
    river = next(node for node in solver.tree.decisions() if solver.tree.line(node) == "cc/")

    def strategy(card, holding):
        low, high = sorted(to_cards(holding))
        return solver.strategy(river, card)[:, high * (high - 1) // 2 + low].tolist()

    assert strategy("Qh", "AhKd") == strategy("Qd", "AdKh") == strategy("Qc", "AcKh") != [0, 0]
    assert strategy("Qh", "QhKd") == [0, 0] != strategy("Qd", "QhKd")
