"""What a long job tells whoever is watching it.

Progress and failures never carry a card or a seed, so they may be published. A notice's message may quote a bot.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class Score(NamedTuple):
    """How a player is doing, after `played` of the units that the job counts. A higher `value` is better."""

    name: str
    played: int
    value: float
    ci95: float | None = None
    unit: str = "mbb per hand"


class Failure(NamedTuple):
    """A bot's fault, without the words that tell of it. `kind` and `then` are each one of a few fixed words."""

    player: str
    hand: int
    kind: str
    then: str


class Progress(NamedTuple):
    """`done` of `total` units of `task`, with the figure that matters so far put into words."""

    task: str
    done: float
    total: float | None
    unit: str = ""
    status: str = ""
    standings: Sequence[Score] = ()


class Notice(NamedTuple):
    """Something the user should hear of now, which does not stop the job. With no message, only `failure` is news."""

    message: str
    failure: Failure | None = None


Event = Progress | Notice
Listener = Callable[[Event], None]


def ignore(event: Event) -> None:
    """The listener for a job that nobody watches."""
