from typing import Annotated

from typer import Argument

from pokerdojo.bots.client import connect
from pokerdojo.cli import options
from pokerdojo.engine_c.notation import format_chips
from pokerdojo.protocol.games import DEFAULT_GAME


def command(
    bot: Annotated[str, Argument(help=options.BOT_HELP)],
    host: Annotated[str, Argument(help="The dealer's host name or address.")],
    port: Annotated[int, Argument(help="The seat's port.")],
    game: options.GameOption = DEFAULT_GAME,
    seed: options.SeedOption = None,
) -> None:
    """Play one bot at any ACPC dealer."""
    session = connect(bot, host, port, game=game, seed=seed)
    print(f"The match is over: {session.hands:,} hands, {format_chips(session.chips)} chips.")
