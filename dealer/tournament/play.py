"""A series of sit-and-go tournaments among the same bots."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from pokerdojo.analysis.tournaments.standings import TournamentStanding, TournamentStandings, standings
from pokerdojo.bots.loading.specs import BotLike, BotSpec, parse_spec, parse_specs
from pokerdojo.dealer.config import DEFAULT_TIMEOUT, MatchConfig, OnFault, check_bots, check_workers, may_recall
from pokerdojo.dealer.net.connection import LOOPBACK
from pokerdojo.dealer.output.folder import open_run_folder
from pokerdojo.dealer.runner.review import REPORT, place_for_logs
from pokerdojo.dealer.runner.run import Fault
from pokerdojo.dealer.runner.schedule import Schedule
from pokerdojo.dealer.tournament.run import TournamentRun
from pokerdojo.engine_c.game.hand import MAX_HANDS
from pokerdojo.engine_c.play.tournament import Structure
from pokerdojo.protocol.structure import DEFAULTS, StructureLike, load_structure, structure_settings
from pokerdojo.runtime.errors import InputError, PokerdojoError
from pokerdojo.runtime.progress import Listener, Progress, ignore
from pokerdojo.runtime.seeds import choose_seed
from pokerdojo.runtime.workers.pool import Workers, borrow_workers

DEFAULT_TOURNAMENTS = 1_000
_MOST_TOURNAMENTS = 10_000_000


@dataclass(frozen=True)
class TournamentResult:
    standings: TournamentStandings
    seed: int
    faults: list[Fault]
    warnings: dict[str, int]
    logs: list[Path]
    report: Path | None = None

    @property
    def players(self) -> list[TournamentStanding]:
        """In the order given, and then the field."""
        return self.standings.players

    def __str__(self) -> str:
        return self.standings.verdict

    def to_json(self) -> dict[str, Any]:
        faults = [fault.to_json() for fault in self.faults]
        return self.standings.to_json() | {"seed": str(self.seed), "faults": faults, "warnings": self.warnings}


class TournamentStoppedError(PokerdojoError):
    """A bot failed, and `on_fault` is `stop`. `result` covers the cards that every seating had played."""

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
    """The arguments are those of `pokerdojo tournament`. `settings`, such as `payouts`, override `structure`."""
    if not isinstance(tournaments, int) or not 1 <= tournaments <= _MOST_TOURNAMENTS:
        raise InputError(f"the number of tournaments must be 1 to {_MOST_TOURNAMENTS:,}, not {tournaments!r}")
    named = parse_specs(bots)
    several = field if isinstance(field, Sequence) and not isinstance(field, str) else [field]
    fillers = [parse_spec(bot) for bot in several]
    usual_seats = DEFAULTS["seats"] if fillers else min(max(len(named), 2), DEFAULTS["seats"])
    rules = load_structure(structure, usual_seats=usual_seats, **settings)
    specs = _fill_seats(named, fillers, rules)
    config = MatchConfig(
        rules.game, MAX_HANDS, choose_seed(seed), duplicate, in_process, on_fault, timeout, pin, listen
    )
    adapts = check_bots(specs, config)
    series = {"structure": structure_settings(rules), "tournaments": tournaments}
    with ExitStack() as cleanup:
        pool = cleanup.enter_context(borrow_workers(workers))
        check_workers(specs, pool)
        folder = cleanup.enter_context(
            open_run_folder(
                out, "tournament", specs, config, None, seed is not None, resume, overwrite, listener, series
            )
        )
        logs = cleanup.enter_context(place_for_logs(folder.path, needed=may_recall(pool, adapts)))
        run = TournamentRun(
            specs, rules, tournaments, folder.config, adapts=adapts, folder=logs, listener=listener, temporary=not out
        )
        Schedule(iter([run]), pool, lambda _: None).run(lambda: listener(_progress(run)))
        listener(_progress(run))
        found = standings(run.labels, rules, run.outcomes())
        result = TournamentResult(found, run.config.seed, run.faults, run.warnings, run.logs if out else [])
        if folder.path and report:
            result = replace(result, report=_write_report(result, folder.path / REPORT))
        if run.stopped_by:
            raise TournamentStoppedError(run.stopped_by, result)
        folder.save_result(result.to_json())
    return result


def _fill_seats(named: list[BotSpec], field: list[BotSpec], structure: Structure) -> list[BotSpec]:
    empty = structure.seats - len(named)
    if empty < 0:
        raise InputError(f"there are {len(named)} bots, but only {structure.seats} seats")
    if empty and not field:
        raise InputError(f"{empty} of the {structure.seats} seats would be empty; name more bots, or pass --field BOT")
    return parse_specs([*named, *(field[number % len(field)] for number in range(empty))])


def _progress(run: TournamentRun) -> Progress:
    return Progress("Tournaments", run.played, run.tournaments, "tournaments", standings=run.scores())


def _write_report(result: TournamentResult, path: Path) -> Path:
    from pokerdojo.analysis.report import write_page
    from pokerdojo.analysis.report.faults import Incident
    from pokerdojo.analysis.report.tournaments import tournaments_page

    incidents = [Incident(f"seating {fault.seating}", fault.note) for fault in result.faults]
    write_page(tournaments_page(result.standings, incidents=incidents, facts={"Seed": str(result.seed)}), path)
    return path
