"""The built-in games, and finding a game by name or file."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from pokerdojo.engine_c.game.game import Game, GameError, sit_and_go_game
from pokerdojo.protocol.acpc.gamedef import parse_game
from pokerdojo.protocol.openspiel import is_game_string, parse_game_string
from pokerdojo.protocol.stakes import split_stakes, with_stakes
from pokerdojo.runtime.errors import unknown_name

GameLike = Game | str | PathLike[str]
DEFAULT_GAME = "holdem.limit.2p.reverse_blinds"


def _holdem(name: str, players: int, stack: int | None = None) -> Game:
    """Limit with blinds of 5 and 10, or, given a stack, no-limit with 50 and 100."""
    small, big = (50, 100) if stack else (5, 10)
    heads_up = players == 2
    return Game(
        name=name,
        no_limit=bool(stack),
        players=players,
        rounds=4,
        blinds=(big, small) if heads_up else (small, big) + (0,) * (players - 2),
        stacks=(stack,) * players if stack else (),
        raise_sizes=(big, big, 2 * big, 2 * big),
        first_players=(1 if heads_up else 2, 0, 0, 0),
        max_raises=() if stack else (3, 4, 4, 4),
        board_cards=(0, 3, 1, 1),
    )


def _kuhn(players: int) -> Game:
    return Game(
        name=f"kuhn.limit.{players}p",
        players=players,
        rounds=1,
        blinds=(1,) * players,
        raise_sizes=(1,),
        max_raises=(1,),
        suits=1,
        ranks=players + 1,
        hole_cards=1,
        board_cards=(0,),
    )


_LEDUC = Game(
    name="leduc.limit.2p",
    players=2,
    rounds=2,
    blinds=(1, 1),
    raise_sizes=(2, 4),
    max_raises=(2, 2),
    suits=2,
    ranks=3,
    hole_cards=1,
    board_cards=(0, 1),
)
# With ten chips a player, the tree of every legal size is small enough to solve and to exploit exactly.
_NO_LIMIT_LEDUC = replace(_LEDUC, name="leduc.nolimit.2p", no_limit=True, stacks=(10, 10), max_raises=())
# The game of de Mesentier Silva et al.: no cap on raises, and no betting once the board is dealt.
_PREFLOP = Game(
    name="holdem.preflop.2p",
    players=2,
    rounds=2,
    blinds=(20, 10),
    stacks=(1000, 1000),
    raise_sizes=(20, 20),
    first_players=(1, 0),
    max_raises=(255, 0),
    board_cards=(0, 5),
)

# The first hand of the default tournament. Each later one is described by a comment line.
SIT_AND_GO = sit_and_go_game((1000,) * 10, 10, 20)

GAMES = {
    game.name: game
    for game in (
        _holdem(DEFAULT_GAME, 2),
        *(_holdem(f"holdem.limit.{players}p", players) for players in range(3, 11)),
        _holdem("holdem.nolimit.2p.reverse_blinds", 2, stack=20_000),
        _holdem("holdem.nolimit.3p", 3, stack=20_000),
        _holdem("holdem.nolimit.6p", 6, stack=20_000),
        SIT_AND_GO,
        _PREFLOP,
        _kuhn(2),
        _kuhn(3),
        _LEDUC,
        _NO_LIMIT_LEDUC,
    )
}


def is_no_limit_holdem(game: Game) -> bool:
    """Whether the game is no-limit Texas hold'em, whatever its players, stacks and blinds."""
    return game.no_limit and (game.suits, game.ranks, game.hole_cards, game.board_cards) == (4, 13, 2, (0, 3, 1, 1))


def load_game(game: GameLike = DEFAULT_GAME) -> Game:
    """Find a game by its file or its name.

    Args:
        game: The path of an ACPC game definition, or the name of a built-in game, with or without `.game`. A file
            wins over a built-in game of the same name. Either may be followed by other stakes, as in
            `NAME:stack=2000,blinds=5-10,ante=1`. A `Game` is returned as it is. OpenSpiel's strings for
            `universal_poker(...)`, `leduc_poker` and `kuhn_poker` are read too.

    Returns:
        The game. One that comes from a file is named after the file.

    Raises:
        InputError: There is no such file or built-in game, or the definition is invalid.
    """
    if isinstance(game, Game):
        return game
    path = Path(game)
    name = path.name.removesuffix(".game")
    bare = path.name == str(game)
    try:
        on_disk = path.exists() and not path.is_dir()
    except OSError:
        on_disk = False
    original, stakes = split_stakes(str(game))
    if stakes and not on_disk:
        return with_stakes(load_game(original), **stakes)
    if is_game_string(str(game)) and not on_disk:
        found = parse_game_string(str(game))
        return next((built_in for built_in in GAMES.values() if built_in == found), found)
    if bare and not on_disk:
        if name.lower() not in GAMES:
            raise GameError(f"no file is called {path.name!r}, and {unknown_name('game', name, GAMES)}")
        return GAMES[name.lower()]
    from pokerdojo.runtime.files.reading import read_text

    return parse_game(read_text(path), name, source=str(path))
