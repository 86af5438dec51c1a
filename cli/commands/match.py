from typing import Annotated

from typer import Option

from pokerdojo.analysis.statistics.results import format_rate, format_totals, in_big_bets_per_100
from pokerdojo.analysis.statistics.stopping import DEFAULT_MARGIN
from pokerdojo.cli import options
from pokerdojo.cli.display.terminal import print_json, print_table, progress_display, say
from pokerdojo.cli.options import playing
from pokerdojo.dealer.budgets import DEFAULT_TIMEOUT
from pokerdojo.dealer.config import DEFAULT_HANDS
from pokerdojo.dealer.match import MatchResult, MatchStoppedError, play_match
from pokerdojo.dealer.net.connection import LOOPBACK
from pokerdojo.protocol.games import DEFAULT_GAME


def command(
    bots: playing.OptionalBotsArgument = None,
    roster: playing.RosterOption = None,
    field: playing.FieldOption = None,
    game: options.GameOption = DEFAULT_GAME,
    stack: options.StackOption = None,
    blinds: options.BlindsOption = None,
    ante: options.AnteOption = None,
    hands: Annotated[
        int | None, Option(help="Hands in each seating: 3,000, or at most 10 million with a rule for stopping.")
    ] = None,
    repeats: playing.RepeatsOption = 1,
    seed: options.SeedOption = None,
    secure_deal: playing.SecureDealOption = None,
    out: playing.OutOption = None,
    in_process: playing.InProcessOption = False,
    duplicate: playing.DuplicateOption = True,
    until_significant: Annotated[
        bool, Option("--until-significant", help="Stop once the winner is known, or the bots are within the margin.")
    ] = False,
    margin: Annotated[float, Option(metavar="MBB", help="A difference too small to matter.")] = DEFAULT_MARGIN,
    precision: Annotated[float | None, Option(metavar="MBB", help="Stop once the interval is ± this.")] = None,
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
    """Play a duplicate match, and say who won and how sure that is."""
    planned = hands or (None if until_significant or precision else DEFAULT_HANDS)
    with playing.resumable(out), progress_display() as listener:
        try:
            result = play_match(
                bots or (),
                roster=roster,
                field=field or (),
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
                until_significant=until_significant,
                margin=margin,
                precision=precision,
                on_fault=on_fault.value,
                timeout=timeout,
                startup_timeout=startup_timeout,
                time_per_hand=time_per_hand,
                memory=memory,
                wrap=wrap,
                resume=resume,
                overwrite=overwrite,
                report=report,
                luck=playing.luck_for(luck, game, 1, planned, duplicate, repeats),
                aivat=aivat,
                pin=pin,
                listen=listen,
                workers=workers,
                listener=listener,
            )
        except MatchStoppedError as error:
            kept = f"The hands so far are in {out}; --resume goes on. " if out else ""
            error.add_note(f"{kept}With --on-fault restart or fold, the match goes on after a fault.")
            if error.result.review.report:
                error.add_note(f"The report is {error.result.review.report}.")
            raise
    if as_json:
        print_json(result.to_json())
    else:
        _print(result)


def _print(result: MatchResult) -> None:
    seatings = result.players[0].hands // result.deals
    each = f" in each of {seatings} seatings" if seatings > 1 else ""
    matches = f"{result.repeats:,} matches of " if result.repeats > 1 else ""
    seed = playing.seed_line(result.seed, result.secure_deal)
    say(f"{result.game.name}: {matches}{result.deals // result.repeats:,} hands{each}\n{seed}\n", "dim")
    reduced = playing.reduced_rates(result.review)
    print_table(
        ["bot", "chips", "mbb per hand (95%)", *reduced, "big bets per 100"],
        [
            [
                p.name,
                chips,
                format_rate(p.rate),
                *(format_rate(rates[p.name]) for rates in reduced.values()),
                format_rate(in_big_bets_per_100(p.rate, result.game), 2),
            ]
            for p, chips in zip(result.players, format_totals(result.players), strict=True)
        ],
    )
    say()
    playing.print_thinking(result.thinking)
    playing.print_troubles(result.faults, result.warnings)
    say(result.verdict, "bold")
    playing.print_interval_basis(result.players, result.caveats)
    playing.print_review(result.review, str(result))
