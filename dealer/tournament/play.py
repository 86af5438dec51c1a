"""A series of sit-and-go tournaments among the same bots."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from pokerdojo.analysis.tournaments.standings import TournamentStanding, TournamentStandings, standings
from pokerdojo.bots.loading.specs import BotLike, BotSpec, parse_spec, parse_specs
from pokerdojo.dealer.budgets import DEFAULT_TIMEOUT, Budgets
from pokerdojo.dealer.config import MatchConfig, OnFault
from pokerdojo.dealer.lineup import as_list, fill_seats
from pokerdojo.dealer.net.connection import LOOPBACK
from pokerdojo.dealer.run_config import RunConfig
from pokerdojo.dealer.runner.faults import Fault
from pokerdojo.dealer.runner.runner import open_runner
from pokerdojo.dealer.tournament.run import TournamentRun
from pokerdojo.engine_c.game.hand import MAX_HANDS
from pokerdojo.engine_c.play.tournament import Structure
from pokerdojo.protocol.structure import DEFAULTS, StructureLike, load_structure, structure_settings
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.progress import Listener, Progress, ignore
from pokerdojo.runtime.seeds import choose_seed
from pokerdojo.runtime.workers.pool import Workers

DEFAULT_TOURNAMENTS = 1_000
_MOST_TOURNAMENTS = 10_000_000


@dataclass(frozen=True)
class TournamentResult:
    """The result of `play_tournaments`. As a string, it is its verdict.

    Attributes:
        standings: Each bot's wins, places and prize money, with the `structure` and the number of `tournaments`.
        seed: The seed that gives this result again.
        faults: Every failure of a bot.
        warnings: By name, how many of a bot's replies the dealer had to correct or skip.
        logs: The log of each seating. It is empty without `out`.
        report: The HTML report, if one was written.
    """

    standings: TournamentStandings
    seed: int
    faults: list[Fault]
    warnings: dict[str, int]
    logs: list[Path]
    report: Path | None = None

    @property
    def players(self) -> list[TournamentStanding]:
        """Each bot's `wins`, `win_rate`, `ci95`, `places` and `mean_prize`: in the order given, and then the field."""
        return self.standings.players

    def __str__(self) -> str:
        return self.standings.verdict

    def to_json(self) -> dict[str, Any]:
        """The object that `pokerdojo tournament --json` prints."""
        faults = [fault.to_json() for fault in self.faults]
        return self.standings.to_json() | {"seed": str(self.seed), "faults": faults, "warnings": self.warnings}


class TournamentStoppedError(PokerdojoError):
    """A bot failed, and `on_fault` is `"stop"`.

    Attributes:
        fault: The failure.
        result: The figures of the sets of cards that every seating had played. It names no winner.
    """

    def __init__(self, fault: Fault, result: TournamentResult) -> None:
        super().__init__(fault, result)
        self.fault, self.result = fault, result

    def __str__(self) -> str:
        return self.fault.with_output()


def play_tournaments(
    bots: Sequence[BotLike],
    *,
    field: BotLike | Sequence[BotLike] = (),
    tournaments: int = DEFAULT_TOURNAMENTS,
    structure: StructureLike | None = None,
    seed: int | None = None,
    out: str | PathLike[str] | None = None,
    in_process: bool = False,
    duplicate: bool = True,
    on_fault: OnFault = "stop",
    timeout: float = DEFAULT_TIMEOUT,
    resume: bool = False,
    overwrite: bool = False,
    report: bool = True,
    pin: bool = True,
    listen: str = LOOPBACK,
    workers: Workers | int | None = None,
    listener: Listener = ignore,
    **settings: Any,
) -> TournamentResult:
    """Play sit-and-go tournaments of no-limit hold'em, rotating the bots round the table over the same cards.

    Args:
        bots: Up to ten. A bot is a `[LABEL=]SPEC` string such as `"pushfold"` or `"new=mybot.py:MyBot"`, the path of
            a trained file, a `Bot` class, or a `Bot` instance of which each seat gets a copy.
        field: A bot whose copies fill the empty seats, or several bots that fill them in turn.
        tournaments: The number of tournaments in all, over every seating.
        structure: The stacks, blinds and prizes: the path of a TOML file, or a `Structure`.
        seed: Decides the cards and the bots' random numbers. By default it is 128 random bits.
        out: A folder for the logs, `result.json` and the report. By default nothing is written.
        in_process: Call the bots directly, which gives the same hands much faster. Otherwise each bot is a process
            of its own, connected by TCP. `exec:` programs and `open` seats cannot play in process.
        duplicate: Play each set of cards once in every rotation. If false, every tournament has new cards.
        on_fault: What happens when a bot crashes, raises or times out. `"stop"` ends the series.
            With `"restart"` the bot gives up that hand and is started afresh. With `"fold"` it checks or folds for
            the rest of that seating.
        timeout: The seconds that a bot has to start, and for each reply.
        resume: Go on with the run in `out`. The other arguments must describe the same run; `seed` may be left out.
        overwrite: Delete the results of an earlier run in `out` first.
        report: With `out`, also write `report.html`.
        pin: Keep the processes of each seating on one core. Turn this off for bots that think in several threads.
        listen: The address on which `open` seats wait for their players.
        workers: The number of worker processes, by default one for each core, or a `Workers` pool. With 0,
            the dealer runs in the calling process. In-process bots are then not supervised: `timeout` does not
            apply to them, and a class that you pass shares its class attributes between seats.
        listener: Called with `Progress` and `Notice` events during the run.
        **settings: These override `structure`:
            `seats`, from 2 to 10; by default 10 with a field, and otherwise one for each bot.
            `stacks`, the starting chips, as one number or one for each seat; by default 1,000.
            `levels`, the blinds, such as `["10/20", "25/50", "50/100/10"]`, where a third number is an ante.
            `antes`, by level; the last goes on to the end.
            `hands_per_level`, as one number or one for each level; by default 10.
            `payouts`, the prizes by place, such as `[50, 30, 20]`; by default 100 for the winner.
            `most_hands`, after which the chips decide the places; by default 10,000.

    Returns:
        A `TournamentResult`. `result.players[0].win_rate` and `.ci95` are the fraction of the tournaments that the
        first bot won and the half-width of its 95% interval, and `str(result)` is the verdict.

    Raises:
        InputError: An argument is invalid, a bot cannot play no-limit, or `out` holds another run.
        TournamentStoppedError: A bot failed, and `on_fault` is `"stop"`.
    """
    if not isinstance(tournaments, int) or not 1 <= tournaments <= _MOST_TOURNAMENTS:
        raise InputError(f"the number of tournaments must be 1 to {_MOST_TOURNAMENTS:,}, not {tournaments!r}")
    named = parse_specs(bots)
    fillers = [parse_spec(bot) for bot in as_list(field)]
    usual_seats = DEFAULTS["seats"] if fillers else min(max(len(named), 2), DEFAULTS["seats"])
    rules = load_structure(structure, usual_seats=usual_seats, **settings)
    specs = _fill_seats(named, fillers, rules)
    config = RunConfig(
        kind="tournament",
        match=MatchConfig(
            rules.game, MAX_HANDS, choose_seed(seed), duplicate, in_process, on_fault, Budgets(timeout), pin, listen
        ),
        seed_given=seed is not None,
        stored_settings={"structure": structure_settings(rules), "tournaments": tournaments},
        out=out,
        resume=resume,
        overwrite=overwrite,
        report=report,
        workers=workers,
        listener=listener,
    )
    with open_runner(specs, config) as runner:
        run = TournamentRun(specs, rules, tournaments, runner.context)
        runner.play([run], lambda _: _progress(run))
        found = replace(standings(run.labels, rules, run.outcomes()), stopped=bool(run.stopped_by))
        result = TournamentResult(found, run.config.seed, run.faults, run.warnings, runner.kept_logs(run.logs))
        if runner.report_path:
            result = replace(result, report=_write_report(result, runner.report_path))
        if run.stopped_by:
            raise TournamentStoppedError(run.stopped_by, result)
        runner.finish(_progress(run), result.to_json())
    return result


def _fill_seats(named: list[BotSpec], field: list[BotSpec], structure: Structure) -> list[BotSpec]:
    empty = structure.seats - len(named)
    if empty < 0:
        raise InputError(f"there are {len(named)} bots, but only {structure.seats} seats")
    if empty and not field:
        raise InputError(f"{empty} of the {structure.seats} seats would be empty; name more bots, or pass --field BOT")
    return fill_seats(named, field, structure.seats)


def _progress(run: TournamentRun) -> Progress:
    return Progress("Tournaments", run.played, run.tournaments, "tournaments", standings=run.scores())


def _write_report(result: TournamentResult, path: Path) -> Path:
    from pokerdojo.analysis.report import write_page
    from pokerdojo.analysis.report.faults import Incident
    from pokerdojo.analysis.report.tournaments import tournaments_page

    incidents = [Incident(fault.where, fault.note, fault.log) for fault in result.faults]
    write_page(tournaments_page(result.standings, incidents=incidents, facts={"Seed": str(result.seed)}), path)
    return path
