"""Plays many teams through the same sessions against the same opponents."""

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
from pokerdojo.engine_c.play.cached_deals import CachedDeals, Lines, duel
from pokerdojo.engine_c.play.policy import Policy
from pokerdojo.engine_c.strategies.sbb import INPUTS, Team, TeamPolicy
from pokerdojo.runtime.workers.pool import Workers

_LOGGED_DECISIONS_PER_HAND = 8  # in a hand, on average


@dataclass(frozen=True)
class BotCompetitor:
    """Any bot that is not a bare team. `identity` survives pickling, so that a worker loads the bot only once."""

    spec: BotSpec = field(compare=False)
    identity: UUID = field(default_factory=uuid4)


Competitor = Team | BotCompetitor


class TrainingSession(NamedTuple):
    """A series of deals against one opponent. Both players start it with no history."""

    opponent: Competitor
    deals: CachedDeals
    key: int


class SessionResults(NamedTuple):
    """Arrays with a row for each competitor. `chips` and the lines have a column for each hand of each session."""

    chips: NDArray[np.float64]
    lines: Lines
    their_lines: Lines
    active: NDArray[np.int64]
    """For each team, a bit for each program that won a bid."""
    inputs: NDArray[np.float64]
    """Rows of inputs that the teams met, if any were asked for."""


def sessions_of(
    opponents: Sequence[Competitor], deals: Sequence[CachedDeals], rng: np.random.Generator
) -> list[TrainingSession]:
    return [TrainingSession(*pair, int(rng.integers(2**63))) for pair in zip(opponents, deals, strict=True)]


def play(
    game: Game,
    competitors: Sequence[Competitor],
    sessions: Sequence[TrainingSession],
    workers: Workers,
    inputs_each: int = 0,
) -> SessionResults:
    """`inputs_each` is how many rows of inputs to keep from each team."""
    parts = min(workers.count, len(competitors))
    batches = list(
        workers.map(partial(_play, game, sessions, inputs_each), [competitors[i::parts] for i in range(parts)])
    )
    rows = [batches[place % parts][place // parts] for place in range(len(competitors))]
    return SessionResults(*map(np.concatenate, zip(*rows, strict=True)))


def mbb(game: Game, chips: NDArray[np.float64]) -> NDArray[np.float64]:
    return chips * (1000 / game.big_blind)


def _play(
    game: Game, sessions: Sequence[TrainingSession], inputs_each: int, competitors: Sequence[Competitor]
) -> list[SessionResults]:
    opponents = [_fresh_policies(game, session.opponent, session.key) for session in sessions]
    log_capacity = _LOGGED_DECISIONS_PER_HAND * sum(len(session.deals) for session in sessions) if inputs_each else 0
    rows = []
    for competitor in competitors:
        policies, duels = _fresh_policies(game, competitor, 0, log_capacity), []
        for (_, deals, key), theirs in zip(sessions, opponents, strict=True):
            ours = next(policies)
            duels.append(duel(game, deals, ours, next(theirs), key))
        active, log = (ours.active, ours.log) if isinstance(ours, TeamPolicy) else (0, np.empty((0, len(INPUTS))))
        # The deals are in random order, so evenly spaced rows are an unbiased sample.
        inputs = log[(np.arange(inputs_each) * 2 + 1) * len(log) // (2 * inputs_each)] if len(log) else log
        chips, lines, their_lines = (np.concatenate(column)[None] for column in zip(*duels, strict=True))
        rows.append(SessionResults(chips, lines, their_lines, np.array([active]), inputs))
    return rows


def _fresh_policies(game: Game, competitor: Competitor, key: int, log_capacity: int = 0) -> Iterator[Policy]:
    """Endless policies with no history. Each is valid only until the next is taken, since they may be one object."""
    while True:
        policy, adapts = _seated(game, competitor, key, log_capacity)
        yield policy
        while not adapts or policy.forget():
            yield policy


def _seated(game: Game, competitor: Competitor, key: int, log_capacity: int) -> tuple[Policy, bool]:
    """A policy with no history, and whether it adapts and so must be reset between sessions."""
    if not isinstance(competitor, BotCompetitor):
        return TeamPolicy(game, competitor, log_capacity), True
    player = _loaded(competitor, game)
    if player.native and isinstance(player.bot, NativeBot):
        return player.bot.make_policy(game) if player.bot.adapts else player.native, player.bot.adapts
    return competitor.spec.player(game, key).policy(), True  # its random draws must start again too


@lru_cache(maxsize=24)
def _loaded(competitor: BotCompetitor, game: Game) -> Player:
    return competitor.spec.player(game, 0)
