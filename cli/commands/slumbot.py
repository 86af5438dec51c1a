from typing import Annotated

from typer import Argument, Option

from pokerdojo.analysis.statistics.results import interval_warning
from pokerdojo.cli import options
from pokerdojo.cli.display.terminal import print_json, progress_display, say
from pokerdojo.cli.options.playing import FaultChoice, OnFaultOption, TimeoutOption
from pokerdojo.dealer.budgets import DEFAULT_TIMEOUT
from pokerdojo.dealer.slumbot.match import play_slumbot
from pokerdojo.dealer.slumbot.service import DEFAULT_RETRIES, DEFAULT_URL, PASSWORD_VARIABLE
from pokerdojo.runtime.files.writing import dated_path


def command(
    bot: Annotated[str, Argument(help=f"{options.BOT_HELP} Or exec:PROGRAM.")],
    hands: Annotated[int, Option(min=1, metavar="N", help="Hands to finish. An even number balances the seats.")],
    url: Annotated[str, Option("--url", metavar="URL", help="The address of the API.")] = DEFAULT_URL,
    username: Annotated[
        str | None, Option(metavar="NAME", help=f"Sign in, with the password in ${PASSWORD_VARIABLE}.")
    ] = None,
    seed: Annotated[int | None, Option(help="Seeds the bot's random draws. Slumbot deals the cards.")] = None,
    timeout: TimeoutOption = DEFAULT_TIMEOUT,
    on_fault: OnFaultOption = FaultChoice.STOP,
    retries: Annotated[
        int, Option(min=0, metavar="N", help="How often to retry a failed request, with pauses that double.")
    ] = DEFAULT_RETRIES,
    log: options.LogOption = None,
    no_log: options.NoLogOption = False,
    overwrite: options.OverwriteOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """Play heads-up no-limit hold'em against Slumbot, over its public HTTP API.

    The exit status is 0 when all the hands are played, 3 when Slumbot cannot be reached, and 1 for other errors.
    """
    try:
        with progress_display() as listener:
            result = play_slumbot(
                bot,
                hands=hands,
                url=url,
                username=username,
                seed=seed,
                timeout=timeout,
                on_fault=on_fault.value,
                retries=retries,
                log=None if no_log else log or dated_path("slumbot", ".log"),
                overwrite=overwrite,
                listener=listener,
            )
    except KeyboardInterrupt as interruption:
        for result_so_far in getattr(interruption, "__notes__", ()):
            say(result_so_far, errors=True)
        raise
    if as_json:
        print_json(result.to_json())
    else:
        say(str(result))
        if warning := interval_warning(result.rate):
            say(warning, "yellow")
