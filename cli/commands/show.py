"""`pokerdojo show`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from pokerdojo.bots.description import describe, explain
from pokerdojo.cli.display.blocks import print_blocks
from pokerdojo.cli.display.terminal import say
from pokerdojo.cli.options import BOT_HELP
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import refuse_overwrite, write_atomically


def command(
    bot: Annotated[str, Argument(metavar="BOT", help=BOT_HELP)],
    game: Annotated[
        str | None, Option("--game", metavar="GAME", help="By default the game it was trained for, or limit hold'em.")
    ] = None,
    state: Annotated[
        str | None, Option("--state", metavar="MATCHSTATE", help="Explain one decision: 'MATCHSTATE:0:0:r:AsKd|'.")
    ] = None,
    card_path: Annotated[
        Path | None, Option("--card", metavar="FILE.html", help="Also write the strategy as a card to print.")
    ] = None,
    overwrite: Annotated[bool, Option("--overwrite", help="Replace the card if it exists.")] = False,
) -> None:
    """Show what a bot is, how it was trained, and its strategy."""
    if card_path and card_path.suffix.lower() not in (".html", ".htm"):
        raise InputError("--card must end in .html; a browser prints it, or saves it as a PDF")
    if card_path and not overwrite:
        refuse_overwrite(card_path)
    print_blocks(describe(bot, game) if state is None else explain(bot, state, game))
    if card_path:
        from pokerdojo.analysis.report.card import strategy_card  # imports jinja2 and numpy

        write_atomically(card_path, strategy_card(bot, game).html())
        say(f"Wrote {card_path}.")
