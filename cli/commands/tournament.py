from pathlib import Path
from typing import Annotated, Any

from typer import Option

from pokerdojo.cli import options
from pokerdojo.cli.display.terminal import print_json, progress_display, say
from pokerdojo.cli.display.tournament_tables import print_standings
from pokerdojo.cli.options import playing
from pokerdojo.dealer.budgets import DEFAULT_TIMEOUT
from pokerdojo.dealer.net.connection import LOOPBACK
from pokerdojo.dealer.tournament.play import DEFAULT_TOURNAMENTS, TournamentStoppedError, play_tournaments


def _setting(metavar: str, help: str) -> Any:
    return Option(metavar=metavar, help=help, rich_help_panel="Structure", show_default=False)


def command(
    bots: playing.BotsArgument,
    field: playing.FieldOption = None,
    tournaments: Annotated[int, Option(help="In all, over every seating.")] = DEFAULT_TOURNAMENTS,
    structure: Annotated[
        Path | None, _setting("FILE.toml", "The settings below, from a file. Flags override it.")
    ] = None,
    seats: Annotated[int | None, _setting("N", "2 to 10. By default ten with `--field`, and else one a bot.")] = None,
    stacks: Annotated[str | None, _setting("CHIPS", "For all, or `1500,1000,500` by seat. By default 1000.")] = None,
    levels: Annotated[str | None, _setting("BLINDS", "Such as `10/20,25/50,50/100/10`; a third is an ante.")] = None,
    antes: Annotated[str | None, _setting("CHIPS", "By level, such as `0,0,5`. The last goes on.")] = None,
    hands_per_level: Annotated[str | None, _setting("N", "For all, or by level. By default 10.")] = None,
    payouts: Annotated[str | None, _setting("PRIZES", "By place, such as `50,30,20`. By default 100.")] = None,
    most_hands: Annotated[int | None, _setting("N", "Then chips decide the places. By default 10,000.")] = None,
    seed: options.SeedOption = None,
    out: playing.OutOption = None,
    in_process: playing.InProcessOption = False,
    duplicate: Annotated[
        bool, Option("--duplicate/--no-duplicate", "--rotate/--no-rotate", help="Rotate the seats over the same cards.")
    ] = True,
    on_fault: playing.OnFaultOption = playing.FaultChoice.STOP,
    timeout: playing.TimeoutOption = DEFAULT_TIMEOUT,
    resume: options.ResumeOption = False,
    overwrite: options.OverwriteOption = False,
    report: playing.ReportOption = True,
    workers: options.WorkersOption = None,
    pin: playing.PinOption = True,
    listen: playing.ListenOption = LOOPBACK,
    as_json: options.JsonOption = False,
) -> None:
    """Play sit-and-go tournaments of no-limit hold'em, and say how often each bot wins."""
    with playing.resumable(out), progress_display() as listener:
        try:
            result = play_tournaments(
                bots,
                field=field or (),
                tournaments=tournaments,
                structure=structure,
                seats=seats,
                stacks=stacks,
                levels=levels,
                antes=antes,
                hands_per_level=hands_per_level,
                payouts=payouts,
                most_hands=most_hands,
                seed=seed,
                out=out,
                in_process=in_process,
                duplicate=duplicate,
                on_fault=on_fault.value,
                timeout=timeout,
                resume=resume,
                overwrite=overwrite,
                report=report,
                pin=pin,
                listen=listen,
                workers=workers,
                listener=listener,
            )
        except TournamentStoppedError as error:
            kept = f"The tournaments so far are in {out}; --resume goes on. " if out else ""
            error.add_note(f"{kept}With --on-fault restart or fold, the tournaments go on after a fault.")
            raise
    if as_json:
        print_json(result.to_json())
        return
    print_standings(result.standings, f"seed {result.seed}")
    playing.print_troubles(result.faults, result.warnings)
    say(str(result), "bold")
    if result.report:
        say(f"The report is {result.report}.", "dim")
