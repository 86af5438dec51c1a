"""`pokerdojo show`."""

from typing import Annotated

from typer import Argument, Option

from pokerdojo.analysis.description import describe, explain
from pokerdojo.cli.blocks import print_blocks
from pokerdojo.cli.options import BOT_HELP


def command(
    bot: Annotated[str, Argument(metavar="BOT", help=BOT_HELP)],
    game: Annotated[
        str | None, Option("--game", metavar="GAME", help="By default the game it was trained for, or limit hold'em.")
    ] = None,
    state: Annotated[
        str | None, Option("--state", metavar="MATCHSTATE", help="Explain one decision: 'MATCHSTATE:0:0:r:AsKd|'.")
    ] = None,
) -> None:
    """Show what a bot is, how it was trained, and its strategy."""
    print_blocks(describe(bot, game) if state is None else explain(bot, state, game))
