"""The events that a long job sends to its `listener`.

`Progress` and `Failure` never hold a card or a seed, so they are safe to publish. A `Notice` may quote a bot's output.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class Score(NamedTuple):
    """One player's standing during a run.

    Attributes:
        name: The player's label.
        played: How many of the job's units, such as hands, the player has played.
        value: The score so far. Higher is better.
        ci95: The half-width of the score's 95% interval, if there is one yet.
        unit: The unit of `value`.
    """

    name: str
    played: int
    value: float
    ci95: float | None = None
    unit: str = "mbb per hand"


class Failure(NamedTuple):
    """A bot's fault, with none of the bot's own text, so that it is safe to publish.

    Attributes:
        player: The bot's label.
        hand: The number of the hand in which it failed.
        kind: A fixed word for the kind of fault.
        then: A fixed word for what the run did about it.
    """

    player: str
    hand: int
    kind: str
    then: str


class Progress(NamedTuple):
    """How far a job has come.

    Attributes:
        task: What is being done, such as `train cfr`. A job may go through several tasks.
        done: How many units are complete.
        total: How many units there are in all, or None if that is not known.
        unit: What is counted, such as `hands`.
        status: The main result so far, in words.
        standings: Each player's score so far, if the job has players.
    """

    task: str
    done: float
    total: float | None
    unit: str = ""
    status: str = ""
    standings: Sequence[Score] = ()


class Notice(NamedTuple):
    """Something that the user should know at once, and that does not stop the job.

    Attributes:
        message: The text to show. It is empty if the notice only reports `failure`.
        failure: The bot's fault that the notice is about, if any.
    """

    message: str
    failure: Failure | None = None


Event = Progress | Notice
Listener = Callable[[Event], None]


def ignore(event: Event) -> None:
    """The default listener, which discards every event."""
