"""Everyone against everyone, on the same deals."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from itertools import combinations, permutations
from math import comb
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.statistics.estimates import Estimate
from pokerdojo.analysis.statistics.results import PlayerResult
from pokerdojo.analysis.statistics.standings import Standings
from pokerdojo.bots.loading.specs import BotLike, parse_specs
from pokerdojo.dealer.config import (
    DEFAULT_HANDS,
    DEFAULT_TIMEOUT,
    MatchConfig,
    OnFault,
    check_bots,
    check_workers,
    may_recall,
)
from pokerdojo.dealer.net.connection import LOOPBACK
from pokerdojo.dealer.output.folder import open_run_folder
from pokerdojo.dealer.runner.match_run import MatchRun, match_name
from pokerdojo.dealer.runner.review import Review, place_for_logs, review
from pokerdojo.dealer.runner.run import Fault
from pokerdojo.dealer.runner.schedule import Schedule
from pokerdojo.engine_c.game.game import Game
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike, load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Listener, Notice, Progress, Score, ignore
from pokerdojo.runtime.seeds import choose_seed
from pokerdojo.runtime.workers.pool import Workers, borrow_workers


@dataclass(frozen=True)
class LeagueResult:
    """A match that a fault stopped is in `faults`, but not in `standings` or `logs`."""

    standings: Standings
    game: Game
    seed: int
    deals: int
    faults: list[Fault]
    warnings: dict[str, int]
    logs: list[Path]
    review: Review = field(default_factory=Review)

    @property
    def players(self) -> Sequence[PlayerResult]:
        """In the order given."""
        return self.standings.players

    def __str__(self) -> str:
        return self.standings.verdict

    def to_json(self) -> dict[str, Any]:
        return self.review.added_to(self.standings.to_json()) | {
            "game": self.game.name,
            "seed": str(self.seed),
            "deals": self.deals,
            "verdict": str(self),
            "faults": [fault.to_json() for fault in self.faults],
            "warnings": self.warnings,
        }


def play_league(
    bots: Sequence[BotLike],
    *,
    game: GameLike = DEFAULT_GAME,
    hands: int = DEFAULT_HANDS,
    seed: int | None = None,
    out: str | PathLike[str] | None = None,
    in_process: bool = False,
    duplicate: bool = True,
    on_fault: OnFault = "stop",
    timeout: float = DEFAULT_TIMEOUT,
    resume: bool = False,
    overwrite: bool = False,
    report: bool = True,
    luck: bool | None = None,
    pin: bool = True,
    listen: str = LOOPBACK,
    workers: Workers | int | None = None,
    listener: Listener = ignore,
) -> LeagueResult:
    """Play a match at every table that the bots can fill. The arguments are those of `pokerdojo league`.

    By default, results are adjusted for luck only where a report is written.
    """
    config = MatchConfig(
        load_game(game), hands, choose_seed(seed), duplicate, in_process, on_fault, timeout, pin, listen
    )
    specs = {spec.label: spec for spec in parse_specs(bots)}
    seats = config.game.players
    if len(specs) < seats:
        raise InputError(f"a league of {config.game.name} needs at least {seats} bots, not {len(specs)}")
    entrants = list(specs.values())
    adapts = check_bots(entrants, config)
    with ExitStack() as cleanup:
        pool = cleanup.enter_context(borrow_workers(workers))
        check_workers(entrants, pool)
        folder = cleanup.enter_context(
            open_run_folder(out, "league", entrants, config, None, seed is not None, resume, overwrite, listener)
        )
        logs = cleanup.enter_context(place_for_logs(folder.path, needed=luck or may_recall(pool, adapts)))

        def matches() -> Iterator[MatchRun]:
            # By the order of joining, so that a bot added later changes no earlier match or its folder's name.
            for numbers in combinations(range(len(specs)), seats):
                table = [specs[folder.joined[number]] for number in numbers]
                name = "-".join([*(f"{number + 1:02}" for number in numbers), match_name(table)])
                path, temporary = logs and logs / name, not folder.path
                yield MatchRun(table, folder.config, adapts=adapts, folder=path, listener=listener, temporary=temporary)

        scores = _Scores(list(specs), folder.config, listener)
        schedule = Schedule(matches(), pool, scores.add)
        schedule.run(lambda: listener(scores.progress(schedule.under_way)))
        listener(scores.progress([]))
        result = scores.result()
        report_in = folder.path if report else None
        found = review(
            result.logs, result.faults, str(result), result.seed, luck=luck, report_in=report_in, listener=listener
        )
        result = replace(result, review=found, logs=result.logs if folder.path else [])
        listener(scores.progress([]))  # again, so that the league has the last word and not its review
        folder.save_result(result.to_json())
    return result


class _Scores:
    """All matches share their deals, so a player's total takes one sample for each deal, over all its matches."""

    def __init__(self, labels: list[str], config: MatchConfig, listener: Listener) -> None:
        self._labels, self._config, self._listener = labels, config, listener
        self._ended = 0
        self._matches = Counter[tuple[str, ...]]()
        self._sums: dict[tuple[str, ...], NDArray[np.float64]] = defaultdict(lambda: np.zeros(config.hands))
        self._to_mbb = 0.0
        self._chips: dict[str, float] = dict.fromkeys(labels, 0.0)
        self._tables: dict[tuple[str, ...], dict[str, float]] = {}
        self._pairs: dict[tuple[str, str], Estimate] = {}
        self._faults: list[Fault] = []
        self._warnings = Counter[str]()
        self._logs: list[Path] = []
        self._standings: dict[str, Score] = {}

    def add(self, match: MatchRun) -> None:
        self._ended += 1
        self._faults += match.faults
        self._warnings.update(match.warnings)
        if match.stopped_by:
            self._listener(Notice(f"fault: {match.stopped_by.with_output()}"))
            return
        labels, players = match.labels, match.players()
        self._logs += [log.path for log in match.logs]
        self._tables[tuple(labels)] = {player.name: player.mbb_per_hand for player in players}
        self._to_mbb = match.tally.to_mbb
        for player in players:
            self._chips[player.name] += player.chips
        # Heads-up, a pair meets once, so its figure is the match's own and needs no array.
        pairs = list(combinations(range(len(labels)), 2)) if len(labels) > 2 else []
        if not pairs:
            self._pairs[labels[0], labels[1]] = players[0].rate
        self._matches.update([(label,) for label in labels] + [(labels[a], labels[b]) for a, b in pairs])
        for deals, samples in match.tally.samples():
            for label, row in zip(labels, samples, strict=True):
                self._sums[label,][deals] += row
            for a, b in pairs:
                self._sums[labels[a], labels[b]][deals] += samples[a] - samples[b]
        self._standings |= {label: self._total(label).score for label in labels}

    def progress(self, under_way: list[MatchRun]) -> Progress:
        each = self._config.hands * len(self._config.seatings)
        matches = comb(len(self._labels), self._config.game.players)
        done = self._ended * each + sum(sum(match.tally.played) for match in under_way)
        status = f"{self._ended} of {matches} matches"
        return Progress("League", done, matches * each, "hands", status, list(self._standings.values()))

    def _total(self, label: str) -> PlayerResult:
        hands = self._config.hands * len(self._config.seatings) * self._matches[label,]
        return PlayerResult(label, round(self._chips[label], 6), hands, self._rate(label))

    def _rate(self, *labels: str) -> Estimate:
        count = self._matches[labels]
        return Estimate.of(self._sums[labels]).scaled(self._to_mbb / count) if count else Estimate.of([])

    def result(self) -> LeagueResult:
        config = self._config
        players = [self._total(label) for label in self._labels]
        met = {(key[0], key[1]) for key in self._matches if len(key) == 2}
        one_way = self._pairs | {pair: self._rate(*pair).scaled(1 / config.game.players) for pair in met}
        both_ways = one_way | {(b, a): rate.scaled(-1) for (a, b), rate in one_way.items()}
        pairs = {(a, b): both_ways[a, b] for a, b in permutations(self._labels, 2) if (a, b) in both_ways}
        standings = Standings(players, [self._tables[key] for key in sorted(self._tables)], pairs)
        faults, warnings = sorted(self._faults), dict(sorted(self._warnings.items()))
        return LeagueResult(standings, config.game, config.seed, config.hands, faults, warnings, sorted(self._logs))
