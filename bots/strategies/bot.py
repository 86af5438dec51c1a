"""Opens `.bot` files, each with the built-in bot that its kind names."""

from pathlib import Path

from pokerdojo.bots.loading.bot_file import BotFile, read_bot_file
from pokerdojo.bots.loading.options import to_arguments
from pokerdojo.bots.loading.registry import built_in_bot
from pokerdojo.bots.loading.trained import TrainedBot
from pokerdojo.runtime.errors import InputError
from pokerdojo.runtime.files.archive import StoredFileError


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
