"""`Trainer`, the interface between a training method and the run loop."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.core.job import Job, OptionsT

Figures = Mapping[str, float]
"""A point on the learning curve. Each name is snake_case and ends in its unit. The main figure comes first."""


class Panel(NamedTuple):
    """Figures that share an axis in the picture of the learning curve."""

    label: str
    figures: Sequence[str]
    logarithmic: bool = False


class Trainer(Job[OptionsT], ABC):
    """One run of a training method.

    The result must depend only on the options, the seed and the count reached: not on the clock, the number of workers
    or a resume. For that reason a trainer is never told how long the run will be.
    """

    unit: ClassVar[str] = "generations"
    """What the run counts. It is also the flag that sets the count."""
    suffix: ClassVar[str] = ".bot"
    revision: ClassVar[int] = 1
    """The version of `state`. A checkpoint of any other revision is refused."""
    panels: ClassVar[Sequence[Panel]] = ()
    """The plots of the learning curve. By default each figure has its own."""

    default_count: int | None = None
    """How far to go when given no count and no time; None goes on until `finished`. `start` may set it."""

    @abstractmethod
    def start(self) -> None:
        """Refuse what cannot be trained, and set up the state before the first step. Called on a resume too."""

    def stride(self, done: int) -> int:
        """How many units make the next step. Ctrl-C waits for its end, so it should take a few seconds at most."""
        return 1

    @abstractmethod
    def advance(self, done: int, count: int) -> Figures | None:
        """Train for `count` more units after the first `done`, and return a point of the learning curve, if any.

        `count` is `stride(done)`, except that the run's last step may be shorter.
        """

    def finished(self) -> bool:
        """Whether to stop early: a target is met, or the input is used up."""
        return False

    def status(self, figures: Figures) -> str:
        """The text beside the progress bar."""
        return next((f"{name.replace('_', ' ')} {value:,.5g}" for name, value in figures.items()), "")

    @abstractmethod
    def state(self) -> Mapping[str, Any]:
        """All that `restore` needs, as arrays of numbers and JSON values."""

    @abstractmethod
    def restore(self, state: Archive) -> None:
        """Go on from a checkpoint. Its arrays are read-only, so copy those that will change."""

    @abstractmethod
    def result(self) -> BotFile | str:
        """The best bot so far: a `.bot` file's contents, or the text of a file in which `#` starts a comment."""

    def summary(self) -> Iterable[Block]:
        """What to tell the user at the end. Called after `result`."""
        return ()
