"""Fitness functions for decision lists, in mbb per hand. Each is deterministic: a list always gets the same score."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.bots.bot import NoProbabilitiesError
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.dealer.duplicate import Lineup, play_duplicate
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.strategies.fft import heuristic as fft
from pokerdojo.engine_c.strategies.fft.heuristic import Heuristic
from pokerdojo.engine_c.strategies.fft.scoring import NoPublicTreeError, PayoffTrees, PublicTree, sample_payoff_trees
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.training.fft.preflop import Floats, PreflopGame, is_preflop_game

_DEFAULT_SAMPLED_DEALS = 10_000
_DEFAULT_MATCH_DEALS = 1_000
_APPROXIMATION_STRIDE = 7
"""An approximate score uses every seventh payoff tree. The stride is odd so that both positions are sampled."""


def in_mbb(game: Game) -> float:
    """The value of one chip, in mbb."""
    return 1000 / game.big_blind


class Fitness(ABC):
    """A fitness function. Higher scores are better."""

    deals = 0
    """The number of deals behind one score, or 0 if the score is exact."""
    best_response_value: float | None = None
    """The most that any strategy could score, where that is known."""
    method: str
    """A phrase that completes "scored ...", for the trainer's summary."""

    @abstractmethod
    def scores(self, heuristics: Sequence[Heuristic]) -> Floats: ...

    def approximate_scores(self, heuristics: Sequence[Heuristic]) -> Floats | None:
        """Cheaper, noisier scores for preselecting candidates, or None if this fitness has none."""
        return None


class ExactWinnings(Fitness):
    """The exact expected winnings against fixed opponents, in a game with no betting after the flop."""

    method = "exactly"

    def __init__(self, game: PreflopGame, winnings: Floats) -> None:
        self._payoffs = game.payoffs(winnings)
        self._chip = in_mbb(game.tree.game)
        self.best_response_value = game.best_response_value(winnings) * self._chip

    def scores(self, heuristics: Sequence[Heuristic]) -> Floats:
        return self._payoffs.scores(heuristics) * self._chip


class NegatedExploitability(Fitness):
    """What a list wins against its own best response."""

    method = "exactly, against a best response"

    def __init__(self, game: PreflopGame) -> None:
        self._game = game

    def scores(self, heuristics: Sequence[Heuristic]) -> Floats:
        lost: Floats = np.array([self._game.exploitability(heuristic) for heuristic in heuristics])
        return -np.round(lost * in_mbb(self._game.tree.game), 8)  # rounded, so that equivalent lists tie


class SampledWinnings(Fitness):
    """The winnings on fixed deals, with the opponents' responses to each of our lines sampled beforehand."""

    def __init__(self, payoffs: PayoffTrees, deals: int, opponents: int) -> None:
        self.deals = deals * opponents
        self._payoffs = payoffs
        self._chip = in_mbb(payoffs.tree.game)
        self.method = f"on {deals:,} duplicate deals against each opponent"

    def scores(self, heuristics: Sequence[Heuristic]) -> Floats:
        return self._payoffs.scores(heuristics) * self._chip

    def approximate_scores(self, heuristics: Sequence[Heuristic]) -> Floats:
        return self._payoffs.scores(heuristics, stride=_APPROXIMATION_STRIDE) * self._chip


class MatchWinnings(Fitness):
    """A match for each list, with fresh opponents: slow, but right for any game and for bots that adapt."""

    def __init__(self, game: Game, opponents: Sequence[BotSpec], deals: int, seed: int) -> None:
        self._game, self._opponents, self._deals, self._seed = game, opponents, deals, seed
        self.deals = deals * len(opponents)
        self.method = f"by a match of {deals:,} duplicate deals against each opponent"

    def scores(self, heuristics: Sequence[Heuristic]) -> Floats:
        return np.array([np.mean([rate.mean for rate in self.rates(heuristic)]) for heuristic in heuristics])

    def rates(self, heuristic: Heuristic) -> list[Estimate]:
        """Against each opponent, with one sample for each deal."""
        return [
            Estimate.of(self._play(heuristic, opponent, derive_seed(self._seed, number)))
            for number, opponent in enumerate(self._opponents)
        ]

    def _play(self, heuristic: Heuristic, opponent: BotSpec, seed: int) -> Floats:
        """The list's mbb in each deal. It takes each seat in turn, and copies of the opponent take the rest."""
        game = self._game

        def lineup_for(ours: int) -> Lineup:
            keys = [derive_seed(seed, ours, seat) for seat in range(game.players)]
            policies = [
                fft.policy(game, heuristic) if seat == ours else opponent.player(game, key).policy()
                for seat, key in enumerate(keys)
            ]
            return policies, keys

        chips: Floats = play_duplicate(game, self._deals, seed, lineup_for).sum(axis=0)
        return chips * (in_mbb(game) / game.players)


def winnings_against(game: Game, opponents: Sequence[BotSpec], deals: int | None, seed: int) -> Fitness:
    """The most accurate fitness that the game and the opponents allow: exact, sampled, or by playing matches."""
    keys = [derive_seed(seed, number) for number in range(len(opponents))]
    players = [opponent.player(game, key) for opponent, key in zip(opponents, keys, strict=True)]
    if not any(player.observes for player in players):
        with suppress(NoPublicTreeError):
            with suppress(NoProbabilitiesError):
                if is_preflop_game(game):
                    exact = PreflopGame(game)
                    return ExactWinnings(exact, exact.winnings([exact.strategy_of(player.bot) for player in players]))
            seats = [(player.policy(), player.key) for player in players]
            count = deals or _DEFAULT_SAMPLED_DEALS
            return SampledWinnings(sample_payoff_trees(PublicTree(game), seats, count), count, len(seats))
    return MatchWinnings(game, opponents, deals or _DEFAULT_MATCH_DEALS, seed)
