import faulthandler
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, redirect_stdout
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from pokerdojo.cli.display.terminal import print_json
from pokerdojo.cli.options import JsonOption
from pokerdojo.cli.options.log_options import LogGameOption, StackOption
from pokerdojo.runtime.errors import InputError

_STDOUT, _STDERR = 1, 2
_HELP = {
    "run": "The --out folder of a match, a league or tournaments, or any log or folder of logs.",
    "hand": "The hand's number, as `pokerdojo hands` or a fault's message gives it.",
    "seating": "The seating, from 1. It may be left out if there is only one.",
    "player": "Run this player's bot on the hand, in this process, so that breakpoint() works.",
    "repeat": "Which repeat of the match, from 1.",
    "opponent": "Another player in the hand, to choose a league's table. It may be repeated.",
    "bot": "Run this bot in the player's place. It is needed where the log is not from a run's folder.",
    "seed": "The --seed of `connect` or `slumbot`, whose logs do not hold it.",
}


def command(
    run: Annotated[Path, Argument(metavar="RUN", help=_HELP["run"])],
    hand: Annotated[str, Option("--hand", metavar="N", help=_HELP["hand"])],
    seating: Annotated[int | None, Option("--seating", metavar="K", help=_HELP["seating"])] = None,
    player: Annotated[str | None, Option("--player", metavar="LABEL", help=_HELP["player"])] = None,
    repeat: Annotated[int | None, Option("--repeat", metavar="R", help=_HELP["repeat"])] = None,
    opponent: Annotated[list[str] | None, Option("--opponent", metavar="LABEL", help=_HELP["opponent"])] = None,
    bot: Annotated[str | None, Option("--bot", metavar="SPEC", help=_HELP["bot"])] = None,
    seed: Annotated[int | None, Option("--seed", help=_HELP["seed"])] = None,
    game: LogGameOption = None,
    stack: StackOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show one hand, and run a bot on it again with the random numbers and the earlier hands that it had."""
    from pokerdojo.cli.display.replay import print_hand, print_rerun, replay_to_json
    from pokerdojo.dealer.replay.finding import HandAddress, find_hand
    from pokerdojo.dealer.replay.rerun import rerun

    if player is None and (bot is not None or seed is not None):
        raise InputError("--bot and --seed need --player, to say in whose place the bot plays")
    address = HandAddress(
        run=run,
        hand=hand,
        seating=seating,
        repeat=repeat,
        player=player,
        opponents=tuple(opponent or ()),
        game=game,
        stack=stack,
    )
    logged, result = find_hand(address), None
    if not as_json:
        print_hand(logged)  # first, so that it is on the screen at a breakpoint
    if player is not None:
        faulthandler.enable(_STDERR)  # a bot that crashes the process still shows where it was
        with _output_to_stderr() if as_json else nullcontext():
            result = rerun(logged, player, bot=bot, seed=seed)
    if as_json:
        print_json(replay_to_json(logged, result))
    elif result:
        print_rerun(logged, result)
    if result and result.interrupted:
        raise KeyboardInterrupt


@contextmanager
def _output_to_stderr() -> Iterator[None]:
    """Keep whatever a bot prints out of the JSON, even from C code or a child process."""
    saved = os.dup(_STDOUT)
    os.dup2(_STDERR, _STDOUT)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        sys.stdout.flush()
        os.dup2(saved, _STDOUT)
        os.close(saved)
