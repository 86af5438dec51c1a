"""The part of AIVAT that runs on workers: it loads the known bots, and scores each hand by itself."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pokerdojo.analysis.variance_reduction.aivat.equity_values import EquityValues, equity_prior
from pokerdojo.analysis.variance_reduction.aivat.estimator import AivatEstimator, HandScore, ImpossibleActionError
from pokerdojo.analysis.variance_reduction.aivat.exact_values import TabularValues, is_small, value_table
from pokerdojo.analysis.variance_reduction.aivat.known_strategy import KnownStrategy
from pokerdojo.analysis.variance_reduction.aivat.weights import Prior
from pokerdojo.bots.loading.specs import BotSpec, parse_spec
from pokerdojo.bots.query import FixedStrategy
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.hand import Hand
from pokerdojo.engine_c.play.holdings import Numbers
from pokerdojo.runtime.errors import InputError, PokerdojoError

_MODELS = ("cfr", "always-call", "always-raise", "random")
"""In a small game, an unknown player is valued as a mixture of the known player's strategy and those of these bots."""
_MODEL_SPREAD = 0.5
"""The prior standard deviation of a model's weight."""
_HANDS_KEPT = 20_000
_BOTS_KEPT, _PAIRS_KEPT = 8, 2


@dataclass(frozen=True)
class KnownBot:
    """A bot for one game. Workers keep what they load under `identity`, which differs from one run to the next."""

    identity: tuple[str, ...]
    game: Game
    spec: BotSpec = field(compare=False)


class HandToScore(NamedTuple):
    """A hand in ACPC notation, the hero's position in it, and the `number` for `AivatEstimator.score`."""

    betting: str
    cards: str
    hero: int
    number: int


class AivatTask(NamedTuple):
    """Some hands of one pair. `hero` is None if its strategy is unknown."""

    hero: KnownBot | None
    other: KnownBot
    seats_alternate: bool
    hands: list[HandToScore]


class Scores(NamedTuple):
    """The members of `HandScore` with a row for each hand, but `deviations` is their sum.

    If the hand after the last row could not have been played by the known bots, `impossible` says why.
    """

    payoffs: Numbers
    corrections: Numbers
    deviations: Numbers
    impossible: ImpossibleActionError | None


def why_unknown(bot: KnownBot) -> str | None:
    """Why AIVAT cannot use a bot's strategy, or None if it can."""
    try:
        with _silenced():
            strategy = _strategy_of(bot).fixed
            strategy.check_agreement()
            if bot.spec.runs_user_code:
                strategy.check_no_memory()
    except PokerdojoError as error:
        return str(error)
    return None


def score_hands(task: AivatTask) -> Scores:
    """Score the hands in order, up to the first that is impossible."""
    scores, impossible = [], None
    with _silenced():
        scorer = _scorer_for(task.hero, task.other)
        try:
            for hand in task.hands:
                scores.append(scorer.score(hand, task.seats_alternate))
        except ImpossibleActionError as error:
            impossible = error
    payoffs, corrections = np.array([each.payoff for each in scores]), np.array([each.corrections for each in scores])
    return Scores(payoffs, corrections, np.sum([each.deviations for each in scores], axis=0), impossible)


def prior_for(game: Game, features: int, *, hero_is_known: bool) -> Prior:
    """The prior of the weights for `Scores.corrections`, which has `features` columns."""
    if not is_small(game):
        return equity_prior(game, hero_is_known=hero_is_known)
    identity = np.eye(features)  # the first model is the hero's own strategy, or else the other player's
    return Prior(identity[0], identity * (0.0 if hero_is_known else _MODEL_SPREAD**2))


class _PairScorer:
    def __init__(self, hero: KnownStrategy | None, other: KnownStrategy) -> None:
        game = self._game = other.fixed.game
        self._is_small = is_small(game)
        self._score_without_sampling = lru_cache(_HANDS_KEPT)(self._score)
        values: TabularValues | EquityValues
        if self._is_small:
            models = [hero.fixed] if hero else [other.fixed, *_models_for(game)]
            values = TabularValues(game, [value_table(position, models, other.fixed) for position in range(2)])
        else:
            values = EquityValues(game, hero_is_known=hero is not None)
        self._estimator = AivatEstimator(game, hero, other, values)

    def score(self, hand: HandToScore, seats_alternate: bool) -> HandScore:
        if self._is_small:  # it samples nothing, and has so few different hands that most come again
            return self._score_without_sampling(hand._replace(number=0), seats_alternate)
        return self._score(hand, seats_alternate)

    def _score(self, logged: HandToScore, seats_alternate: bool) -> HandScore:
        hand = Hand(self._game, logged.betting, logged.cards)
        return self._estimator.score(hand, logged.hero, logged.number, seats_alternate=seats_alternate)


@lru_cache(_PAIRS_KEPT)
def _scorer_for(hero: KnownBot | None, other: KnownBot) -> _PairScorer:
    return _PairScorer(_strategy_of(hero) if hero else None, _strategy_of(other))


@lru_cache(_BOTS_KEPT)
def _strategy_of(bot: KnownBot) -> KnownStrategy:
    return KnownStrategy(FixedStrategy(bot.spec, bot.game))


def _models_for(game: Game) -> Iterator[FixedStrategy]:
    for name in _MODELS:
        with suppress(InputError):  # `cfr` has solutions of only some games
            yield FixedStrategy(parse_spec(name), game)


@contextmanager
def _silenced() -> Iterator[None]:
    """A bot that prints at each decision would print for every holding of its range."""
    with Path(os.devnull).open("w", errors="replace") as nowhere, redirect_stdout(nowhere), redirect_stderr(nowhere):
        yield
