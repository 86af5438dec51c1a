"""Plays a few hands in a fresh process, to learn which modules and files a bot uses."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from pokerdojo.bots.loading.specs import parse_spec
from pokerdojo.bots.player import BotError
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.protocol.acpc.gamedef import format_game, parse_game
from pokerdojo.runtime.errors import PokerdojoError
from pokerdojo.runtime.workers.processes import describe_exit, python_command

_HANDS = 30


class Needs(NamedTuple):
    """Top-level modules, and the files read, named as the bot named them."""

    modules: set[str]
    files: set[Path]


def rehearse(spec: str, game: Game) -> Needs:
    orders = json.dumps([sys.path, spec, format_game(game), game.name])
    done = subprocess.run(python_command(__name__), input=orders, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise BotError(f"{spec} {describe_exit(done.returncode)} in a trial", done.stderr[-2_000:].strip())
    modules, files = json.loads(done.stdout)
    return Needs(set(modules), {path for path in map(Path, files) if path.is_file()})


def main() -> None:
    sys.path[:], spec, definition, name = json.load(sys.stdin)
    results = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # the bot may print
    files, before = set(), set(sys.modules)

    def note_reading(event: str, arguments: tuple[object, ...]) -> None:
        if event == "open" and isinstance(path := arguments[0], str | bytes | Path):
            flags = arguments[2]
            if not (isinstance(flags, int) and flags & os.O_WRONLY):
                files.add(os.fsdecode(path))

    sys.addaudithook(note_reading)
    game = parse_game(definition, name)
    try:
        players = [parse_spec(text).player(game, 1) for text in (spec, *["always-call"] * (game.players - 1))]
        table = TableLoop(game, [player.policy() for player in players], range(game.players), seed=1)
        while table.next_hand < _HANDS:
            table.play(1)
    except PokerdojoError as error:
        sys.exit("\n".join([*getattr(error, "__notes__", ()), str(error)]))
    with results:
        json.dump([sorted({name.partition(".")[0] for name in sys.modules.keys() - before}), sorted(files)], results)
