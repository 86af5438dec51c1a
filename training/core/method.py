"""What a training method provides. The run loop does the rest."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.core.job import Job, OptionsT

Figures = Mapping[str, float]
"""A point on the learning curve. Names are snake_case and hold their unit, and the one that matters most is first."""


class Panel(NamedTuple):
    """Figures that share an axis in the picture of the learning curve."""

    label: str
    figures: Sequence[str]
    logarithmic: bool = False


class Trainer(Job[OptionsT], ABC):
    """One run of a method.

    Its result must depend on the options, the seed and the count reached, and on nothing else: not on the clock, the
    workers or a resume. That is why it is never told how long the run will be.
    """

    unit: ClassVar[str] = "generations"
    """What the run counts. It is also the flag that sets the count."""
    suffix: ClassVar[str] = ".bot"
    revision: ClassVar[int] = 1
    """The version of `state`. A checkpoint of another is refused."""
    panels: ClassVar[Sequence[Panel]] = ()
    """By default, one for each figure."""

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
        """Do the `count` units that follow the first `done`. The run's last step may be less than a stride."""

    def finished(self) -> bool:
        """Whether to stop early: a target is met, or the input is used up."""
        return False

    def status(self, figures: Figures) -> str:
        """The words beside the progress bar."""
        return next((f"{name.replace('_', ' ')} {value:,.5g}" for name, value in figures.items()), "")

    @abstractmethod
    def state(self) -> Mapping[str, Any]:
        """All that `restore` needs, as arrays of numbers and JSON values."""

    @abstractmethod
    def restore(self, state: Archive) -> None:
        """Go on from a checkpoint. Its arrays are read-only, so copy those that will change."""

    @abstractmethod
    def result(self) -> BotFile | str:
        """The best so far: a bot's file, or the text of a file in which `#` starts a comment."""

    def summary(self) -> Iterable[Block]:
        """What to tell the user at the end. Called after `result`."""
        return ()
