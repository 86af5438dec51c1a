"""Bots that play from a `.bot` file: the user's own, or one that ships."""

from collections.abc import Iterator
from dataclasses import fields
from functools import cache
from pathlib import Path
from typing import ClassVar, Self

from pokerdojo.bots.bot import NativeBot, WrongGameError
from pokerdojo.bots.loading.bot_file import BotFile, read_bot_file
from pokerdojo.engine_c.game.game import Game
from pokerdojo.runtime.files.archive import StoredFileError

SHIPPED = Path(__file__).parents[1] / "data"
"""Holds `KIND.GAME.bot`, such as `cfr.kuhn.limit.2p.bot`."""

_read_shipped = cache(read_bot_file)


class TrainedBot(NativeBot):
    """A bot whose strategy is data in a `.bot` file.

    One class plays both the shipped bot, such as `cfr`, and a user's file, such as `mine.bot`, with the same options. A
    subclass's `make_policy` reads `file_for(game)`.
    """

    kind: ClassVar[str]
    """Its name among the built-in bots, which its files carry."""
    revision: ClassVar[int] = 1
    """The newest layout of `BotFile.data` that it reads."""

    _given: BotFile | None = None

    def using(self, file: BotFile) -> Self:
        """Play from this file, and not from a shipped one."""
        if file.revision > self.revision:
            layouts = f"its {file.kind} data is of revision {file.revision}, and this release reads {self.revision}"
            raise StoredFileError(f"{file.data.source} was written by a newer pokerdojo ({layouts})")
        self._given = file
        return self

    def suits(self, trained_for: Game, game: Game) -> bool:
        """Whether a file trained for one game can play another. By default, it cannot."""
        return trained_for == game

    def why_not_trainable(self, game: Game) -> str | None:
        """Why `pokerdojo train` refuses a game that no shipped file suits, or None if it accepts the game.

        The default is right for a method whose shipped files suit every game that it can be trained for.
        """
        return "the method is not made for it"

    def file_for(self, game: Game) -> BotFile:
        """The given file, or else the shipped one for this game, or else the first shipped one that suits it."""
        suitable = None
        for file in self._files(game):
            if file.game == game:
                return file
            suitable = suitable or (file if self.suits(file.game, game) else None)
        if suitable is None:
            raise WrongGameError(self._why_not(game))
        return suitable

    def cannot_play(self, game: Game) -> str | None:
        try:
            self.file_for(game)
        except WrongGameError as error:
            return str(error)
        return None

    def usual_game(self, preferred: Game) -> Game:
        """The game to show it in when none is named."""
        if self._given:
            return self._given.game
        return next((file.game for file in self._files(preferred)), preferred)

    def _files(self, game: Game) -> Iterator[BotFile]:
        """The candidate files.

        The one named after this game comes first, so that the others usually need not be read.
        """
        if self._given:
            return iter([self._given])
        paths = sorted(SHIPPED.glob(f"{self.kind}.*.bot"))
        return map(_read_shipped, sorted(paths, key=lambda path: path.name != f"{self.kind}.{game.name}.bot"))

    def _why_not(self, game: Game) -> str:
        if self._given is None:
            games = ", ".join(file.game.name for file in self._files(game)) or "no game"
            if reason := self.why_not_trainable(game):
                return f"it ships trained for {games}, and cannot be trained for this game: {reason}"
            return f"it ships trained for {games}; `pokerdojo train {self.kind} --game GAME` trains it for others"
        trained = self._given.game
        if trained.name != game.name:
            return f"it was trained for another game, {trained.name}"
        unlike = [field.name for field in fields(game) if getattr(game, field.name) != getattr(trained, field.name)]
        return f"it was trained for another game of that name, with other {', '.join(unlike).replace('_', ' ')}"
