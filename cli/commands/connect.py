import os
from typing import Annotated

from typer import Argument, Option

from pokerdojo.bots.client.session import DEFAULT_WAIT, connect
from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.cli import options
from pokerdojo.cli.display.terminal import events_are_forwarded, print_json, progress_display, say
from pokerdojo.protocol.games import DEFAULT_GAME
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.writing import dated_path


def command(
    bot: Annotated[str, Argument(help=options.BOT_HELP)],
    host: Annotated[str, Argument(help="The dealer's host name or address.")],
    port: Annotated[int, Argument(help="The seat's port.")],
    position: Annotated[
        int | None, Argument(help="Ignored. The ACPC's bm_server passes it to the bots that it starts.")
    ] = None,
    game: options.GameOption = DEFAULT_GAME,
    seed: options.SeedOption = None,
    wait: Annotated[float, Option(metavar="SECONDS", help="How long to try a dealer that is not up.")] = DEFAULT_WAIT,
    deadline: options.DeadlineOption = None,
    hands: Annotated[
        int | None, Option(min=1, help="The match's length. If it ends sooner, exit with status 3.")
    ] = None,
    log: options.LogOption = None,
    no_log: options.NoLogOption = False,
    overwrite: options.OverwriteOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """Play one bot at any ACPC dealer.

    The exit status is 0 when the match ends, 3 when the connection is lost, and 1 for other errors.
    """
    spec = parse_spec(bot)
    if spec.command:  # it is its own client
        if events_are_forwarded():
            raise InputError(f"{spec.text} is its own client, so --mqtt would have nothing to publish")
        os.chdir(spec.folder or ".")
        os.execv(spec.command[0], [*spec.command, host, str(port), *([] if position is None else [str(position)])])
    with progress_display() as listener:
        session = connect(
            spec,
            host,
            port,
            game=game,
            seed=seed,
            wait=wait,
            deadline=deadline,
            hands=hands,
            log=None if no_log else log or dated_path(f"connect-{port}", ".log"),
            overwrite=overwrite,
            listener=listener,
        )
    if as_json:
        print_json(session.to_json())
    else:
        say(f"The match is over. {session}")
