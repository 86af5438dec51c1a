"""A bot's failure, as the results of matches, leagues and tournaments report it."""

from collections.abc import Iterable
from pathlib import Path
from textwrap import indent
from typing import Any, NamedTuple

from pokerdojo.protocol.acpc.log import CONSEQUENCES, FaultNote


class Fault(NamedTuple):
    """A bot failed.

    Attributes:
        players: The bots at the table.
        seating: The seating, counted from 1 as in the name of its log.
        hand: The number of the hand, counted from 0.
        player: The bot that failed.
        cause: What it did, worded to follow its name.
        output: The end of what it printed, or its traceback.
        then: What the dealer did about it: `stop`, `restart` or `fold`.
        repeat: Which repeat of the match it was, counted from 1, or None if the match was played once.
        state: The MATCHSTATE line at which it failed, or an empty string if it failed to start.
        log: The log of that seating, if one is kept. Faults that differ only in this are equal.
    """

    players: tuple[str, ...]
    seating: int
    hand: int
    player: str
    cause: str
    output: str
    then: str
    repeat: int | None = None
    state: str = ""
    log: Path | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fault) and self.to_json() == other.to_json()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.note)

    def __str__(self) -> str:
        return "\n".join([self.in_words, *(f"  {line}" for line in self.note.how_to_reproduce(self.log))])

    @property
    def in_words(self) -> str:
        """What happened and where, in one line."""
        where = f"hand {self.hand} of {self.where}, {' vs '.join(self.players)}"
        return f"{self.player} {self.cause} [{where}]; {CONSEQUENCES.get(self.then, self.then)}"

    @property
    def where(self) -> str:
        """Such as `seating 2`, or `seating 2 of repeat 5`."""
        return f"seating {self.seating}" + (f" of repeat {self.repeat}" if self.repeat else "")

    @property
    def note(self) -> FaultNote:
        """The fault as its log records it."""
        return FaultNote(self.hand, self.player, self.cause, self.output, self.then, self.state)

    def with_output(self) -> str:
        """The fault in words, followed by the end of the bot's output, the state, and the command that replays it."""
        output = f". Its output ends:\n{indent(self.output, '  ')}" if self.output else ""
        return "\n".join([self.in_words + output, *self.note.how_to_reproduce(self.log)])

    def to_json(self) -> dict[str, Any]:
        """The attributes by name, but for `log`. `repeat` is left out if the match was played once."""
        return {name: value for name, value in self._asdict().items() if value is not None and name != "log"}


def in_order_of_play(faults: Iterable[Fault]) -> list[Fault]:
    """The faults by table, repeat, seating and hand, so that the order does not depend on the workers."""
    return sorted(faults, key=lambda fault: (fault.players, fault.repeat or 0, fault))
