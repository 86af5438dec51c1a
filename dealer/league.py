"""A round-robin league: a duplicate match at every table that the bots can fill, all on the same deals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from math import comb
from os import PathLike
from pathlib import Path
from typing import Any

from pokerdojo.analysis.statistics.results import PlayerResult
from pokerdojo.analysis.statistics.standings import Standings
from pokerdojo.bots.loading.specs import BotLike, parse_specs
from pokerdojo.dealer.budgets import DEFAULT_TIMEOUT, Budgets
from pokerdojo.dealer.config import DEFAULT_HANDS, MatchConfig, OnFault
from pokerdojo.dealer.net.connection import LOOPBACK
from pokerdojo.dealer.run_config import RunConfig
from pokerdojo.dealer.runner.faults import Fault, in_order_of_play
from pokerdojo.dealer.runner.league_tally import LeagueTally
from pokerdojo.dealer.runner.match_run import MatchRun, match_name
from pokerdojo.dealer.runner.review import Review
from pokerdojo.dealer.runner.runner import Runner, open_runner
from pokerdojo.engine_c.game.game import Game
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike, load_game
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Listener, Notice, Progress, ignore
from pokerdojo.runtime.seeds import choose_seed
from pokerdojo.runtime.workers.pool import Workers


@dataclass(frozen=True)
class LeagueResult:
    """The result of `play_league`. As a string, it is its verdict.

    Attributes:
        standings: The rankings (`total_bankroll`, `instant_run_off`), the cross-table (`pairs`) and the `cycles`.
            A table at which a fault stopped play is left out, with all its repeats.
        game: The game that was played.
        seed: The seed that gives this result again.
        deals: How many deals each table played, over all repeats. Each was played in every seating.
        faults: Every failure of a bot, including those that stopped a match.
        warnings: By name, how many of a bot's replies the dealer had to correct or skip.
        logs: The logs of the matches in `standings`. It is empty without `out`.
        review: The luck-adjusted results (`adjusted`, `adjusted_pairs`), those by AIVAT (`aivat`, `aivat_pairs`), and
            the path of the `report`.
        repeats: How many duplicate matches each table played.
        caveats: Sentences that say what the intervals do not cover.
    """

    standings: Standings
    game: Game
    seed: int
    deals: int
    faults: list[Fault]
    warnings: dict[str, int]
    logs: list[Path]
    review: Review = field(default_factory=Review)
    repeats: int = 1
    caveats: list[str] = field(default_factory=list)

    @property
    def players(self) -> Sequence[PlayerResult]:
        """Each bot's result against everyone, in the order given."""
        return self.standings.players

    def __str__(self) -> str:
        return self.standings.verdict

    def to_json(self) -> dict[str, Any]:
        """The object that `pokerdojo league --json` prints."""
        return self.review.added_to(self.standings.to_json()) | {
            "game": self.game.name,
            "seed": str(self.seed),
            "deals": self.deals,
            "repeats": self.repeats,
            "over_matches": any(player.rate.over_matches for player in self.players),
            "verdict": str(self),
            "caveats": self.caveats,
            "faults": [fault.to_json() for fault in self.faults],
            "warnings": self.warnings,
        }


def play_league(
    bots: Sequence[BotLike],
    *,
    game: GameLike = DEFAULT_GAME,
    hands: int = DEFAULT_HANDS,
    repeats: int = 1,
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
    aivat: bool = False,
    pin: bool = True,
    listen: str = LOOPBACK,
    workers: Workers | int | None = None,
    listener: Listener = ignore,
) -> LeagueResult:
    """Play a duplicate match at every table that the bots can fill, all on the same deals, and rank the bots.

    Args:
        bots: At least as many as the game has seats. A bot is a `[LABEL=]SPEC` string such as `"baker-ta"` or
            `"new=mybot.py:MyBot"`, the path of a trained file, a `Bot` class, or a `Bot` instance of which each
            seat gets a copy.
        game: The name of a built-in game, the path of an ACPC game definition, or a `Game`.
        hands: The number of hands in each seating of each match.
        repeats: The number of duplicate matches at each table, each with fresh bots and fresh deals. With more than
            one, a figure's interval is taken over matches if a bot that may adapt contributes to it, and otherwise
            over all the deals.
        seed: Decides the cards and the bots' random numbers. By default it is 128 random bits.
        out: A folder for the logs, `result.json` and the report. By default nothing is written. If it holds a league
            of some of these bots, only the matches of the others are played.
        in_process: Call the bots directly, which gives the same hands much faster. Otherwise each bot is a process
            of its own, connected by TCP. `exec:` programs and `open` seats cannot play in process.
        duplicate: Play each deal in every seating. If false, each match has one seating.
        on_fault: What happens when a bot crashes, raises or times out. `"stop"` drops that table from the league.
            With `"restart"` the bot gives up that hand and is started afresh. With `"fold"` it checks or folds for
            the rest of that seating.
        timeout: The seconds that a bot has to start, and for each reply.
        resume: Go on with the run in `out`. The other arguments must describe the same run; `seed` may be left out.
        overwrite: Delete the results of an earlier run in `out` first.
        report: With `out`, also write `report.html`.
        luck: Whether to work out luck-adjusted results too. By default that is done only if a report is written.
        aivat: Also estimate the win rates by AIVAT, with the strategy of each bot that gives its probabilities.
            At least one must. The figures are in `review.aivat` and `review.aivat_pairs`.
        pin: Keep the processes of each seating on one core. Turn this off for bots that think in several threads.
        listen: The address on which `open` seats wait for their players.
        workers: The number of worker processes, by default one for each core, or a `Workers` pool. With 0,
            the dealer runs in the calling process. In-process bots are then not supervised: `timeout` does not
            apply to them, and a class that you pass shares its class attributes between seats.
        listener: Called with `Progress` and `Notice` events during the run.

    Returns:
        A `LeagueResult`. `result.standings.total_bankroll` lists the names from best to worst, and
        `result.standings.pairs[a, b]` is what `a` won from `b`, in mbb per hand.

    Raises:
        InputError: An argument is invalid, a bot cannot play the game, or `out` holds another run.
    """
    config = RunConfig(
        kind="league",
        match=MatchConfig(
            load_game(game),
            hands,
            choose_seed(seed),
            duplicate,
            in_process,
            on_fault,
            Budgets(timeout),
            pin,
            listen,
            repeats,
        ),
        seed_given=seed is not None,
        out=out,
        resume=resume,
        overwrite=overwrite,
        report=report,
        luck=luck,
        aivat=aivat,
        workers=workers,
        listener=listener,
    )
    specs, rules = parse_specs(bots), config.match.game
    if len(specs) < rules.players:
        raise InputError(f"a league of {rules.name} needs at least {rules.players} bots, not {len(specs)}")
    with open_runner(specs, config) as runner:
        tally = LeagueTally([spec.label for spec in specs], runner.context.config)
        tables, hands_per_table = comb(len(specs), rules.players), config.match.hands_per_table

        def add(match: MatchRun) -> None:
            tally.add(match)
            if match.stopped_by:
                listener(Notice(f"fault: {match.stopped_by.with_output()}"))

        def progress(under_way: Sequence[MatchRun] = ()) -> Progress:
            done = tally.tables_ended * hands_per_table + sum(match.hands_played for match in under_way)
            status = f"{tally.tables_ended * repeats} of {tables * repeats} matches"
            return Progress("League", done, tables * hands_per_table, "hands", status, list(tally.scores.values()))

        if runner.aivat:
            runner.aivat.expected_hands = tables * hands_per_table
        runner.play(_round_robin(runner), progress, add)
        listener(progress())
        result = _result(runner, tally)
        runner.finish(progress(), result.to_json())
    return result


def _round_robin(runner: Runner) -> Iterator[MatchRun]:
    """Bots are numbered in the order in which they joined, so a later one changes no earlier match or folder name."""
    by_label = {bot.label: bot for bot in runner.bots}
    joined = [by_label[label] for label in runner.folder.joined]
    for numbers in combinations(range(len(joined)), runner.config.match.game.players):
        table = [joined[number] for number in numbers]
        name = "-".join([*(f"{number + 1:02}" for number in numbers), match_name(table)])
        yield MatchRun(table, runner.context.in_subfolder(name), keep_samples=True)


def _result(runner: Runner, tally: LeagueTally) -> LeagueResult:
    config, logs = runner.context.config, sorted(tally.logs)
    result = LeagueResult(
        standings=tally.standings(),
        game=config.game,
        seed=config.seed,
        deals=config.hands * config.repeats,
        faults=in_order_of_play(tally.faults),
        warnings=dict(sorted(tally.warnings.items())),
        logs=runner.lasting(logs),
        repeats=config.repeats,
        caveats=runner.caveats,
    )
    return replace(result, review=runner.review(logs, result.faults, str(result)))
