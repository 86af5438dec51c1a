"""A league: duplicate matches on the same deals, of everyone against everyone or of versions against opponents."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import combinations
from math import comb
from os import PathLike
from pathlib import Path
from typing import Any

from pokerdojo.analysis.statistics.paired import PairedComparison
from pokerdojo.analysis.statistics.results import PlayerResult
from pokerdojo.analysis.statistics.standings import Standings
from pokerdojo.bots.loading.specs import BotLike, BotSpec
from pokerdojo.dealer.budgets import DEFAULT_TIMEOUT
from pokerdojo.dealer.config import DEFAULT_HANDS, OnFault
from pokerdojo.dealer.lineup import as_list, fill_seats, with_roster
from pokerdojo.dealer.net.connection import LOOPBACK
from pokerdojo.dealer.run_config import RunConfig
from pokerdojo.dealer.runner.faults import Fault, in_order_of_play
from pokerdojo.dealer.runner.league_tally import LeagueTally
from pokerdojo.dealer.runner.match_run import MatchRun, match_name
from pokerdojo.dealer.runner.review import Review
from pokerdojo.dealer.runner.runner import Runner, open_runner
from pokerdojo.dealer.runner.tables import differences_table, thinking_table, thinking_to_json
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.stopwatch import ThinkingTime
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike
from pokerdojo.protocol.stakes import BlindsLike
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.progress import Listener, Notice, Progress, ignore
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
        caveats: Sentences that say what the intervals do not cover, and which entries were disqualified.
        secure_deal: Whether the cards came from ChaCha20, and so are not the reference dealer's for this seed.
        thinking: By name, each bot's `decisions`, and their `mean` and `longest` time in seconds. A table of only
            built-in bots is timed only if a budget is set.
        budgeted: Whether the run had a budget or a roster. Only then does `to_json` hold the thinking times, so that
            other runs give the same object for the same seed.
        comparison: With `against`, the paired `differences` between the versions. `standings` then ranks only those.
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
    secure_deal: bool = False
    thinking: dict[str, ThinkingTime] = field(default_factory=dict, compare=False)
    budgeted: bool = field(default=False, compare=False)
    comparison: PairedComparison | None = None

    @property
    def players(self) -> Sequence[PlayerResult]:
        """Each bot's result against everyone, in the order given."""
        return self.standings.players

    def __str__(self) -> str:
        return (self.comparison or self.standings).verdict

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
            "secure_deal": self.secure_deal,
            "thinking": thinking_to_json(self.thinking) if self.budgeted else None,
            **(self.comparison.to_json() if self.comparison else {}),
        }


def play_league(
    bots: Sequence[BotLike],
    *,
    roster: str | PathLike[str] | None = None,
    against: BotLike | Sequence[BotLike] = (),
    game: GameLike = DEFAULT_GAME,
    stack: int | None = None,
    blinds: BlindsLike | None = None,
    ante: int | None = None,
    hands: int = DEFAULT_HANDS,
    repeats: int = 1,
    seed: int | None = None,
    secure_deal: bool | None = None,
    out: str | PathLike[str] | None = None,
    in_process: bool = False,
    duplicate: bool = True,
    on_fault: OnFault = "stop",
    timeout: float = DEFAULT_TIMEOUT,
    startup_timeout: float | None = None,
    time_per_hand: float | None = None,
    memory: str | float | None = None,
    wrap: str | Sequence[str] | None = None,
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
        roster: A folder of entries, or a TOML file that lists them. They come before `bots`. Each runs in a fresh copy
            of its own files, and one that fails to load is a fault under `on_fault`.
        against: Opponents. Each of the other bots then plays only these, and the result has a `comparison`. If they
            are too few to fill a table, they are repeated.
        game: The name of a built-in game, the path of an ACPC game definition, or a `Game`.
        stack: Every player's chips at the start of each hand, in place of the game's.
        blinds: The small and the big blind, such as `"5/10"` or `(5, 10)`. Limit bets are scaled with the big blind.
        ante: The dead money that every player pays in each hand.
        hands: The number of hands in each seating of each match.
        repeats: The number of duplicate matches at each table, each with fresh bots and fresh deals. With more than
            one, a figure's interval is taken over matches if a bot that may adapt contributes to it, and otherwise
            over all the deals.
        seed: Decides the cards and the bots' random numbers. By default it is 128 random bits.
        secure_deal: Deal from ChaCha20, keyed by the whole seed, and not as the reference dealer does. By default
            that is done only with a `roster`.
        out: A folder for the logs, `result.json` and the report. By default nothing is written. If it holds a league
            of some of these bots, only the matches of the others are played.
        in_process: Call the bots directly, which gives the same hands much faster. Otherwise each bot is a process
            of its own, connected by TCP. `exec:` programs and `open` seats cannot play in process.
        duplicate: Play each deal in every seating. If false, each match has one seating.
        on_fault: What happens when a bot crashes, raises or times out. `"stop"` drops that table from the league,
            and all the tables of an entry of `roster`.
            With `"restart"` the bot gives up that hand and is started afresh. With `"fold"` it checks or folds for
            the rest of that seating.
        timeout: The seconds that a bot has for each reply.
        startup_timeout: The seconds that a bot has to load and start. By default it is `timeout`.
        time_per_hand: The mean seconds that a bot has for a hand. It may divide the seating's total as it likes.
        memory: The resident memory that a bot may use, such as `"500MB"`, or a number of megabytes.
        wrap: A command, such as a sandbox's, through which each bot's process is started. In it, `{folder}` stands
            for the bot's working copy.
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
    config = RunConfig.from_arguments("league", locals())
    specs, opponents = _players(with_roster(bots, roster), as_list(against), config.match.game)
    if opponents:
        config = replace(config, stored_settings={"against": opponents})
    entries = [spec.label for spec in specs if spec.entry]
    tally = LeagueTally([spec.label for spec in specs], config.match, opponents, entries)
    with closing(tally), open_runner(specs, config) as runner:
        tables = count_tables(len(specs) - len(opponents), len(opponents), config.match.game.players)
        hands_per_table = config.match.hands_per_table

        def add(match: MatchRun) -> None:
            tally.add(match)
            if fault := match.stopped_by:
                alike = [
                    other for other in tally.faults if (other.player, other.output) == (fault.player, fault.output)
                ]
                is_repeated = bool(fault.output) and len(alike) > 1
                listener(Notice(f"fault: {fault.in_words if is_repeated else fault.with_output()}"))

        def progress(under_way: Sequence[MatchRun] = ()) -> Progress:
            done = tally.tables_ended * hands_per_table + sum(match.hands_played for match in under_way)
            status = f"{tally.tables_ended * repeats} of {tables * repeats} matches"
            return Progress("League", done, tables * hands_per_table, "hands", status, list(tally.scores.values()))

        if runner.aivat:
            runner.aivat.expected_hands = tables * hands_per_table
        runner.play(_matches(runner, opponents), progress, add)
        listener(progress())
        result = _result(runner, tally)
        runner.finish(progress(), result.to_json())
    return result


def count_tables(ranked: int, opponents: int, seats: int) -> int:
    """The number of tables in a league of `ranked` bots. With no `opponents`, they play each other."""
    return ranked * max(comb(opponents, seats - 1), 1) if opponents else comb(ranked, seats)


def _players(ranked: list[BotSpec], against: list[BotLike], game: Game) -> tuple[list[BotSpec], list[str]]:
    """Everyone who plays, and the labels of the opponents among them."""
    if not against:
        if len(ranked) < game.players:
            raise InputError(f"a league of {game.name} needs at least {game.players} bots, not {len(ranked)}")
        return ranked, []
    if not ranked:
        raise InputError("name the versions to compare before --against, as in: league A B C --against X Y")
    specs = fill_seats(ranked, against, len(ranked) + max(len(against), game.players - 1))
    return specs, [spec.label for spec in specs[len(ranked) :]]


def _matches(runner: Runner, opponents: list[str]) -> Iterator[MatchRun]:
    """Bots are numbered in the order in which they joined, so a later one changes no earlier match or folder name."""
    by_label = {bot.label: bot for bot in runner.bots}
    joined = [by_label[label] for label in runner.folder.joined]
    seats = runner.config.match.game.players
    tables: Iterator[tuple[int, ...]] = combinations(range(len(joined)), seats)
    if opponents:
        # Every version takes the same seat, so it gets the same cards, and it and its opponents the same random draws.
        others = [number for number, bot in enumerate(joined) if bot.label in opponents]
        versions = [number for number in range(len(joined)) if number not in others]
        tables = ((version, *lineup) for version in versions for lineup in combinations(others, seats - 1))
    for numbers in tables:
        table = [joined[number] for number in numbers]
        name = "-".join([*(f"{number + 1:02}" for number in numbers), match_name(table)])
        yield MatchRun(table, runner.context.in_subfolder(name), keep_samples=True)


def _result(runner: Runner, tally: LeagueTally) -> LeagueResult:
    caveats = runner.caveats
    if disqualified := tally.disqualify():
        caveats.insert(0, f"Disqualified by a fault, with none of their matches counted: {', '.join(disqualified)}.")
    config, logs = runner.context.config, sorted(tally.logs)
    result = LeagueResult(
        standings=tally.standings(),
        game=config.game,
        seed=config.seed,
        deals=config.hands * config.repeats,
        faults=in_order_of_play(tally.faults),
        warnings=dict(sorted(tally.warnings.items())),
        logs=runner.kept_logs(logs),
        repeats=config.repeats,
        caveats=caveats,
        secure_deal=config.secure_deal,
        budgeted=runner.is_budgeted,
        thinking={bot.label: tally.thinking[bot.label] for bot in runner.bots if bot.label in tally.thinking},
        comparison=tally.comparison(),
    )
    tables = {"Paired differences": differences_table(result.comparison)} if result.comparison else {}
    tables["Thinking time"] = thinking_table(result.thinking)
    return replace(result, review=runner.review(logs, result.faults, str(result), tables))
