"""Plays push-or-fold strategies against tables of opponents, every strategy over the same cards."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.tournaments.standings import prizes_of
from pokerdojo.bots.specs import BotSpec
from pokerdojo.engine_c.pushfold import PushStrategy
from pokerdojo.engine_c.tournament import Series, Structure
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.runtime.workers import Workers

_TOURNAMENTS_PER_TASK = 20_000


@dataclass(frozen=True)
class Trial:
    """`tournaments` at a table whose other seats are filled from `opponents` in turn."""

    structure: Structure
    opponents: tuple[BotSpec, ...]
    tournaments: int
    seed: int


def scores(strategies: Sequence[PushStrategy], trial: Trial, workers: Workers) -> NDArray[np.float64]:
    """Each strategy's mean share of the prize money. When the winner takes all, that is its win rate."""
    size = max(1, min(_TOURNAMENTS_PER_TASK // trial.tournaments, -(-len(strategies) // workers.count)))
    batches = [strategies[start : start + size] for start in range(0, len(strategies), size)]
    return np.concatenate(list(workers.map(partial(_mean_shares, trial), batches)))


def _mean_shares(trial: Trial, strategies: Sequence[PushStrategy]) -> list[float]:
    return [float(prize_shares(trial, strategy).mean()) for strategy in strategies]


def prize_shares(trial: Trial, strategy: PushStrategy) -> NDArray[np.float64]:
    """One for each tournament. The button is drawn for each, so they are independent without rotating the seats."""
    structure, game = trial.structure, trial.structure.game
    keys = [derive_seed(trial.seed, "bot", seat) for seat in range(structure.seats)]
    field = [trial.opponents[number % len(trial.opponents)].player(game, key) for number, key in enumerate(keys[1:])]
    policies = [strategy.policy(game), *(player.policy() for player in field)]
    series = Series(structure, policies, keys, derive_seed(trial.seed, "cards"), only_seat=0)
    rows = b""
    while series.number < trial.tournaments:
        rows += series.play(trial.tournaments - series.number).places
    places = np.frombuffer(rows, np.uint8).reshape(-1, structure.seats)
    return prizes_of(places, structure.payouts, 0) / sum(structure.payouts)
