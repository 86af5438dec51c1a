from typing import Annotated
from warnings import catch_warnings

from typer import Option

from pokerdojo.cli import options
from pokerdojo.cli.display.blocks import print_blocks
from pokerdojo.cli.display.standings import print_standings, print_versions
from pokerdojo.cli.display.terminal import print_json, progress_display, say
from pokerdojo.cli.options import playing
from pokerdojo.dealer.budgets import DEFAULT_TIMEOUT
from pokerdojo.dealer.config import DEFAULT_HANDS
from pokerdojo.dealer.league import LeagueResult, count_tables, play_league
from pokerdojo.dealer.lineup import with_roster
from pokerdojo.dealer.net.connection import LOOPBACK
from pokerdojo.dealer.runner.tables import differences_table
from pokerdojo.protocol.games import DEFAULT_GAME, load_game
from pokerdojo.runtime.errors import PokerdojoError

LIST_FLAGS = {"--against"}


def command(
    bots: playing.OptionalBotsArgument = None,
    roster: playing.RosterOption = None,
    against: Annotated[
        list[str] | None,
        Option(metavar="BOT...", help="Play only against these, and give the paired differences between the others."),
    ] = None,
    game: options.GameOption = DEFAULT_GAME,
    stack: options.StackOption = None,
    blinds: options.BlindsOption = None,
    ante: options.AnteOption = None,
    hands: Annotated[int, Option(help="Hands in each seating of each match.")] = DEFAULT_HANDS,
    repeats: playing.RepeatsOption = 1,
    seed: options.SeedOption = None,
    secure_deal: playing.SecureDealOption = None,
    out: playing.OutOption = None,
    in_process: playing.InProcessOption = False,
    duplicate: playing.DuplicateOption = True,
    on_fault: playing.OnFaultOption = playing.FaultChoice.STOP,
    timeout: playing.TimeoutOption = DEFAULT_TIMEOUT,
    startup_timeout: playing.StartupTimeoutOption = None,
    time_per_hand: playing.TimePerHandOption = None,
    memory: playing.MemoryOption = None,
    wrap: playing.WrapOption = None,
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
    with catch_warnings(action="ignore"):  # `play_league` reads these too, and gives their warnings
        tables = count_tables(len(with_roster(bots or (), roster)), len(against or ()), load_game(game).players)
    with playing.resumable(out), progress_display() as listener:
        result = play_league(
            bots or (),
            roster=roster,
            against=against or (),
            game=game,
            stack=stack,
            blinds=blinds,
            ante=ante,
            hands=hands,
            repeats=repeats,
            seed=seed,
            secure_deal=secure_deal,
            out=out,
            in_process=in_process,
            duplicate=duplicate,
            on_fault=on_fault.value,
            timeout=timeout,
            startup_timeout=startup_timeout,
            time_per_hand=time_per_hand,
            memory=memory,
            wrap=wrap,
            resume=resume,
            overwrite=overwrite,
            report=report,
            luck=playing.luck_for(luck, game, tables, hands, duplicate, repeats),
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
    say(f"{result.game.name}: {matches}, {hands}\n{playing.seed_line(result.seed, result.secure_deal)}\n", "dim")
    if result.comparison:
        print_versions(standings, result.comparison.opponents, playing.reduced_rates(result.review))
        if result.comparison.differences:
            say()
            print_blocks([differences_table(result.comparison)])
    else:
        print_standings(standings, playing.reduced_rates(result.review))
    say()
    playing.print_thinking(result.thinking)
    playing.print_troubles(result.faults, result.warnings)
    if stopped := sum(fault.then == "stop" for fault in result.faults):
        say(f"Matches stopped by a fault, and left out of the standings: {stopped}.", "yellow")
    say(str(result), "bold")
    playing.print_interval_basis(result.players, result.caveats)
    playing.print_review(result.review, str(result))
