"""Scores push-or-fold strategies against tables of opponents. All strategies play the same cards."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.tournaments.standings import prizes_of
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.player import Player
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.play.tournament import Structure, TournamentSeries
from pokerdojo.engine_c.strategies.pushfold import PushStrategy
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.runtime.workers.pool import Workers

_TOURNAMENTS_PER_TASK = 20_000


class ScoringTask(NamedTuple):
    """`tournaments` at a table whose other seats are filled from `opponents` in turn."""

    structure: Structure
    opponents: tuple[BotSpec, ...]
    tournaments: int
    seed: int


def scores(strategies: Sequence[PushStrategy], trial: ScoringTask, workers: Workers) -> NDArray[np.float64]:
    """Each strategy's mean share of the prize money. When the winner takes all, that is its win rate."""
    size = max(1, min(_TOURNAMENTS_PER_TASK // trial.tournaments, -(-len(strategies) // workers.count)))
    batches = [strategies[start : start + size] for start in range(0, len(strategies), size)]
    return np.concatenate(list(workers.map(partial(_mean_shares, trial), batches)))


def _mean_shares(trial: ScoringTask, strategies: Sequence[PushStrategy]) -> list[float]:
    table = _OpponentTable(trial)
    return [float(table.prize_shares(strategy).mean()) for strategy in strategies]


def prize_shares(trial: ScoringTask, strategy: PushStrategy) -> NDArray[np.float64]:
    """The share of the prize money in each tournament. Each draws its own button, so seats need not rotate."""
    return _OpponentTable(trial).prize_shares(strategy)


class _OpponentTable:
    """The strategy sits in seat 0. An opponent that adapts is created again for each strategy; others are reused."""

    def __init__(self, trial: ScoringTask) -> None:
        self._trial, self._game = trial, trial.structure.game
        self._keys = [derive_seed(trial.seed, "bot", seat) for seat in range(trial.structure.seats)]
        self._players: dict[int, Player] = {}

    def _opponent(self, seat: int) -> Policy:
        if seat not in self._players or self._players[seat].bot.adapts:
            spec = self._trial.opponents[(seat - 1) % len(self._trial.opponents)]
            self._players[seat] = spec.player(self._game, self._keys[seat])
        return self._players[seat].policy()

    def prize_shares(self, strategy: PushStrategy) -> NDArray[np.float64]:
        structure, _, count, seed = self._trial
        policies = [strategy.policy(self._game), *map(self._opponent, range(1, structure.seats))]
        series = TournamentSeries(structure, policies, self._keys, derive_seed(seed, "cards"), only_seat=0)
        rows = b""
        while series.number < count:
            rows += series.play(count - series.number).places
        places = np.frombuffer(rows, np.uint8).reshape(-1, structure.seats)
        return prizes_of(places, structure.payouts, 0) / sum(structure.payouts)
