"""The `.bot` file: a kind of strategy, its game, how it was trained, and its data."""

import os
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from pokerdojo.engine_c.game.game import Game, GameError
from pokerdojo.runtime.files.archive import Archive, Format, read_archive, write_archive

FORMAT = Format("bot", version=1, most_bytes=2 << 30, level=9)


@dataclass(frozen=True)
class Provenance:
    """How a bot was trained. `command` repeats the run, which reached `count` of `unit` in `seconds`."""

    command: str
    seed: int
    options: dict[str, Any]
    count: int
    unit: str
    seconds: float
    figures: dict[str, float]


@dataclass(frozen=True)
class BotFile:
    """`kind` is the name of the built-in bot that plays it, and `revision` the version of that kind's `data`."""

    kind: str
    game: Game
    data: Archive
    revision: int = 1
    training: Provenance | None = None

    def save(self, path: str | os.PathLike[str]) -> None:
        about = {"kind": self.kind, "revision": self.revision, "game": asdict(self.game)}
        training = {"training": asdict(self.training)} if self.training else {}
        write_archive(Path(path), FORMAT, about | training, self.data)


def read_bot_file(path: str | os.PathLike[str]) -> BotFile:
    about, data = read_archive(Path(path), FORMAT)
    try:
        game = Game(**about.value("game", dict))
    except (GameError, TypeError) as error:
        raise about.damaged(f"its game cannot be played ({error})") from None
    if not isinstance(game.name, str):
        raise about.damaged("its game has no name")
    training = _provenance(Archive(about.value("training", dict), about.source)) if "training" in about else None
    return BotFile(about.value("kind", str), game, data, about.value("revision", int), training)


def _provenance(stored: Archive) -> Provenance:
    figures = Archive(stored.value("figures", dict), stored.source)
    return Provenance(
        stored.value("command", str),
        stored.value("seed", int),
        stored.value("options", dict),
        stored.value("count", int),
        stored.value("unit", str),
        stored.value("seconds", float),
        {name: figures.value(name, float) for name in stored.value("figures", dict)},
    )
