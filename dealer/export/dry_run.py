"""Plays a few hands in a fresh process, to learn which modules and files a bot uses."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from pokerdojo.bots.loading.module_scope import CALLER
from pokerdojo.bots.loading.specs import ImportRecord, parse_spec
from pokerdojo.bots.player import BotError, Player
from pokerdojo.engine_c.game.game import Game
from pokerdojo.engine_c.play.table import TableLoop
from pokerdojo.protocol.acpc.gamedef import format_game, parse_game
from pokerdojo.runtime.errors import PokerdojoError
from pokerdojo.runtime.workers.processes import describe_exit, python_command

_HANDS = 30


class UsedInDryRun(NamedTuple):
    """The top-level modules imported, the files read as the bot named them, and the bot's own imports."""

    modules: set[str]
    files: set[Path]
    imports: ImportRecord


def dry_run(spec: str, game: Game) -> UsedInDryRun:
    task = json.dumps([sys.path, spec, format_game(game), game.name])
    done = subprocess.run(python_command(__name__), input=task, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise BotError(f"{spec} {describe_exit(done.returncode)} in a trial", done.stderr[-2_000:].strip())
    modules, files, own_files, folders = json.loads(done.stdout)
    read = {path for path in map(Path, files) if path.is_file()}
    return UsedInDryRun(set(modules), read, ImportRecord(set(own_files), set(folders)))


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
        bot, scope = parse_spec(spec).load(game)
        scope.activate()
        players = [Player(bot, game, 1), *(parse_spec("always-call").player(game, 1) for _ in range(1, game.players))]
        table = TableLoop(game, [player.policy() for player in players], range(game.players), seed=1)
        while table.next_hand < _HANDS:
            table.play(1)
    except PokerdojoError as error:
        sys.exit("\n".join([*getattr(error, "__notes__", ()), str(error)]))
    modules = {name.partition(".")[0] for name in sys.modules.keys() - before}
    CALLER.activate()
    imports = ImportRecord.of(scope)
    with results:
        json.dump([sorted(found) for found in (modules, files, imports.files, imports.folders)], results)
