from typing import Annotated

from typer import Argument

from pokerdojo.cli import options
from pokerdojo.cli.display.terminal import print_json, print_table, say
from pokerdojo.engine_c.game.game import UNBOUNDED, Game
from pokerdojo.protocol.acpc.gamedef import format_game_with_antes
from pokerdojo.protocol.games import DEFAULT_GAME, GAMES, load_game


def command(
    game: Annotated[str | None, Argument(help="Print this game's definition, for another program to read.")] = None,
    as_json: options.JsonOption = False,
) -> None:
    """List the built-in games."""
    games = [load_game(game)] if game else list(GAMES.values())
    if as_json:
        print_json({"games": [{"name": each.name, "definition": format_game_with_antes(each)} for each in games]})
    elif game:
        print(format_game_with_antes(games[0]), end="")
    else:
        print_table(["game", "players", "forced", "bets", "stack", "deck"], map(_row, games))
        say(f"\nThe default is {DEFAULT_GAME}.\n--game also takes any ACPC game file.")


def _row(game: Game) -> list[str]:
    blinds = "/".join(str(blind) for blind in sorted(set(game.blinds)) if blind)
    bets = "no limit" if game.no_limit else "/".join(map(str, dict.fromkeys(game.raise_sizes)))
    stack = "" if game.stacks[0] == UNBOUNDED else f"{game.stacks[0]:,}"
    return [game.name, str(game.players), blinds, bets, stack, str(game.suits * game.ranks)]
