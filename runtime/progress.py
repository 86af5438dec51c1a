"""What a long job tells whoever is watching it. Events never carry a card or a seed, so any may be published."""

from collections.abc import Callable
from typing import NamedTuple


class Progress(NamedTuple):
    """`done` of `total` units of `task`, with the figure that matters so far put into words."""

    task: str
    done: float
    total: float | None
    unit: str = ""
    status: str = ""


class Notice(NamedTuple):
    """Something the user should hear of now, which does not stop the job."""

    message: str


Event = Progress | Notice
Listener = Callable[[Event], None]


def ignore(event: Event) -> None:
    """The listener for a job that nobody watches."""
