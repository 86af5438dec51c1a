"""AIVAT as a `VarianceReducer`: it decides whose strategy is known in each hand, and has workers score the hands."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import log
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch, LoggedFault, Source
from pokerdojo.analysis.logs.batch import clean_name
from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.rare_pots import DEAD_HEAT
from pokerdojo.analysis.variance_reduction.aivat.estimator import HERO, OTHER, TESTS, ImpossibleActionError
from pokerdojo.analysis.variance_reduction.aivat.exact_values import is_small
from pokerdojo.analysis.variance_reduction.aivat.scoring import (
    AivatTask,
    HandToScore,
    KnownBot,
    prior_for,
    score_hands,
    why_unknown,
)
from pokerdojo.analysis.variance_reduction.aivat.weights import WeightFit
from pokerdojo.bots.loading.specs import BotLike, BotSpec, parse_spec
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.game.records import NO_CARD
from pokerdojo.engine_c.play.holdings import Numbers
from pokerdojo.engine_c.statistics.joint_range import MOST_HOLE_CARDS
from pokerdojo.runtime.errors import InputError, unknown_name
from pokerdojo.runtime.progress import Listener, Progress, ignore
from pokerdojo.runtime.seeds import derive_seed
from pokerdojo.runtime.workers.pool import Workers

LIMIT_STAKE_SHARE = 0.15
"""In a limit game, the share of a lost stack that intervals allow for; see `Aivat.stake_share`."""

_HANDS_IN_A_TASK, _HANDS_IN_A_SMALL_GAME_TASK = 50, 5_000
_OPEN_LOGS = 4
"""A match under way sends the hands of its two seatings in turn."""
_FALSE_REFUSAL = 1e-7
"""The most probability with which one count of a bot that does follow its strategy is found too far from its mean."""
_NUMBER_BITS = 53


class _Pair(NamedTuple):
    """Two players' names. The hero is the unknown one, if there is one."""

    hero: str
    other: str


@dataclass
class _PairInLog:
    """What the hands of one pair in one log have shown so far. `first_number` seeds the sampling."""

    first_number: int
    alternate: bool = False
    fit: WeightFit | None = None
    deviations: Numbers = field(default_factory=lambda: np.zeros((2, 2, TESTS)))


def parse_strategies(bots: Mapping[str, BotLike]) -> dict[str, BotSpec]:
    """The `strategies` for `Aivat`, from a user's mapping of players' names to bots."""
    if not isinstance(bots, Mapping):
        raise InputError(
            f"aivat takes each known player's name and its bot, such as {{'alice': 'cfr'}}, not {bots!r:.60}"
        )
    return {clean_name(name): parse_spec(bot) for name, bot in bots.items()}


class Aivat:
    """A `VarianceReducer` for games of two players. A hand in which no strategy is known keeps its recorded values.

    Args:
        strategies: By player's name, the bot whose strategy that player followed.
        workers: Where the bots are loaded, and the hands scored.
        listener: Is told of progress.

    Attributes:
        listener: As above. It may be changed.
        expected_hands: How many hands there will be in all, if the caller knows. It is only for showing progress.
    """

    def __init__(self, strategies: Mapping[str, BotSpec], workers: Workers, listener: Listener = ignore) -> None:
        self.strategies = dict(strategies)
        self.expected_hands: int | None = None
        self.listener, self._workers, self._run = listener, workers, uuid4().hex
        self._pairs_in = lru_cache(_OPEN_LOGS)(_no_pairs)
        self._checked: set[Game] = set()
        self._remembered: dict[Path, Numbers] = {}
        self._stake_share, self._hands = 0.0, 0

    def drop_unknown(self, game: Game) -> dict[str, str]:
        """Give up the strategies that cannot be read in `game`.

        Returns:
            For each player that was dropped, the reason.

        Raises:
            InputError: AIVAT cannot be used in this game.
        """
        if game.players != 2:
            raise InputError(f"AIVAT is for games of two players, and {game.name} has {game.players}")
        if game.hole_cards > MOST_HOLE_CARDS:
            raise InputError(f"AIVAT is for games of one or two hole cards, and {game.name} has {game.hole_cards}")
        names = list(self.strategies)
        reasons = list(self._workers.map(why_unknown, [self._bot(name, game) for name in names]))
        dropped = {name: reason for name, reason in zip(names, reasons, strict=True) if reason}
        self.strategies = {name: spec for name, spec in self.strategies.items() if name not in dropped}
        self._checked.add(game)
        return dropped

    @property
    def stake_share(self) -> float:
        """The share of `rare_pots.stake_of_deal` that the intervals of the hands so far must allow for.

        In no-limit, an action that has not come up yet can still move a hand's estimate by a whole stack. In limit, one
        action risks only a bet or the pot so far, and the share is an ordinary pot's.
        With both strategies of a small game, no hand differs from any other.
        """
        return self._stake_share

    def allowing_for_rounding(self, rate: Estimate) -> Estimate:
        """Give an exact estimate the error that comes of rounding, so that its interval holds the true value."""
        return rate if self._stake_share else replace(rate, error=max(rate.error, DEAD_HEAT))

    def remember(self, path: Path, adjusted: Numbers) -> None:
        """Keep what `adjust` gave for all of one of pokerdojo's own logs, so that it is not scored again."""
        self._remembered[path] = adjusted

    def adjust(self, batch: Batch) -> Numbers:
        """The estimates in chips, by row and position.

        Raises:
            InputError: AIVAT cannot be used on these hands, or a known player did not follow its strategy.
        """
        if (remembered := self._remembered.get(batch.source.path)) is not None:
            return remembered[batch.records.numbers]
        adjusted = np.array(batch.records.values)
        if not self.strategies.keys().isdisjoint(batch.names):
            self._check_usable(batch)
        usable, scored = batch.records.replayable & ~batch.records.misvalued, 0
        pair_of_lineup = [self._pair_of(lineup) for lineup in batch.lineups]
        for pair in dict.fromkeys(filter(None, pair_of_lineup)):
            rows = np.flatnonzero(np.array([each == pair for each in pair_of_lineup])[batch.seating] & usable)
            positions = np.array([lineup[0] != pair.hero for lineup in batch.lineups], np.intp)[batch.seating[rows]]
            if len(rows):
                estimates = np.concatenate(list(self._estimates(batch, pair, rows, positions)))
                adjusted[rows, positions], adjusted[rows, 1 - positions] = estimates, -estimates
                self._stake_share = max(self._stake_share, self._share_for(batch.game, pair))
                scored += len(rows)
        if scored < len(batch):
            self._stake_share = 1.0
            self._count(len(batch) - scored)
        return adjusted

    def check_logs(self, players: Sequence[str], faults: Sequence[LoggedFault]) -> None:
        """Refuse logs that lack a known player, or in which the dealer acted for one. Call it once they are read."""
        for name in self.strategies:
            if name not in players:
                raise InputError(f"--aivat: {unknown_name('player', name, players)}")
        for path, note in faults:
            if note.player in self.strategies and note.then != "stop":
                cause = f"{note.player} failed in hand {note.hand} of {path.name}, and the dealer acted for it"
                raise InputError(f"AIVAT needs a player that follows its strategy, but {cause}")

    def _check_usable(self, batch: Batch) -> None:
        if batch.source.format.standalone_hands:
            raise InputError(f"AIVAT reads ACPC logs, and {batch.source.path} is a {batch.source.format.name} history")
        if batch.game not in self._checked and (dropped := self.drop_unknown(batch.game)):
            raise InputError(f"--aivat: {next(iter(dropped.values()))}")
        hidden = np.flatnonzero((batch.records.holes == NO_CARD).any(axis=(1, 2)) & batch.records.replayable)
        if len(hidden):
            where = batch.where(int(hidden[0]))
            raise InputError(
                f"AIVAT needs both players' hole cards in every hand, as a dealer logs them; {where} hides some"
            )

    def _pair_of(self, lineup: Sequence[str]) -> _Pair | None:
        if self.strategies.keys().isdisjoint(lineup):
            return None
        return _Pair(*sorted(lineup, key=lambda name: (name in self.strategies, name)))

    def _share_for(self, game: Game, pair: _Pair) -> float:
        if pair.hero in self.strategies and is_small(game):
            return 0.0
        return 1.0 if game.no_limit else LIMIT_STAKE_SHARE

    def _bot(self, name: str, game: Game) -> KnownBot:
        """Two players with the same built-in bot share one copy of it."""
        spec = self.strategies[name]
        return KnownBot((self._run, spec.text, "" if spec.built_in else name), game, spec)

    def _estimates(
        self, batch: Batch, pair: _Pair, rows: NDArray[np.intp], positions: NDArray[np.intp]
    ) -> Iterator[Numbers]:
        """The hero's estimates in these rows, a task at a time. It sits in `positions`."""
        records, game = batch.records, batch.game
        seed = derive_seed(int(records.keys("holes")[rows[0]]), "aivat", int(positions[0]))
        seen = self._pairs_in(batch.source).setdefault(pair, _PairInLog(seed % 2**_NUMBER_BITS))
        alternate = bool(np.diff(positions).all()) if len(rows) > 1 else seen.alternate or bool(batch.source.note)
        seen.alternate = alternate
        hero = self._bot(pair.hero, game) if pair.hero in self.strategies else None
        hands = [
            HandToScore(*records.notation(row), position, seen.first_number + int(records.numbers[row]))
            for row, position in zip(rows.tolist(), positions.tolist(), strict=True)
        ]
        size = _HANDS_IN_A_SMALL_GAME_TASK if is_small(game) else _HANDS_IN_A_TASK
        starts = range(0, len(rows), size)
        tasks = (AivatTask(hero, self._bot(pair.other, game), alternate, hands[at : at + size]) for at in starts)
        for start, scores in zip(starts, self._workers.map(score_hands, tasks), strict=True):
            end = start + len(scores.payoffs)
            if scores.impossible:
                raise self._impossible(batch, int(rows[end]), scores.impossible)
            seen.deviations += scores.deviations
            self._check_frequencies(batch.source, pair, seen.deviations)
            seen.fit = seen.fit or WeightFit(prior_for(game, scores.corrections.shape[1], hero_is_known=bool(hero)))
            yield seen.fit.estimates(records.numbers[rows[start:end]], scores.payoffs, scores.corrections)
            self._count(end - start)

    def _count(self, hands: int) -> None:
        self._hands += hands
        self.listener(Progress("AIVAT", self._hands, self.expected_hands, "hands"))

    def _impossible(self, batch: Batch, row: int, error: ImpossibleActionError) -> InputError:
        name, hand = batch.lineup(row)[error.position], batch.records.hand(row)
        assert hand is not None
        cards, when = (
            "".join(map(str, hand.holes[error.position])),
            f"after {error.betting}" if error.betting else "first",
        )
        return InputError(
            f"{batch.where(row)}: {name} played {error.action} {when} with {cards}, to which "
            f"{self.strategies[name].text} gives zero probability; the log is not of that bot"
        )

    def _check_frequencies(self, source: Source, pair: _Pair, deviations: Numbers) -> None:
        """A wrong strategy that allows every action would bias the estimate silently. This is Bernstein's bound."""
        exponent = log(2 / _FALSE_REFUSAL)
        for player in (HERO, OTHER):
            excess, variance = deviations[player]
            if (np.abs(excess) > np.sqrt(2 * exponent * np.abs(variance)) + 2 * exponent / 3).any():
                raise InputError(
                    f"{source}: {pair[player]} takes its actions at other frequencies than "
                    f"{self.strategies[pair[player]].text} does, beyond any luck; the log is not of that bot"
                )


def _no_pairs(source: Source) -> dict[_Pair, _PairInLog]:
    return {}
