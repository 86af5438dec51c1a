from typing import Annotated

from typer import Option

from pokerdojo.cli import options
from pokerdojo.cli.display.standings import print_standings
from pokerdojo.cli.display.terminal import print_json, progress_display, say
from pokerdojo.cli.options import playing
from pokerdojo.dealer.budgets import DEFAULT_TIMEOUT
from pokerdojo.dealer.config import DEFAULT_HANDS
from pokerdojo.dealer.league import LeagueResult, play_league
from pokerdojo.dealer.net.connection import LOOPBACK
from pokerdojo.protocol.games import DEFAULT_GAME
from pokerdojo.runtime.errors import PokerdojoError


def command(
    bots: playing.BotsArgument,
    game: options.GameOption = DEFAULT_GAME,
    hands: Annotated[int, Option(help="Hands in each seating of each match.")] = DEFAULT_HANDS,
    repeats: playing.RepeatsOption = 1,
    seed: options.SeedOption = None,
    out: playing.OutOption = None,
    in_process: playing.InProcessOption = False,
    duplicate: playing.DuplicateOption = True,
    on_fault: playing.OnFaultOption = playing.FaultChoice.STOP,
    timeout: playing.TimeoutOption = DEFAULT_TIMEOUT,
    resume: options.ResumeOption = False,
    overwrite: options.OverwriteOption = False,
    report: playing.ReportOption = True,
    luck: playing.LuckOption = None,
    aivat: playing.AivatOption = False,
    workers: options.WorkersOption = None,
    pin: playing.PinOption = True,
    listen: playing.ListenOption = LOOPBACK,
    as_json: options.JsonOption = False,
) -> None:
    """Play everyone against everyone on the same deals, and rank them.

    To add a bot to a finished league, repeat the command with it: only its matches are played.
    """
    with playing.resumable(out), progress_display() as listener:
        result = play_league(
            bots,
            game=game,
            hands=hands,
            repeats=repeats,
            seed=seed,
            out=out,
            in_process=in_process,
            duplicate=duplicate,
            on_fault=on_fault.value,
            timeout=timeout,
            resume=resume,
            overwrite=overwrite,
            report=report,
            luck=playing.luck_for(luck, game, len(bots), hands, duplicate, repeats),
            aivat=aivat,
            pin=pin,
            listen=listen,
            workers=workers,
            listener=listener,
        )
    if not result.standings.tables:
        raise PokerdojoError("faults stopped every match")
    if as_json:
        print_json(result.to_json())
    else:
        _print(result)


def _print(result: LeagueResult) -> None:
    standings = result.standings
    tables = len(standings.tables)
    matches = f"{tables} match{'es' * (tables != 1)}"
    if result.repeats > 1:
        matches = f"{result.repeats:,} matches" + f" at each of {tables} tables" * (tables > 1)
    hands = f"{result.deals // result.repeats:,} hands in each seating"
    say(f"{result.game.name}: {matches}, {hands}\nseed {result.seed}\n", "dim")
    print_standings(standings, playing.reduced_rates(result.review))
    say()
    playing.print_troubles(result.faults, result.warnings)
    if stopped := sum(fault.then == "stop" for fault in result.faults):
        say(f"Matches stopped by a fault, and left out of the standings: {stopped}.", "yellow")
    say(standings.verdict, "bold")
    playing.print_interval_basis(result.players, result.caveats)
    playing.print_review(result.review, str(result))
