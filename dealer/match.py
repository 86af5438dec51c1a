"""A duplicate match."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from pokerdojo.analysis.statistics.results import WITH_AIVAT, PlayerResult, format_rate, in_big_bets_per_100, verdict
from pokerdojo.analysis.statistics.stopping import DEFAULT_MARGIN, Conclusion, StoppingRule
from pokerdojo.bots.loading.specs import BotLike
from pokerdojo.dealer.budgets import DEFAULT_TIMEOUT
from pokerdojo.dealer.config import DEFAULT_HANDS, OnFault
from pokerdojo.dealer.lineup import fill_seats, with_roster
from pokerdojo.dealer.net.connection import LOOPBACK
from pokerdojo.dealer.run_config import RunConfig
from pokerdojo.dealer.runner.faults import Fault
from pokerdojo.dealer.runner.match_run import MatchRun
from pokerdojo.dealer.runner.review import Review
from pokerdojo.dealer.runner.runner import Runner, open_runner
from pokerdojo.dealer.runner.tables import thinking_table, thinking_to_json
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.stopwatch import ThinkingTime
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike
from pokerdojo.protocol.stakes import BlindsLike
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.progress import Listener, Progress, ignore
from pokerdojo.runtime.wording import counted
from pokerdojo.runtime.workers.pool import Workers

MOST_HANDS_WITH_A_RULE = 10_000_000


@dataclass(frozen=True)
class MatchResult:
    """The result of `play_match`. As a string, it is its verdict.

    Attributes:
        players: Each bot's `name`, `chips`, `hands`, `mbb_per_hand` and `ci95`, in the order given.
        game: The game that was played.
        seed: The seed that gives this result again.
        deals: How many deals the result covers, over all repeats. Each was played in every seating.
        verdict: Who won, by how much, and how sure that is, in words.
        conclusion: Why a stopping rule ended the match: `"winner"`, `"within margin"` or `"precise"`. Otherwise None.
        faults: Every failure of a bot.
        warnings: By name, how many of a bot's replies the dealer had to correct or skip.
        logs: The log of each seating. It is empty without `out`.
        review: The luck-adjusted results (`adjusted`, by name), those by AIVAT (`aivat`), and the path of the `report`.
        repeats: How many duplicate matches were asked for.
        by_repeat: For each of those that was completed, each player's mbb per hand in the order given.
        caveats: Sentences that say what the intervals do not cover.
        secure_deal: Whether the cards came from ChaCha20, and so are not the reference dealer's for this seed.
        thinking: By name, each bot's `decisions`, and their `mean` and `longest` time in seconds. A table of only
            built-in bots is timed only if a budget is set.
        budgeted: Whether the run had a budget or a roster. Only then does `to_json` hold the thinking times, so that
            other runs give the same object for the same seed.
    """

    players: list[PlayerResult]
    game: Game
    seed: int
    deals: int
    verdict: str
    conclusion: Conclusion | None
    faults: list[Fault]
    warnings: dict[str, int]
    logs: list[Path]
    review: Review = field(default_factory=Review)
    repeats: int = 1
    by_repeat: list[list[float]] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)
    secure_deal: bool = False
    thinking: dict[str, ThinkingTime] = field(default_factory=dict, compare=False)
    budgeted: bool = field(default=False, compare=False)

    def __str__(self) -> str:
        return self.verdict

    def to_json(self) -> dict[str, Any]:
        """The object that `pokerdojo match --json` prints."""
        in_big_bets = [in_big_bets_per_100(player.rate, self.game).mean for player in self.players]
        content = {
            "players": [p.to_json() | {"big_bets_per_100": b} for p, b in zip(self.players, in_big_bets, strict=True)],
            "game": self.game.name,
            "seed": str(self.seed),
            "deals": self.deals,
            "repeats": self.repeats,
            "by_repeat": self.by_repeat,
            "over_matches": self.players[0].rate.over_matches,
            "verdict": self.verdict,
            "caveats": self.caveats,
            "conclusion": self.conclusion,
            "faults": [fault.to_json() for fault in self.faults],
            "warnings": self.warnings,
            "secure_deal": self.secure_deal,
            "thinking": thinking_to_json(self.thinking) if self.budgeted else None,
        }
        return self.review.added_to(content)


class MatchStoppedError(PokerdojoError):
    """A bot failed, and `on_fault` is `"stop"`.

    Attributes:
        fault: The failure.
        result: The figures of the deals that every seating had played, or with repeats those of the whole matches.
            It names no winner, because the failure may have depended on the cards or on who was ahead.
    """

    def __init__(self, fault: Fault, result: MatchResult) -> None:
        super().__init__(fault, result)
        self.fault, self.result = fault, result

    def __str__(self) -> str:
        return self.fault.with_output()


def play_match(
    bots: Sequence[BotLike],
    *,
    roster: str | PathLike[str] | None = None,
    field: BotLike | Sequence[BotLike] = (),
    game: GameLike = DEFAULT_GAME,
    stack: int | None = None,
    blinds: BlindsLike | None = None,
    ante: int | None = None,
    hands: int | None = None,
    repeats: int = 1,
    seed: int | None = None,
    secure_deal: bool | None = None,
    out: str | PathLike[str] | None = None,
    in_process: bool = False,
    duplicate: bool = True,
    until_significant: bool = False,
    margin: float = DEFAULT_MARGIN,
    precision: float | None = None,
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
) -> MatchResult:
    """Play a duplicate match: the same deals in every seating of the bots, with fresh bots in each.

    Args:
        bots: One for each seat. A bot is a `[LABEL=]SPEC` string such as `"baker-ta"` or `"new=mybot.py:MyBot"`, the
            path of a trained file, a `Bot` class, or a `Bot` instance of which each seat gets a copy.
        roster: A folder of entries, or a TOML file that lists them. They come before `bots`. Each runs in a fresh copy
            of its own files, and one that fails to load is a fault under `on_fault`.
        field: A bot to fill the empty seats, or several that take turns to do so.
        game: The name of a built-in game, the path of an ACPC game definition, or a `Game`.
        stack: Every player's chips at the start of each hand, in place of the game's.
        blinds: The small and the big blind, such as `"5/10"` or `(5, 10)`. Limit bets are scaled with the big blind.
        ante: The dead money that every player pays in each hand.
        hands: The number of hands in each seating, by default 3,000. With a stopping rule it is a limit, by default
            10 million.
        repeats: The number of duplicate matches, each with fresh bots and fresh deals. With more than one, the
            intervals are taken over matches if a bot may adapt, and otherwise over all the deals. It cannot be
            combined with a stopping rule.
        seed: Decides the cards and the bots' random numbers. By default it is 128 random bits.
        secure_deal: Deal from ChaCha20, keyed by the whole seed, and not as the reference dealer does. By default
            that is done only with a `roster`.
        out: A folder for the logs, `result.json` and the report. By default nothing is written.
        in_process: Call the bots directly, which gives the same hands much faster. Otherwise each bot is a process
            of its own, connected by TCP. `exec:` programs and `open` seats cannot play in process.
        duplicate: Play each deal in every seating. If false, there is one seating.
        until_significant: Stop once the winner is known, or the bots are known to be within `margin` of each other.
        margin: For `until_significant`, a difference too small to matter, in mbb per hand.
        precision: Stop once the half-width of every interval is at most this many mbb per hand.
        on_fault: What happens when a bot crashes, raises or times out. `"stop"` ends the match.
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
            At least one must. The figures are in `review.aivat`, and a stopping rule then goes by them.
        pin: Keep the processes of each seating on one core. Turn this off for bots that think in several threads.
        listen: The address on which `open` seats wait for their players.
        workers: The number of worker processes, by default one for each core, or a `Workers` pool. With 0,
            the dealer runs in the calling process. In-process bots are then not supervised: `timeout` does not
            apply to them, and a class that you pass shares its class attributes between seats.
        listener: Called with `Progress` and `Notice` events during the run.

    Returns:
        A `MatchResult`. `result.players[0].mbb_per_hand` and `.ci95` are the first bot's win rate and the half-width
        of its 95% interval, and `str(result)` is the verdict.

    Raises:
        InputError: An argument is invalid, a bot cannot play the game, or `out` holds another run.
        MatchStoppedError: A bot failed, and `on_fault` is `"stop"`.
    """
    rule = StoppingRule(until_significant, margin, precision)
    if hands is None:
        hands = MOST_HANDS_WITH_A_RULE if rule else DEFAULT_HANDS
    config = RunConfig.from_arguments("match", locals(), rule)
    rules = config.match.game
    specs = fill_seats(with_roster(bots, roster), field, rules.players)
    if len(specs) != rules.players:
        hint = " and --field" if len(specs) < rules.players else ""
        raise InputError(f"{rules.name} needs {rules.players} bots, not {len(specs)}; see --game{hint}")
    with open_runner(specs, config) as runner:
        run = MatchRun(specs, runner.context, rule=rule, aivat=runner.aivat, workers=runner.workers.count)
        runner.play([run], lambda _: _progress(run))
        if run.stopped_by:
            raise MatchStoppedError(run.stopped_by, _result(runner, run, rule))
        listener(_progress(run, finished=True))
        if runner.aivat:
            runner.aivat.expected_hands = run.players()[0].hands
        result = _result(runner, run, rule)
        runner.finish(_progress(run, finished=True), result.to_json())
    return result


def _progress(run: MatchRun, *, finished: bool = False) -> Progress:
    players = run.players_by_aivat() or run.players()
    done = players[0].hands if finished else run.hands_played
    total = done if finished else None if run.rule else run.config.hands_per_table
    leader = max(players, key=lambda player: player.mbb_per_hand)
    status = f"{leader.name} {format_rate(leader.rate, 0)} mbb" if run.deals else ""
    return Progress("Match", done, total, "hands", status, [player.score for player in players if player.hands])


def _result(runner: Runner, run: MatchRun, rule: StoppingRule) -> MatchResult:
    words, stopped = _verdict(run, rule), bool(run.stopped_by)
    tables = {"Thinking time": thinking_table(run.thinking)}
    return MatchResult(
        players=run.players(),
        game=run.config.game,
        seed=run.config.seed,
        deals=run.deals,
        verdict=words,
        conclusion=None if stopped else run.conclusion,
        faults=run.faults,
        warnings=run.warnings,
        logs=runner.kept_logs(run.logs),
        review=runner.review(run.logs if run.deals else [], run.faults, words, tables, stopped=stopped),
        repeats=run.config.repeats,
        by_repeat=run.match_means,
        caveats=[] if stopped else runner.caveats,
        secure_deal=run.config.secure_deal,
        budgeted=runner.is_budgeted,
        thinking=run.thinking,
    )


def _verdict(run: MatchRun, rule: StoppingRule) -> str:
    if run.stopped_by:
        done = counted(run.deals, "complete deal")
        if run.config.repeats > 1:
            done = f"{len(run.match_means):,} of its {run.config.repeats:,} repeats"
        return f"A fault stopped the match after {done}, so it has no winner."
    by_aivat = run.players_by_aivat()
    basis = WITH_AIVAT if by_aivat else ""
    if run.conclusion == "within margin":
        return f"{basis}The bots are within {rule.margin:g} mbb per hand of each other, with 95% confidence."
    words = basis + verdict(by_aivat or run.players(), sequential=rule.until_significant)
    if run.conclusion == "winner" and len(run.labels) > 2:
        words += " Its lead over each of the others is significant."
    elif rule and not run.conclusion:
        words += f" The limit of {run.deals:,} hands came before the rule for stopping was met."
    return words
