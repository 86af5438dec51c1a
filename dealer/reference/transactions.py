"""The reference dealer's transaction file: a line for each action, from which a match can go on."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pokerdojo.engine_c.game.actions import Action
from pokerdojo.protocol.acpc.messages import read_action
from pokerdojo.runtime.errors import InputError

_LINE = re.compile(rb"\s*(\S+)\s+(\d{1,10})\s+(\d{1,12})\.(\d{1,6})\s+(\d{1,12})\.(\d{1,6})\s*")
MICROSECONDS = 1_000_000


def format_time(microseconds: int) -> bytes:
    return b"%d.%06d" % divmod(microseconds, MICROSECONDS)


class Transaction(NamedTuple):
    """Times are in microseconds since 1970."""

    action: Action
    hand: int
    sent: int
    received: int

    def __bytes__(self) -> bytes:
        action = str(self.action).encode()
        return b"%s %d %s %s\n" % (action, self.hand, format_time(self.sent), format_time(self.received))


def read_transactions(lines: Iterable[bytes], no_limit: bool, source: str) -> Iterator[tuple[str, Transaction]]:
    """Each transaction, after the file and line it came from."""
    for number, line in enumerate(lines, 1):
        where = f"{source}, line {number}"
        found = _LINE.fullmatch(line)
        action = read_action(found[1], no_limit) if found else None
        if not found or not action:
            raise InputError(f"{where}: could not parse transaction {line[:80].decode('ascii', 'replace').strip()!r}")
        hand, *clock = map(int, found.groups()[1:])
        yield where, Transaction(action, hand, clock[0] * MICROSECONDS + clock[1], clock[2] * MICROSECONDS + clock[3])
