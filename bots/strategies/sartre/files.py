"""A case base in a `.bot` file. A no-limit one adds the raises' sizes and the paths' features, and is of revision 2."""

from weakref import WeakKeyDictionary

from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.engine_c.strategies.sartre.case_base import CaseBase
from pokerdojo.runtime.files.archive import Archive

_opened: WeakKeyDictionary[Archive, CaseBase] = WeakKeyDictionary()  # a match creates the bot many times


def file_of(base: CaseBase) -> BotFile:
    """Return the file that stores a case base."""
    file = BotFile("sartre", base.cases.game, Archive(base.stored()), revision=2 if base.cases.game.no_limit else 1)
    _opened[file.data] = base
    return file


def case_base_in(file: BotFile) -> CaseBase:
    """Return what a file stores, or raise `StoredFileError` if its parts do not fit together."""
    if file.data not in _opened:
        _opened[file.data] = CaseBase.read(file.data, file.game)
    return _opened[file.data]
