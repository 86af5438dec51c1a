"""Opens `.bot` files, each with the built-in bot that its kind names."""

from pathlib import Path

from pokerdojo.bots.bot_file import BotFile, read_bot_file
from pokerdojo.bots.options import to_arguments
from pokerdojo.bots.registry import built_in_bot
from pokerdojo.bots.trained import TrainedBot
from pokerdojo.runtime.archive import StoredFileError
from pokerdojo.runtime.errors import InputError


def from_file(path: Path, /, **options: str) -> TrainedBot:
    return bot_of(read_bot_file(path), **options)


def bot_of(file: BotFile, /, **options: str) -> TrainedBot:
    try:
        strategy = built_in_bot(file.kind)
    except InputError:
        strategy = None
    if strategy is None or not issubclass(strategy, TrainedBot):
        unknown = f"{file.data.source} holds a kind of bot, {file.kind[:40]!r}, that this release does not know"
        raise StoredFileError(f"{unknown}; a newer pokerdojo may")
    return strategy(**to_arguments(strategy, options)).using(file)
