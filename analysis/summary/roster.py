"""Numbers the players, their lineups, and their tables, in order of first appearance."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from pokerdojo.analysis.logs import Batch, ReadFindings
from pokerdojo.analysis.logs.batch import Lineup
from pokerdojo.runtime.files.reading import LimitError

MOST_NAMES = 10_000


class Roster:
    """A lineup is the players in order of position. A table is the same players in any order."""

    def __init__(self, findings: ReadFindings) -> None:
        self.players: dict[str, int] = {}
        self.tables: dict[Lineup, int] = {}
        self._lineups: dict[Lineup, int] = {}
        self._findings = findings
        self.seated = cache(self._seated)

    def enter(self, batch: Batch) -> NDArray[np.uint32]:
        """The number of each row's lineup."""
        for index, lineup in enumerate(batch.lineups):
            if lineup not in self._lineups:
                self._add(lineup, batch, index)
        return np.array([self._lineups[lineup] for lineup in batch.lineups], np.uint32)[batch.seating]

    def _add(self, lineup: Lineup, batch: Batch, index: int) -> None:
        self._lineups[lineup] = len(self._lineups)
        for name in lineup:
            self.players.setdefault(name, len(self.players))
        table = tuple(sorted(lineup))
        is_shared = table not in self.tables and len(set(table)) < len(table)
        self.tables.setdefault(table, len(self.tables))
        if is_shared or len(self.players) > MOST_NAMES:
            where = batch.where(int(np.argmax(batch.seating == index)))
            if not is_shared:
                raise LimitError(f"{where}: there are more than {MOST_NAMES:,} different players")
            shared = max(table, key=table.count)
            self._findings.add("shared names", f"{where}: several seats are called {shared}; they count as one player.")

    def _seated(self, size: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """For each lineup of this size, its players' numbers and its table's. Call it after the last `enter`."""
        players, tables = np.zeros((len(self._lineups), size), np.int64), np.zeros(len(self._lineups), np.int64)
        for lineup, number in self._lineups.items():
            if len(lineup) == size:
                players[number] = [self.players[name] for name in lineup]
                tables[number] = self.tables[tuple(sorted(lineup))]
        return players, tables
