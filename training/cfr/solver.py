"""What `train cfr` needs of a solver."""

from collections.abc import Iterable, Mapping
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from pokerdojo.bots.blocks import Block
from pokerdojo.bots.loading.bot_file import BotFile
from pokerdojo.runtime.files.archive import Archive
from pokerdojo.training.core.method import Figures

Tables = Mapping[str, NDArray[np.floating]]
"""Arrays that training changes, by their keys in a checkpoint. The keys are part of its format, and never change."""


class Solver(Protocol):
    """One member of the CFR family. Its state must depend only on its seed and on the number of iterations done."""

    def stride(self, done: int) -> int:
        """Return how many iterations to run next. They should take a few seconds at most."""

    def iterate(self, done: int, count: int) -> Figures:
        """Run the `count` iterations that follow the first `done`, and return a point for the learning curve."""

    def tables(self) -> Tables:
        """Return everything that a checkpoint must hold."""

    def restore(self, checkpoint: Archive) -> None:
        """Go on from a checkpoint that was written from `tables`."""

    def bot_file(self) -> BotFile:
        """Return the average strategy."""

    def summary(self) -> Iterable[Block]:
        """Return what to tell the user at the end of the run."""


def load_tables(tables: Tables, checkpoint: Archive) -> None:
    """Overwrite each table, in place, with the array that has its key in the checkpoint."""
    for key, table in tables.items():
        table[:] = checkpoint.array(key, table.dtype.type, table.shape)
