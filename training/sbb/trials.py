"""Many teams, each playing the same sessions against the same opponents."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import NamedTuple
from uuid import UUID, uuid4

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.bot import NativeBot
from pokerdojo.bots.loading.specs import BotSpec
from pokerdojo.bots.player import Player
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.cached_deals import Lines, ReadDeals, duel
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.sbb import INPUTS, Team, TeamPolicy
from pokerdojo.runtime.workers.pool import Workers

_USUAL_MOST_DECISIONS = 8  # in a hand, on average


@dataclass(frozen=True)
class Outsider:
    """Any bot that is not a bare team. Its `identity` outlasts the trip to a worker, which loads it only once."""

    spec: BotSpec = field(compare=False)
    identity: UUID = field(default_factory=uuid4)


Entrant = Team | Outsider


class TrainingSession(NamedTuple):
    """Deals against one opponent. Both players start it knowing nothing of each other."""

    opponent: Entrant
    deals: ReadDeals
    key: int


class TrialResults(NamedTuple):
    """A row for each entrant, and a column for each hand of each session in turn."""

    chips: NDArray[np.float64]
    lines: Lines
    their_lines: Lines
    active: NDArray[np.int64]
    """For each team, a bit for each program that won a bidding."""
    inputs: NDArray[np.float64]
    """Rows of inputs that the teams met, if any were asked for."""


def sessions_of(
    opponents: Sequence[Entrant], shares: Sequence[ReadDeals], rng: np.random.Generator
) -> list[TrainingSession]:
    return [TrainingSession(*pair, int(rng.integers(2**63))) for pair in zip(opponents, shares, strict=True)]


def play(
    game: Game, entrants: Sequence[Entrant], sessions: Sequence[TrainingSession], workers: Workers, inputs_each: int = 0
) -> TrialResults:
    """`inputs_each` is how many rows of inputs to keep from each team."""
    parts = min(workers.count, len(entrants))
    dealt = list(workers.map(partial(_play, game, sessions, inputs_each), [entrants[i::parts] for i in range(parts)]))
    rows = [dealt[place % parts][place // parts] for place in range(len(entrants))]
    return TrialResults(*map(np.concatenate, zip(*rows, strict=True)))


def mbb(game: Game, chips: NDArray[np.float64]) -> NDArray[np.float64]:
    return chips * (1000 / game.big_blind)


def _play(
    game: Game, sessions: Sequence[TrainingSession], inputs_each: int, entrants: Sequence[Entrant]
) -> list[TrialResults]:
    opponents = [_fresh_policies(game, session.opponent, session.key) for session in sessions]
    log_room = _USUAL_MOST_DECISIONS * sum(len(session.deals) for session in sessions) if inputs_each else 0
    rows = []
    for entrant in entrants:
        policies, duels = _fresh_policies(game, entrant, 0, log_room), []
        for (_, deals, key), theirs in zip(sessions, opponents, strict=True):
            ours = next(policies)
            duels.append(duel(game, deals, ours, next(theirs), key))
        active, log = (ours.active, ours.log) if isinstance(ours, TeamPolicy) else (0, np.empty((0, len(INPUTS))))
        # The deals are in random order, so even steps make a fair sample.
        inputs = log[(np.arange(inputs_each) * 2 + 1) * len(log) // (2 * inputs_each)] if len(log) else log
        chips, lines, their_lines = (np.concatenate(column)[None] for column in zip(*duels, strict=True))
        rows.append(TrialResults(chips, lines, their_lines, np.array([active]), inputs))
    return rows


def _fresh_policies(game: Game, entrant: Entrant, key: int, log_room: int = 0) -> Iterator[Policy]:
    """Each remembers no hand, and is of use until the next is taken."""
    while True:
        policy, adapts = _seated(game, entrant, key, log_room)
        yield policy
        while not adapts or policy.forget():
            yield policy


def _seated(game: Game, entrant: Entrant, key: int, log_room: int) -> tuple[Policy, bool]:
    """A policy that remembers no hand, and whether it will."""
    if not isinstance(entrant, Outsider):
        return TeamPolicy(game, entrant, log_room), True
    player = _loaded(entrant, game)
    if player.native and isinstance(player.bot, NativeBot):
        return player.bot.make_policy(game) if player.bot.adapts else player.native, player.bot.adapts
    return entrant.spec.player(game, key).policy(), True  # its random draws must start again too


@lru_cache(maxsize=24)
def _loaded(outsider: Outsider, game: Game) -> Player:
    return outsider.spec.player(game, 0)
