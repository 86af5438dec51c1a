"""Finds which game a log was played in."""

from collections.abc import Iterator
from dataclasses import replace
from os.path import isfile
from pathlib import Path

from pokerdojo.analysis.logs.findings import ReadFindings
from pokerdojo.engine_c.game.game import Game, GameError, check_setting
from pokerdojo.protocol.acpc.gamedef import parse_game
from pokerdojo.protocol.acpc.log import SeatingNote
from pokerdojo.protocol.acpc.log_reading import Header, built_in_name, recognise_game
from pokerdojo.protocol.games import GAMES, GameLike, load_game


class GameFinder:
    """Takes the game from the user's option, or else pokerdojo's note, the header, or a guess from the hands."""

    def __init__(self, game: GameLike | None, stack: int | None, findings: ReadFindings) -> None:
        if stack is not None:
            check_setting("stacks", stack)
        self.given = None if game is None else load_game(game)
        self.stack = stack
        self._findings = findings
        self._files: dict[Path, Game] = {}
        self._recognised: set[Game] = set()

    def with_stack(self, game: Game) -> Game:
        return game if self.stack is None else replace(game, stacks=(self.stack,) * game.players)

    def for_log(self, path: Path, header: Header | None, note: SeatingNote | None, sample: list[bytes]) -> Game:
        game = self.given or (note and _noted(path, header, note)) or (header and self._named(path, header))
        return self.with_stack(game or self._recognise(path, header, sample))

    def _named(self, log: Path, header: Header) -> Game | None:
        for file in _places(log, header):
            if isfile(file):  # noqa: PTH113 (unlike Path.is_file, it never raises, whatever the header holds)
                if file not in self._files:
                    self._files[file] = load_game(file.absolute())
                return self._files[file]
        return GAMES.get(_name_in(header).lower())

    def _recognise(self, log: Path, header: Header | None, sample: list[bytes]) -> Game:
        named = header.game_paths[0][:200] if header and header.game_paths else ""
        lack = f"its game file {named} is not to be found" if named else "it has no header that names its game"
        game = recognise_game(sample)
        if game is None:
            raise GameError(f"{log}: {lack}, and its hands fit no built-in game; pass --game with the game's file")
        if game not in self._recognised:
            self._recognised.add(game)
            self._findings.add("guessed games", f"{log}: {lack}. Its hands fit {game.name}, so that is used.")
        return game


def _noted(log: Path, header: Header | None, note: SeatingNote) -> Game:
    game = parse_game(note.game, source=f"the game noted in {log}")
    return replace(game, name=built_in_name(game) or (header and _name_in(header)) or game.name)


def _name_in(header: Header) -> str:
    name = header.game_paths[-1].rpartition("/")[2] if header.game_paths else ""
    return name[: -len(".game")] if name.lower().endswith(".game") else name


def _places(log: Path, header: Header) -> Iterator[Path]:
    for written in header.game_paths:
        yield from (log.parent / written, log.parent / written.rpartition("/")[2], Path(written))
