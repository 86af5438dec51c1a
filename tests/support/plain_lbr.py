"""Local best response as its paper states it, in plain Python, with its winnings summed exactly over every deal."""

from functools import cache
from itertools import combinations

import numpy as np

from pokerdojo.bots import make_bot
from pokerdojo.bots.probing import legal_action_probabilities
from pokerdojo.engine_c import evaluate
from pokerdojo.engine_c.game.variants import deck_of
from pokerdojo.engine_c.play.holdings import view_with
from pokerdojo.protocol import Action, Hand


class PlainLbr:
    """For games with equal stacks and no antes. `fractions` are the raises in pots, and `rounds` count from 0."""

    def __init__(self, bot, game, fractions, rounds):
        self.bot, self.game, self.fractions, self.rounds = make_bot(bot, game), game, fractions, rounds
        self.deck = set(map(int, deck_of(game)))
        self.strategy, self.equity, self.state = cache(self.strategy), cache(self.equity), cache(self.state)

    def losses(self):
        """What the bot loses in mbb, as [its position, round of the last action]."""
        holes = list(combinations(sorted(self.deck), self.game.hole_cards))
        won = np.zeros((2, self.game.rounds))
        for position in (0, 1):
            for own in holes:
                others = [hole for hole in holes if not set(hole) & set(own)]
                weights = dict.fromkeys(others, 1 / len(others) / len(holes))
                won[1 - position] += self.value("", 0, position, own, (), weights)
        return won * 1000 / self.game.big_blind

    def state(self, betting):
        return Hand(self.game, betting)

    def strategy(self, betting, hole, board):
        return dict(legal_action_probabilities(self.bot, view_with(self.state(betting), [*hole, *board])))

    def equity(self, own, other, board):
        runouts = list(combinations(self.deck - {*own, *other, *board}, self.game.board_size - len(board)))
        signs = [np.sign(int(evaluate([*own, *board, *r])) - int(evaluate([*other, *board, *r]))) for r in runouts]
        return (1 + sum(signs) / len(runouts)) / 2

    def value(self, betting, round, position, own, board, weights):
        state, won = self.state(betting), np.zeros(self.game.rounds)
        if not weights:
            return won
        if state.finished:
            for other, weight in weights.items():
                share = self.equity(own, other, board) if state.showdown else state.folded[1 - position]
                won[round] += weight * (share * state.pot - state.spent[position])
            return won
        if missing := sum(self.game.board_cards[: state.round + 1]) - len(board):
            unseen = sorted(self.deck - {*own, *board})
            deals = len(list(combinations(unseen[self.game.hole_cards :], missing)))
            for cards in combinations(unseen, missing):
                left = {other: weight / deals for other, weight in weights.items() if not set(other) & set(cards)}
                won += self.value(betting, round, position, own, board + cards, left)
            return won
        if state.actor == position:
            after = state.after(self.choose(state, own, board, weights))
            return self.value(after.betting, state.round, position, own, board, weights)
        strategies = {other: self.strategy(betting, other, board) for other in weights}
        for action in {action for strategy in strategies.values() for action in strategy}:
            left = {other: weights[other] * found[action] for other, found in strategies.items() if action in found}
            won += self.value(state.after(action).betting, state.round, position, own, board, left)
        return won

    def choose(self, state, own, board, weights):
        if state.round not in self.rounds:
            return Action.CALL
        pot, asked, total = state.pot, state.bet - state.spent[state.actor], sum(weights.values())

        def wins(among):
            return sum(w * self.equity(own, other, board) for other, w in among.items()) / (sum(among.values()) or 1)

        utilities = {Action.CALL: wins(weights) * pot - (1 - wins(weights)) * asked}
        for fraction in self.fractions if state.can_raise else ():
            action = state.nearest_legal(Action.raise_to(state.bet + round(fraction * (pot + asked))))
            after = state.after(action)
            staying = {
                other: weight * (1 - self.strategy(after.betting, other, board).get(Action.FOLD, 0))
                for other, weight in weights.items()
            }
            folds, w, by = 1 - sum(staying.values()) / total, wins(staying), after.bet - state.bet
            utilities[action] = folds * pot + (1 - folds) * (w * (pot + by) - (1 - w) * (asked + by))
        best, most = state.nearest_legal(Action.FOLD), 0
        for action, utility in utilities.items():
            if utility > most + 1e-6 * pot:  # ties go to the more passive action
                best, most = action, utility
        return best
