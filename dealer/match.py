"""A duplicate match."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from pokerdojo.analysis.statistics.results import PlayerResult, format_rate, in_big_bets_per_100, verdict
from pokerdojo.analysis.statistics.stopping import DEFAULT_MARGIN, Conclusion, StoppingRule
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
from pokerdojo.dealer.runner.match_run import MatchRun
from pokerdojo.dealer.runner.review import Review, place_for_logs, review
from pokerdojo.dealer.runner.run import Fault
from pokerdojo.dealer.runner.schedule import Schedule
from pokerdojo.dealer.runner.split_run import SplitMatchRun
from pokerdojo.engine_c.game.game import Game
from pokerdojo.protocol.games import DEFAULT_GAME, GameLike, load_game
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.progress import Listener, Progress, ignore
from pokerdojo.runtime.seeds import choose_seed
from pokerdojo.runtime.workers.pool import Workers, borrow_workers

MOST_HANDS_WITH_A_RULE = 10_000_000


@dataclass(frozen=True)
class MatchResult:
    """`players` is in the order given. `conclusion` says why the match stopped early, if it did."""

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

    def __str__(self) -> str:
        return self.verdict

    def to_json(self) -> dict[str, Any]:
        in_big_bets = [in_big_bets_per_100(player.rate, self.game).mean for player in self.players]
        content = {
            "players": [p.to_json() | {"big_bets_per_100": b} for p, b in zip(self.players, in_big_bets, strict=True)],
            "game": self.game.name,
            "seed": str(self.seed),
            "deals": self.deals,
            "verdict": self.verdict,
            "conclusion": self.conclusion,
            "faults": [fault.to_json() for fault in self.faults],
            "warnings": self.warnings,
        }
        return self.review.added_to(content)


class MatchStoppedError(PokerdojoError):
    """A bot failed, and `on_fault` is `stop`. `result` covers the deals that every seating had played."""

    def __init__(self, fault: Fault, result: MatchResult) -> None:
        super().__init__(fault, result)
        self.fault, self.result = fault, result

    def __str__(self) -> str:
        return self.fault.with_output()


def play_match(
    bots: Sequence[BotLike],
    *,
    game: GameLike = DEFAULT_GAME,
    hands: int | None = None,
    seed: int | None = None,
    out: str | PathLike[str] | None = None,
    in_process: bool = False,
    duplicate: bool = True,
    until_significant: bool = False,
    margin: float = DEFAULT_MARGIN,
    precision: float | None = None,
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
) -> MatchResult:
    """Play `hands` deals in each seating, each with fresh bots. The arguments are those of `pokerdojo match`.

    By default, results are adjusted for luck only where a report is written.
    """
    rule = StoppingRule(until_significant, margin, precision)
    if hands is None:
        hands = MOST_HANDS_WITH_A_RULE if rule else DEFAULT_HANDS
    config = MatchConfig(
        load_game(game), hands, choose_seed(seed), duplicate, in_process, on_fault, timeout, pin, listen
    )
    specs = parse_specs(bots)
    if len(specs) != config.game.players:
        raise InputError(f"{config.game.name} needs {config.game.players} bots, not {len(specs)}; see --game")
    adapts = check_bots(specs, config)
    with ExitStack() as cleanup:
        pool = cleanup.enter_context(borrow_workers(workers))
        check_workers(specs, pool)
        folder = cleanup.enter_context(
            open_run_folder(out, "match", specs, config, rule, seed is not None, resume, overwrite, listener)
        )
        logs = cleanup.enter_context(place_for_logs(folder.path, needed=luck or may_recall(pool, adapts)))
        run = SplitMatchRun(
            specs, folder.config, adapts=adapts, folder=logs, listener=listener, rule=rule, temporary=not folder.path
        ).split(pool.count)
        Schedule(iter([run]), pool, lambda _: None).run(lambda: listener(_progress(run)))
        result = _result(run, rule)
        if not run.stopped_by:
            listener(_progress(run, finished=True))
        found = review(
            result.logs if any(run.tally.played) else [],
            run.faults,
            "A fault stopped the match before its end." if run.stopped_by else result.verdict,
            result.seed,
            luck=luck,
            report_in=folder.path if report else None,
            listener=listener,
        )
        result = replace(result, review=found, logs=result.logs if folder.path else [])
        if run.stopped_by:
            raise MatchStoppedError(run.stopped_by, result)
        listener(_progress(run, finished=True))  # again, so that the match has the last word and not its review
        folder.save_result(result.to_json())
    return result


def _progress(run: SplitMatchRun, *, finished: bool = False) -> Progress:
    seatings = len(run.tally.played)
    done = run.tally.deals * seatings if finished else run.hands_played
    total = done if finished else None if run.rule else run.config.hands * seatings
    players = run.players()
    leader = max(players, key=lambda player: player.mbb_per_hand)
    status = f"{leader.name} {format_rate(leader.rate, 0)} mbb" if run.tally.deals else ""
    return Progress("Match", done, total, "hands", status, [player.score for player in players if player.hands])


def _result(run: MatchRun, rule: StoppingRule) -> MatchResult:
    players, deals = run.players(), run.tally.deals
    words = verdict(players, sequential=rule.until_significant)
    if run.conclusion == "within margin":
        words = f"The bots are within {rule.margin:g} mbb per hand of each other, with 95% confidence."
    elif run.conclusion == "winner" and len(players) > 2:
        words += " Its lead over each of the others is significant."
    elif rule and not run.conclusion and not run.stopped_by:
        words += f" The limit of {deals:,} hands came before the rule for stopping was met."
    logs = [log.path for log in run.logs if log.path.exists()]
    return MatchResult(
        players, run.config.game, run.config.seed, deals, words, run.conclusion, run.faults, run.warnings, logs
    )
